//! Every entry of the compiler's own tables must be named by a test, and every message must be expected by one.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use ferrocob_source::{Dialect, Warning};
use ferrocob_syntax::ast::Verb;
use libtest_mimic::Failed;

use crate::sandbox::Sandbox;

pub fn check(root: &Path) -> Result<(), Failed> {
    let mut tests = Tests::default();
    ["programs", "errors", "snippets", "scripts"].iter().for_each(|kind| tests.gather(&root.join(kind)));
    let code = tests.given.to_uppercase();
    let words: Vec<_> = code.split(|letter: char| !letter.is_alphanumeric() && !"-_$".contains(letter)).collect();
    let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
    let named: HashSet<_> = words.iter().copied().collect();
    let functions: HashSet<_> = words.windows(2).filter(|pair| pair[0] == "FUNCTION").map(|pair| pair[1]).collect();

    let mut missing = Vec::new();
    let mut require =
        |kind, name: &str, is_tested: bool| missing.extend((!is_tested).then(|| format!("{kind} {name}")));
    for verb in Verb::ALL {
        require("verb", verb.keyword(), verb.keyword().split(' ').all(|word| named.contains(word)));
    }
    for name in listed("cobc", "--list-intrinsics")? {
        require("function", &name, functions.contains(name.as_str()));
    }
    for name in listed("cobc", "--list-system")? {
        require("routine", &name, code.contains(&name.to_uppercase()));
    }
    for name in ferrocob_abi::system::SUPPLIED.split_ascii_whitespace() {
        require("routine", name, named.contains(name));
    }
    for name in listed("cobcrun", "--runtime-conf")? {
        require("setting", &name, named.contains(name.as_str()));
    }
    for name in Dialect::option_names() {
        let is_set = |prefix| named.contains(format!("{prefix}{name}").to_uppercase().as_str());
        require("dialect option", name, is_set("-f") || is_set("-fno-"));
    }
    for warning in Warning::ALL {
        require("warning", warning.name(), tests.expected.contains(&format!("[-W{}]", warning.name())));
    }
    for template in ferrocob::message::templates() {
        let is_expected = tests.expected.lines().any(|line| matches(template.text, line));
        require("message", &format!("{}::{}", template.area, template.name), is_expected);
    }
    if missing.is_empty() { Ok(()) } else { Err(format!("no test has:\n{}", missing.join("\n")).into()) }
}

/// The text of all tests, without their comments.
#[derive(Default)]
struct Tests {
    given: String,
    expected: String,
}

impl Tests {
    fn gather(&mut self, path: &Path) {
        let Ok(bytes) = fs::read(path) else { return crate::entries(path).iter().for_each(|entry| self.gather(entry)) };
        let is_expectation =
            path.ends_with("expected") || path.extension().is_some_and(|it| it == "err" || it == "out");
        for line in String::from_utf8_lossy(&bytes).lines() {
            let starts = |starts: &[&str]| starts.iter().any(|start| line.trim_start().starts_with(start));
            if is_expectation || starts(&["error:", "warning:", "note:"]) {
                self.expected.extend([line, "\n"]);
            } else if !starts(&["*>", "# "]) || starts(&["*> flags:", "*> env:"]) {
                self.given.extend([line, "\n"]);
            }
        }
    }
}

/// The names that a command lists under its headings.
fn listed(command: &str, option: &str) -> Result<Vec<String>, Failed> {
    let output = String::from_utf8(Sandbox::new()?.command(command).arg(option).output()?.stdout)?;
    let names = output.lines().filter_map(|line| line.split_whitespace().find(|word| *word != ":"));
    let names: Vec<_> = names.filter(|name| !name.contains(char::is_lowercase)).map(String::from).collect();
    if names.is_empty() { Err(format!("{command} {option} lists nothing").into()) } else { Ok(names) }
}

/// Whether the line has the template's words in order, with anything in the place of its fields.
fn matches(template: &str, line: &str) -> bool {
    let mut fixed = template.split(['{', '}']).step_by(2);
    fixed.try_fold(line, |rest, words| rest.split_once(words).map(|(_, after)| after)).is_some()
}
