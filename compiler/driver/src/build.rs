//! From the inputs to the outputs: what is compiled how, what is linked with what, and what each file is called.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use object::{Object, ObjectSymbol};

use crate::failure::{Failure, Result};
use crate::input::Kind;
use crate::options::{Emit, Goal, Options};
use crate::parallel::in_parallel;
use crate::pipeline::{self, Translation};
use crate::toolchain::Toolchain;
use crate::{dependencies, interface, merge, output};

struct Input<'a> {
    path: &'a Path,
    kind: Kind,
    /// What the linker gets for it.
    objects: Vec<PathBuf>,
}

struct Build<'a> {
    options: &'a Options,
    toolchain: Toolchain<'a>,
    /// For the files between the stages.
    scratch: &'a Path,
}

/// Returns the executable or the first module, if one was linked.
pub fn build(options: &Options) -> Result<Option<PathBuf>> {
    let arguments = &options.arguments;
    let mut inputs = arguments.inputs.iter().map(|path| Input::new(path)).collect::<Result<Vec<_>>>()?;
    if arguments.output.is_some()
        && inputs.len() > 1
        && !matches!(options.goal, Goal::Executable | Goal::Library | Goal::Check | Goal::Dependencies)
    {
        return Err(Failure::new("-o names one file, but each input has an output of its own"));
    }
    if !dependencies::are_wanted(arguments) && !arguments.dependency_targets.is_empty() {
        return Err(Failure::new("-MT needs -MF, to name the file of dependencies"));
    }
    let scratch = tempfile::tempdir().or_else(|_| tempfile::tempdir_in(".")).map_err(Failure::new)?;
    let build = Build { options, toolchain: Toolchain::new(options), scratch: scratch.path() };
    build.refuse_overwriting(&inputs)?;
    for (index, input) in inputs.iter_mut().enumerate().filter(|(_, input)| input.kind == Kind::Native) {
        input.objects = build.compile_native(index, input.path)?;
    }
    let needs_main =
        arguments.executable && !inputs.iter().flat_map(|input| &input.objects).any(|object| defines_main(object));
    build.compile_cobol(inputs.iter_mut().filter(|input| input.kind == Kind::Cobol).collect(), needs_main)?;
    build.link(&inputs)
}

impl Input<'_> {
    fn new(path: &Path) -> Result<Input<'_>> {
        if path != Path::new("-") && fs::metadata(path).map_err(Failure::at(path))?.is_dir() {
            return Err(Failure::at(path)("is a directory"));
        }
        let kind = Kind::of(path);
        let objects = matches!(kind, Kind::Object | Kind::Library).then(|| path.to_owned()).into_iter().collect();
        Ok(Input { path, kind, objects })
    }
}

