//! One COBOL source through the stages of the compiler. Nothing here writes a file or prints.

use std::path::{Path, PathBuf};

use ferrocob_codegen::Output;
use ferrocob_sema::model::Unit;
use ferrocob_source::{Diagnostic, SourceMap, Warning, preprocessed_text};

use crate::failure::{Failure, Result};
use crate::instrument::{coverage, profile};
use crate::options::{Emit, Goal, Options};
use crate::{c_header, interface, listing, moment, report};

pub struct Translation {
    /// The rendered diagnostics.
    pub messages: String,
    /// The lines of `>>DISPLAY`.
    pub announcements: Vec<String>,
    /// These two are empty unless an option asks for them.
    pub listing: String,
    pub preprocessed: Vec<u8>,
    pub copybooks: Vec<PathBuf>,
    /// C that compiles if the CALLs fit the headers of `--include`.
    pub header_probe: Option<String>,
    /// gcov's, under `--coverage`.
    pub notes: Option<Vec<u8>>,
    /// The contents of the output, or of several objects that make it up.
    pub parts: Result<Vec<Vec<u8>>>,
}

/// With `is_main`, the first program becomes that of an executable. `counts` is the file for those of `--coverage`.
pub fn translate(path: &Path, bytes: Vec<u8>, is_main: bool, counts: &Path, options: &Options) -> Translation {
    let path = if path == Path::new("-") { Path::new("a.cob") } else { path };
    let arguments = &options.arguments;
    let is_header = options.goal == Goal::Emitted(Emit::CHeader);
    let bytes = is_header.then(|| c_header::program_around(path, &bytes, &options.source)).flatten().unwrap_or(bytes);
    let lowering = lowering(is_main, moment::compiled(), options);
    let mut preprocessed = Vec::new();
    let mut announcements = Vec::new();
    let mut headers = arguments.headers.clone();
    let mut notes = None;
    let (map, diagnostics, mut unit) = if matches!(options.goal, Goal::Preprocessed | Goal::Dependencies) {
        let (map, diagnostics);
        (preprocessed, map, diagnostics) = preprocessed_text(path, bytes, &options.source);
        (map, diagnostics, None)
    } else {
        if arguments.preprocessed.is_some() || arguments.save_temps.is_some() {
            preprocessed = preprocessed_text(path, bytes.clone(), &options.source).0;
        }
        analyze(path, bytes, &lowering, options, &mut announcements, &mut headers)
    };
    let mut diagnostics = options.warnings.select(diagnostics);
    if options.goal == Goal::Check && options.warnings.is_refused(Warning::Unsupported) {
        diagnostics.retain(|diagnostic| diagnostic.warning != Some(Warning::Unsupported));
    }
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let parts = match (&mut unit, options.goal) {
        _ if errors > options.flags.style.max_errors => Err(Failure::TooManyErrors),
        _ if errors > 0 => Err(Failure::Reported),
        (_, Goal::Preprocessed) => Ok(vec![preprocessed.clone()]),
        (_, Goal::Check | Goal::Dependencies) => Ok(Vec::new()),
        (Some(unit), _) if is_header => Ok(vec![c_header::header(unit, path).into_bytes()]),
        (Some(unit), _) => {
            notes = options.gcov.map(|version| coverage::add_counters(unit, &map, counts, version));
            if options.flags.profile {
                profile::add_timers(unit, &map);
            }
            generate(unit, &map, &lowering, options)
        }
        (None, _) => Err(Failure::at(path)("there is no program to compile")),
    };
    let listing = arguments.listing.as_ref().map(|_| listing::listing(&map, &diagnostics, unit.as_ref(), options));
    Translation {
        messages: report::render(&diagnostics, &map, &options.flags.style),
        announcements,
        listing: listing.unwrap_or_default(),
        preprocessed,
        header_probe: (unit.as_ref().filter(|_| !headers.is_empty() && options.goal != Goal::Check))
            .map(|unit| interface::header_probe(unit, &map, &headers, &lowering.static_names, lowering.static_call)),
        copybooks: map.copybooks().into_iter().map(Path::to_owned).collect(),
        notes,
        parts,
    }
}

