//! Running the cases of a property, and a generated program in each build.

use std::fmt::{self, Debug};
use std::path::Path;
use std::{env, fs, thread};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestError, TestRunner};

use crate::sandbox::{BUILDS, Build, Sandbox};

/// Each case is a program of some hundred statements.
const CASES: u32 = 6;
const SEED: u64 = 1959;
const SHRINK_STEPS: u32 = 100;

pub fn for_each_case<T: Debug + fmt::Display>(cases: impl Strategy<Value = T>, test: impl Fn(T) -> TestCaseResult) {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    let is_unset = |name| env::var_os(name).is_none();
    if is_unset("PROPTEST_CASES") {
        config.cases = CASES;
    }
    if is_unset("PROPTEST_RNG_SEED") {
        config.rng_seed = RngSeed::Fixed(SEED);
    }
    if is_unset("PROPTEST_MAX_SHRINK_ITERS") {
        config.max_shrink_iters = SHRINK_STEPS;
    }
    match TestRunner::new(config).run(&cases, test) {
        Ok(()) => {}
        Err(TestError::Abort(reason)) => panic!("{reason}"),
        Err(TestError::Fail(reason, program)) => {
            let name = thread::current().name().unwrap_or("property").to_owned();
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("cob");
            fs::write(&path, program.to_string()).expect("the failing program could not be saved");
            panic!("{reason}\nThe program is {}; compile it with -free.", path.display());
        }
    }
}

/// What the model says of one line of output.
pub struct Line {
    /// The line is one of these. There are two where a zero may have either sign.
    pub forms: Vec<Vec<u8>>,
    pub cause: String,
}

impl Line {
    pub fn exactly(text: impl Into<Vec<u8>>, cause: impl Into<String>) -> Line {
        Line { forms: vec![text.into()], cause: cause.into() }
    }
}

pub struct Printed(Vec<u8>);

impl Printed {
    /// Lines are not split beforehand, because the bytes of a binary item may look like the end of one.
    pub fn matches(&self, lines: &[Line]) -> TestCaseResult {
        let mut rest = &self.0[..];
        for Line { forms, cause } in lines {
            let after = forms.iter().find_map(|form| rest.strip_prefix(&form[..])?.strip_prefix(b"\n"));
            rest = after.ok_or_else(|| {
                let (expected, actual) = (forms[0].escape_ascii(), line_at(rest, 0));
                TestCaseError::fail(format!("after {cause}\n   model: {expected}\n printed: {actual}"))
            })?;
        }
        prop_assert!(rest.is_empty(), "the model ends before: {}", line_at(rest, 0));
        Ok(())
    }
}

/// What a program prints, provided that it is the same in each of the usual builds.
pub fn agree(source: &str, flags: &[&str]) -> Result<Printed, TestCaseError> {
    agree_in(&BUILDS, source, flags)
}

pub fn agree_in(builds: &[Build], source: &str, flags: &[&str]) -> Result<Printed, TestCaseError> {
    let sandbox = Sandbox::new()?;
    fs::write(sandbox.path().join("generated.cob"), source)?;
    let succeed = |program, arguments: &[&str]| {
        let output = sandbox.command(program).args(arguments).output()?;
        let messages = String::from_utf8_lossy(&output.stderr);
        prop_assert!(output.status.success(), "{program} {arguments:?}: {}\n{messages}", output.status);
        Ok(output.stdout)
    };
    let mut first: Option<(&str, Vec<u8>)> = None;
    for &(name, build) in builds {
        succeed("cobc", &[&["-x", "-free", "-w", "generated.cob"], flags, build].concat())?;
        let printed = succeed("./generated", &[])?;
        let (first_name, expected) = first.get_or_insert_with(|| (name, printed.clone()));
        let same = expected.iter().zip(&printed).take_while(|(left, right)| left == right).count();
        let (left, right) = (line_at(expected, same), line_at(&printed, same));
        prop_assert!(*expected == printed, "builds differ {flags:?}\n{first_name:>10}: {left}\n{name:>10}: {right}");
    }
    Ok(Printed(first.unwrap_or_default().1))
}

fn line_at(text: &[u8], offset: usize) -> String {
    let start = text[..offset].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let end = text[offset..].iter().position(|&byte| byte == b'\n').map_or(text.len(), |end| offset + end);
    text[start..end].escape_ascii().to_string()
}