impl Build<'_> {
    fn links(&self) -> bool {
        matches!(self.options.goal, Goal::Modules | Goal::Library | Goal::Executable)
    }

    /// The final output that is named after an input.
    fn output_for(&self, input: &Path) -> PathBuf {
        let goal = self.options.goal;
        let is_stdin = input == Path::new("-");
        let extension = match goal {
            Goal::Modules | Goal::Library => "so",
            Goal::Executable => {
                if is_stdin {
                    "out"
                } else {
                    ""
                }
            }
            Goal::Object => "o",
            Goal::Assembly => "s",
            Goal::C => "c",
            // The target of the rule is what would be built without -M.
            Goal::Dependencies if self.options.arguments.object => "o",
            Goal::Dependencies if self.options.arguments.executable => "",
            Goal::Dependencies => "so",
            Goal::Emitted(Emit::CHeader) => "h",
            Goal::Preprocessed | Goal::Check | Goal::Emitted(Emit::Ir | Emit::Llvm) => {
                return self.options.arguments.output.clone().unwrap_or("-".into());
            }
        };
        match &self.options.arguments.output {
            Some(named) if extension == "so" && named.extension().is_none() => named.with_extension("so"),
            Some(named) => named.clone(),
            None => named_after(input, extension),
        }
    }

    /// Beside the output, and named after the object if that is one.
    fn coverage_file(&self, source: &Path, extension: &str) -> PathBuf {
        let output = self.output_for(source);
        let name = named_after(if self.links() { source } else { &output }, extension);
        let path = output::directory_of(&output).join(name);
        std::path::absolute(&path).unwrap_or(path)
    }

    fn refuse_overwriting(&self, inputs: &[Input]) -> Result<()> {
        let arguments = &self.options.arguments;
        let named = if matches!(self.options.goal, Goal::Executable | Goal::Library) { &inputs[..1] } else { inputs };
        let compiled =
            named.iter().filter(|input| matches!(input.kind, Kind::Cobol | Kind::Native) || arguments.output.is_some());
        let others =
            [&arguments.listing, &arguments.dependency_file, &arguments.preprocessed].into_iter().flatten().cloned();
        let sources: Vec<_> = inputs.iter().filter_map(|input| input.path.canonicalize().ok()).collect();
        let mut outputs = compiled.map(|input| self.output_for(input.path)).chain(others);
        match outputs.find(|output| output.canonicalize().is_ok_and(|output| sources.contains(&output))) {
            Some(output) => Err(Failure::at(&output)("is an input, and would be overwritten; name another output")),
            None => Ok(()),
        }
    }

    fn compile_native(&self, index: usize, path: &Path) -> Result<Vec<PathBuf>> {
        let (stage, output) = match self.options.goal {
            Goal::Preprocessed => ("-E", self.output_for(path)),
            Goal::Assembly => ("-S", self.output_for(path)),
            Goal::Object => ("-c", self.output_for(path)),
            Goal::Emitted(_) => return Err(Failure::at(path)("--emit takes only COBOL")),
            Goal::C | Goal::Dependencies => return Err(Failure::at(path)("-C and -M take only COBOL")),
            _ => ("-c", self.scratch.join(format!("native-{index}.o"))),
        };
        if self.links() && self.options.arguments.coverage && !self.options.arguments.dry_run {
            // The C compiler names gcov's files after the object, so for a moment that has to be where they belong.
            let beside = self.coverage_file(path, "c.o");
            self.toolchain.compile(path, stage, &beside)?;
            fs::copy(&beside, &output).and_then(|_| fs::remove_file(&beside)).map_err(Failure::at(&beside))?;
        } else {
            self.toolchain.compile(path, stage, &output)?;
        }
        Ok(vec![output])
    }

    /// Compiles on as many threads as there are processors, and reports in the order of the command line.
    fn compile_cobol(&self, mut inputs: Vec<&mut Input>, needs_main: bool) -> Result<()> {
        let paths: Vec<_> = inputs.iter().map(|input| input.path).collect();
        let counts: Vec<_> = paths.iter().map(|path| self.coverage_file(path, "gcda")).collect();
        let options = self.options;
        let translate = |index: usize| {
            Ok(pipeline::translate(
                paths[index],
                read_source(paths[index])?,
                needs_main && index == 0,
                &counts[index],
                options,
            ))
        };
        let mut listing = String::new();
        let mut rules = dependencies::Rules::new(&options.arguments);
        let mut failed = None;
        for (index, (input, translation)) in inputs.iter_mut().zip(in_parallel(paths.len(), translate)?).enumerate() {
            let delivered = translation.and_then(|translation: Translation| {
                translation.announcements.iter().for_each(|line| println!("{line}"));
                eprint!("{}", translation.messages);
                listing += &translation.listing;
                rules.add(input.path, &self.output_for(input.path), &translation.copybooks);
                self.deliver(index, input.path, translation)
            });
            match delivered {
                Ok(objects) => input.objects = objects,
                Err(failure) => {
                    failure.report("cobc");
                    failed = Some(if let Failure::Message(_) = failure { Failure::Reported } else { failure });
                }
            }
        }
        if let Some(path) = &options.arguments.listing {
            output::write(path, listing.as_bytes())?;
        }
        if let Some(failure) = failed {
            return Err(failure);
        }
        rules.write()
    }

    /// Writes what came of a COBOL source, and returns the objects that are still to be linked.
    fn deliver(&self, index: usize, source: &Path, translation: Translation) -> Result<Vec<PathBuf>> {
        let arguments = &self.options.arguments;
        if let Some(path) = &arguments.preprocessed {
            output::write(
                &if path.is_dir() { path.join(named_after(source, "lst")) } else { path.clone() },
                &translation.preprocessed,
            )?;
        }
        let parts = translation.parts?;
        if let Some(notes) = translation.notes.as_ref().filter(|_| !arguments.dry_run) {
            output::write(&self.coverage_file(source, "gcno"), notes)?;
        }
        if let Some(probe) = &translation.header_probe {
            let path = self.scratch.join(format!("headers-{index}.c"));
            fs::write(&path, probe).map_err(Failure::at(&path))?;
            self.toolchain.compile(&path, "-fsyntax-only", &path.with_extension("o"))?;
        }
        let write_part = |(number, part): (usize, &Vec<u8>)| {
            let path = self.scratch.join(format!("cobol-{index}-{number}.o"));
            fs::write(&path, part).map_err(Failure::at(&path)).map(|()| path)
        };
        let objects = || parts.iter().enumerate().map(write_part).collect::<Result<Vec<_>>>();
        let write_whole = |path: &Path| match &parts[..] {
            [] => Ok(()),
            _ if arguments.dry_run => Ok(()),
            [whole] => output::write(path, whole),
            _ => self.toolchain.combine(&objects()?, path),
        };
        if let Some(directory) = &arguments.save_temps {
            output::write(&directory.join(named_after(source, "i")), &translation.preprocessed)?;
            self.links().then(|| write_whole(&directory.join(named_after(source, "o")))).transpose()?;
        }
        if self.links() { objects() } else { write_whole(&self.output_for(source)).map(|()| Vec::new()) }
    }

    fn link(&self, inputs: &[Input]) -> Result<Option<PathBuf>> {
        let groups: Vec<Vec<&Input>> = match self.options.goal {
            Goal::Executable | Goal::Library => vec![inputs.iter().collect()],
            Goal::Modules => {
                let (libraries, own): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| input.kind == Kind::Library);
                own.into_iter().map(|input| [&[input][..], &libraries].concat()).collect()
            }
            _ => Vec::new(),
        };
        for group in &groups {
            let objects: Vec<_> = group.iter().flat_map(|input| input.objects.iter().cloned()).collect();
            let objects = merge::merged(objects, self.options, self.scratch)?;
            interface::check(&objects, self.options)?;
            self.toolchain.link(&objects, &self.output_for(group[0].path))?;
        }
        Ok(groups.first().map(|group| self.output_for(group[0].path)))
    }
}

/// A file in the current directory with the stem of an input.
fn named_after(input: &Path, extension: &str) -> PathBuf {
    let stem = input.file_stem().filter(|&stem| stem != "-").unwrap_or("a".as_ref());
    Path::new(stem).with_added_extension(extension)
}

fn read_source(path: &Path) -> Result<Vec<u8>> {
    let reader: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(fs::File::open(path).map_err(Failure::at(path))?)
    };
    ferrocob_source::read_bounded(reader).map_err(Failure::at(path))
}

fn defines_main(path: &Path) -> bool {
    let bytes = fs::read(path).unwrap_or_default();
    object::File::parse(&bytes[..]).is_ok_and(|file| {
        file.symbols().any(|symbol| symbol.is_definition() && symbol.is_global() && symbol.name() == Ok("main"))
    })
}
