//! Running one test, and comparing what it prints with the files beside it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Output;
use std::{env, io};

use libtest_mimic::Failed;
use similar::TextDiff;

use crate::sandbox::Sandbox;

/// A COBOL source, with the settings from the comments that it starts with.
#[derive(Default)]
pub struct Case {
    path: PathBuf,
    flags: Vec<String>,
    environment: Vec<(String, String)>,
    status: i32,
}

impl Case {
    pub fn read(path: PathBuf) -> Result<Case, Failed> {
        let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
        let mut case = Case { path, ..Case::default() };
        let comments = text.lines().map_while(|line| line.trim_start().strip_prefix("*>"));
        for (key, value) in comments.filter_map(|comment| comment.split_once(':')) {
            match key.trim() {
                "flags" => case.flags.extend(value.split_whitespace().map(String::from)),
                "status" => case.status = value.trim().parse()?,
                "env" => {
                    let (name, value) = value.trim().split_once('=').ok_or("env: takes NAME=value")?;
                    case.environment.push((name.into(), value.into()));
                }
                _ => {}
            }
        }
        Ok(case)
    }

    pub fn run(&self, build: &[&str]) -> Result<(), Failed> {
        let sandbox = Sandbox::new()?;
        expect_status("cobc", &self.compile(&sandbox, &[&["-x", "-o", "program"], build].concat())?, 0)?;
        // A tool such as valgrind, with its options.
        let wrapper = env::var("FERROCOB_RUN_UNDER").unwrap_or_default();
        let words: Vec<_> = wrapper.split_whitespace().chain(["./program"]).collect();
        let mut command = sandbox.command(words[0]);
        command.args(&words[1..]);
        if let Ok(input) = File::open(self.path.with_extension("in")) {
            command.stdin(input);
        }
        let output = command.envs(self.environment.clone()).output()?;
        expect_status("the program", &output, self.status)?;
        // One build may rewrite the expectations; the others still have to agree with something that was read.
        let may_rewrite = build.is_empty();
        expect_text(&self.path.with_extension("out"), &output.stdout, may_rewrite)?;
        expect_text(&self.path.with_extension("err"), &output.stderr, may_rewrite)
    }

    pub fn diagnose(&self) -> Result<(), Failed> {
        let output = self.compile(&Sandbox::new()?, &["-fsyntax-only"])?;
        if output.stderr.is_empty() {
            return Err("the compiler had nothing to say".into());
        }
        let has_error = String::from_utf8_lossy(&output.stderr).contains(": error: ");
        expect_status("cobc", &output, i32::from(has_error))?;
        expect_text(&self.path.with_extension("err"), &output.stderr, true)
    }

    pub fn source(&self) -> io::Result<String> {
        fs::read_to_string(&self.path)
    }

    /// The code that the source compiles to: the IR, unless its flags ask for something else.
    pub fn emit(&self, sandbox: &Sandbox) -> Result<String, Failed> {
        expect_status("cobc", &self.compile(sandbox, &["--emit=ir", "-o", "code"])?, 0)?;
        Ok(fs::read_to_string(sandbox.path().join("code"))?)
    }

    /// Works on copies of the source and its feature's copybooks, so that messages have no directory in them.
    fn compile(&self, sandbox: &Sandbox, goal: &[&str]) -> io::Result<Output> {
        for path in crate::entries(&self.path.with_file_name("")) {
            if path == self.path || path.extension().is_some_and(|extension| extension == "cpy") {
                copy_into(&path, sandbox.path())?;
            }
        }
        sandbox.command("cobc").args(goal).args(&self.flags).args(self.path.file_name()).output()
    }
}

pub fn run_script(folder: &Path, database: Option<String>) -> Result<(), Failed> {
    let sandbox = Sandbox::new()?;
    for path in crate::entries(folder) {
        copy_into(&path, sandbox.path())?;
    }
    let project = folder.join("../../../..").canonicalize()?;
    let database = database.map(|url| ("COB_SQL_URL", url));
    let output = sandbox.command("sh").args(["-e", "run"]).env("PROJECT", project).envs(database).output()?;
    expect_status("the script", &output, 0)?;
    expect_text(&folder.join("expected"), &output.stdout, true)
}

fn copy_into(path: &Path, folder: &Path) -> io::Result<()> {
    let copy = folder.join(path.file_name().unwrap_or_default());
    if !path.is_dir() {
        return fs::write(copy, fs::read(path)?);
    }
    fs::create_dir(&copy)?;
    crate::entries(path).iter().try_for_each(|entry| copy_into(entry, &copy))
}

fn expect_status(what: &str, output: &Output, expected: i32) -> Result<(), Failed> {
    if output.status.code() == Some(expected) {
        return Ok(());
    }
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    Err(format!("{what} ended with {}, not {expected}\n{stdout}{stderr}", output.status).into())
}

pub fn is_updating() -> bool {
    env::var_os("UPDATE_EXPECTED").is_some()
}

/// A file that is not there expects nothing to be printed.
fn expect_text(path: &Path, actual: &[u8], may_rewrite: bool) -> Result<(), Failed> {
    let expected = fs::read(path).unwrap_or_default();
    if expected == actual {
        return Ok(());
    }
    if may_rewrite && is_updating() {
        return Ok(if actual.is_empty() { fs::remove_file(path) } else { fs::write(path, actual) }?);
    }
    let (expected, actual) = (String::from_utf8_lossy(&expected), String::from_utf8_lossy(actual));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Err(TextDiff::from_lines(&expected, &actual).unified_diff().header(&name, "actual").to_string().into())
}
