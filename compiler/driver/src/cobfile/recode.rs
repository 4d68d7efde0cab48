//! `cobfile recode`: its options, the copybook and the files.

use std::fs::{self, File};
use std::io::{BufReader, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use ferrocob_files::VariableFormat;
use ferrocob_recode::{Direction, Framing, Layout, Rule, Translation};
use ferrocob_sema::model::Unit;
use ferrocob_source::{Diagnostic, Dialect, SourceOptions};
use ferrocob_values::unicode::CodePage;

use crate::failure::{Failure, Result};
use crate::{c_header, report};

/// Progress is shown after each so many bytes.
const STRIDE: u64 = 4 << 20;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("direction").required(true))]
pub struct Arguments {
    /// The descriptions of the records
    #[arg(long, value_name = "FILE")]
    copybook: PathBuf,
    /// The EBCDIC code page of the input, such as cp037 or cp1047
    #[arg(long, value_name = "PAGE", group = "direction", value_parser = code_page)]
    from: Option<[u8; 256]>,
    /// The EBCDIC code page of the output
    #[arg(long, value_name = "PAGE", group = "direction", value_parser = code_page)]
    to: Option<[u8; 256]>,
    /// Which redefinition or record applies; *:ITEM is for all the rest
    #[arg(long = "when", value_name = "FIELD=VALUE:ITEM")]
    rules: Vec<Rule>,
    /// fixed, or a value of COB_VARSEQ_FORMAT; without it, the data shows which
    #[arg(long, value_parser = framing)]
    format: Option<Framing>,
    /// Go on at a number that is not valid
    #[arg(long)]
    keep_bad: bool,
    /// The dialect that lays the records out
    #[arg(long, default_value = "ibm")]
    std: String,
    /// A dialect option, as for cobc: -fsign=ebcdic
    #[arg(short = 'f', value_name = "OPTION")]
    flags: Vec<String>,
    /// Where the copybook's own copybooks are
    #[arg(short = 'I', value_name = "DIRECTORY")]
    include: Vec<PathBuf>,
    input: PathBuf,
    pub output: PathBuf,
}

fn code_page(name: &str) -> std::result::Result<[u8; 256], &'static str> {
    let natives = CodePage::named(name).and_then(CodePage::native_bytes);
    natives.ok_or("the pages are cp037, 273, 277, 278, 280, 284, 285, 297, 500, 871, 1047 and 1140 to 1149")
}

fn framing(name: &str) -> std::result::Result<Framing, &'static str> {
    let variable = VariableFormat::named(name.as_bytes()).map(Framing::Variable);
    variable.or((name == "fixed").then_some(Framing::Fixed)).ok_or("the formats are fixed, rdw, mf, 0, 1, 2 and 3")
}

pub fn run(arguments: &Arguments, new: &Path) -> Result<()> {
    let unit = read_copybook(arguments)?;
    let layout = Layout::new(&unit, &arguments.rules).map_err(Failure::at(&arguments.copybook))?;
    let direction = if arguments.from.is_some() { Direction::FromEbcdic } else { Direction::ToEbcdic };
    let natives = arguments.from.or(arguments.to).ok_or_else(|| Failure::new("--from or --to is needed"))?;
    let mut translation = Translation::new(direction, natives);
    translation.keeps_bad_data = arguments.keep_bad;
    let input = File::open(&arguments.input).map_err(Failure::at(&arguments.input))?;
    let size = input.metadata().map_or(0, |found| found.len());
    let mut output = BufWriter::new(File::create(new).map_err(Failure::at(&arguments.output))?);
    let is_watched = std::io::stderr().is_terminal();
    let mut shown = 0;
    let progress = |done: u64| {
        if is_watched && done - shown >= STRIDE {
            eprint!("\r{} of {} MB", done >> 20, size.max(done) >> 20);
            shown = done;
        }
    };
    let framing = arguments.format.unwrap_or(Framing::Detected);
    let outcome = ferrocob_recode::recode(&layout, &translation, framing, BufReader::new(input), &mut output, progress);
    if is_watched {
        eprint!("\r\x1b[K{}", outcome.as_ref().map_or(String::new(), |count| format!("{count} records\n")));
    }
    outcome.map_err(Failure::at(&arguments.input))?;
    output.flush().and_then(|()| output.get_ref().sync_all()).map_err(Failure::at(&arguments.output))
}

fn read_copybook(arguments: &Arguments) -> Result<Unit> {
    let path = &arguments.copybook;
    let mut dialect =
        Dialect::standard(&arguments.std).ok_or_else(|| Failure::new(format!("{} is not a dialect", arguments.std)))?;
    // Area A is not checked, and the reference format is what the text shows.
    let flags = ["format=auto", "no-areacheck"].into_iter().chain(arguments.flags.iter().map(String::as_str));
    flags.into_iter().try_for_each(|flag| dialect.apply_flag(flag)).map_err(Failure::new)?;
    let copy_paths = arguments.include.iter().cloned().chain(path.parent().map(Path::to_owned)).collect();
    let options = SourceOptions { dialect, copy_paths, ..SourceOptions::default() };
    let bytes = fs::read(path).map_err(Failure::at(path))?;
    let (_, map, of_text) = ferrocob_source::preprocessed_text(path, bytes.clone(), &options);
    refuse_errors(of_text, &map)?;
    let program = c_header::program_around(path, &bytes, &options)
        .ok_or_else(|| Failure::at(path)("it does not start with a level number"))?;
    let mut source = ferrocob_source::read(path, program, &options);
    let (programs, of_syntax) = ferrocob_syntax::parse(std::mem::take(&mut source.tokens), &source.dialect);
    let (unit, of_meaning) = ferrocob_sema::check(programs, &source, &ferrocob_sema::Options::default());
    let found = [std::mem::take(&mut source.diagnostics), of_syntax, of_meaning].into_iter().flatten().collect();
    refuse_errors(found, &source.map).map(|()| unit)
}

fn refuse_errors(mut diagnostics: Vec<Diagnostic>, map: &ferrocob_source::SourceMap) -> Result<()> {
    diagnostics.retain(Diagnostic::is_error);
    eprint!("{}", report::render(&diagnostics, map, &report::Style::default()));
    if diagnostics.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