fn analyze(
    path: &Path,
    bytes: Vec<u8>,
    lowering: &ferrocob_lower::Options,
    options: &Options,
    announcements: &mut Vec<String>,
    headers: &mut Vec<String>,
) -> (SourceMap, Vec<Diagnostic>, Option<Unit>) {
    let mut source = ferrocob_source::read(path, bytes, &options.source);
    let (programs, of_syntax) = ferrocob_syntax::parse(std::mem::take(&mut source.tokens), &source.dialect);
    announcements.append(&mut source.announcements);
    headers.append(&mut source.headers);
    let checking = ferrocob_sema::Options {
        debug: options.source.debug,
        exception_checks: options.source.exception_checks.clone(),
        dumped: options.flags.dumped.clone(),
        traces_statements: options.flags.trace_all,
        records_performs: options.flags.records_performs(),
        main: lowering.main,
        file_stem: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        compiled: lowering.compiled.clone(),
    };
    let (unit, of_meaning) = ferrocob_sema::check(programs, &source, &checking);
    let found = [std::mem::take(&mut source.diagnostics), of_syntax, of_meaning].into_iter().flatten();
    let mut diagnostics: Vec<_> = found.map(|diagnostic| source.blame_margin(diagnostic)).collect();
    diagnostics.sort_by_cached_key(|diagnostic| source.map.reading_order(diagnostic.span));
    (source.map, diagnostics, Some(unit).filter(|unit| !unit.programs.is_empty()))
}

fn generate(
    unit: &Unit,
    map: &SourceMap,
    lowering: &ferrocob_lower::Options,
    options: &Options,
) -> Result<Vec<Vec<u8>>> {
    let mut module = ferrocob_lower::lower(unit, map, lowering);
    ferrocob_ir::optimize(&mut module);
    module.sections.push((interface::SECTION.to_owned(), interface::describe(unit, map)));
    let output = match options.goal {
        Goal::Emitted(Emit::Ir) => return Ok(vec![module.to_string().into_bytes()]),
        Goal::Emitted(Emit::Llvm) => Output::Llvm,
        Goal::Assembly | Goal::C => Output::Assembly,
        _ => Output::Object,
    };
    let parts = ferrocob_codegen::compile(&module, &options.codegen, output).map_err(Failure::new)?;
    Ok(if options.goal == Goal::C { vec![assembly_in_c(&parts.concat())] } else { parts })
}

fn assembly_in_c(assembly: &[u8]) -> Vec<u8> {
    let mut text = String::from(
        "/* Written by Ferrocob's cobc -C. This is no translation to C: it carries the program's assembly, so that a\n   \
         C compiler makes the same object of it as cobc -c. Do not edit it, or compile it with -flto. */\n__asm__(\n",
    );
    for line in assembly.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()) {
        let escaped = line.iter().map(|&byte| match byte {
            b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
            b'\t' | b' '..=b'~' => char::from(byte).to_string(),
            _ => format!("\\{byte:03o}"),
        });
        text += &format!("\"{}\\n\"\n", escaped.collect::<String>());
    }
    (text + "\"\\t.text\\n\");\n").into_bytes()
}

fn lowering(is_main: bool, compiled: String, options: &Options) -> ferrocob_lower::Options {
    let flags = &options.flags;
    ferrocob_lower::Options {
        main: is_main,
        generic_ops: options.arguments.generic_ops,
        reentrant: flags.reentrant,
        static_call: flags.static_call,
        static_names: options.arguments.static_names.clone(),
        may_be_merged: options.codegen.bitcode != ferrocob_codegen::Bitcode::None,
        implicit_init: flags.implicit_init,
        locations: flags.source_location || flags.trace || flags.trace_all || flags.records_performs(),
        debug_info: options.arguments.debug_info,
        traces_procedures: flags.trace || flags.trace_all,
        compiled,
    }
}
