//! Tests of a few lines each, many to a file. The parts that a snippet gives are put into the frame of a program.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::os::unix::process::ExitStatusExt;

use libtest_mimic::Failed;
use similar::TextDiff;

use crate::sandbox::Sandbox;

/// Each part in the order of a program, with the headers that it needs.
const FRAME: &[(&str, &[&str])] = &[
    ("config", &["environment division.", "configuration section."]),
    ("special", &["environment division.", "configuration section.", "special-names."]),
    ("select", &["environment division.", "input-output section.", "file-control."]),
    ("io-control", &["environment division.", "input-output section.", "i-o-control."]),
    ("file", &["data division.", "file section."]),
    ("data", &["data division.", "working-storage section."]),
    ("local", &["data division.", "local-storage section."]),
    ("linkage", &["data division.", "linkage section."]),
    ("report", &["data division.", "report section."]),
    ("screen", &["data division.", "screen section."]),
];
const OTHER_PARTS: &[&str] = &["before", "id", "header", "do", "after", "source", "copybook", "input"];

#[derive(Clone, Default)]
pub struct Snippet {
    pub line: usize,
    parts: Vec<(String, String)>,
    runs: Vec<Run>,
}

/// One way to compile a snippet, and what must come of it.
#[derive(Clone, Default)]
struct Run {
    flags: Vec<String>,
    environment: Vec<(String, String)>,
    /// As the snippet writes them: the compiler's messages, and then what the program does.
    outcomes: Vec<String>,
    is_executed: bool,
}

pub fn read(text: &str) -> Result<Vec<Snippet>, String> {
    let mut snippets = Vec::new();
    let mut common = Vec::new();
    let lines: Vec<_> = (1..).zip(text.lines()).collect();
    for block in lines.split(|(_, line)| line.is_empty()).filter(|block| !block.is_empty()) {
        let is_common = block[0].1.starts_with("# Common");
        let parts = if is_common { Vec::new() } else { common.clone() };
        let mut snippet = Snippet { line: block[0].0, parts, runs: Vec::new() };
        for (number, line) in block.iter().filter(|(_, line)| !line.starts_with('#')) {
            snippet.add(line).ok_or_else(|| format!("line {number} is neither a part nor an outcome"))?;
        }
        if is_common {
            common = snippet.parts;
        } else if snippet.runs.iter().any(|run| !run.outcomes.is_empty()) {
            snippets.push(snippet);
        } else if block.iter().any(|(_, line)| !line.starts_with('#')) {
            return Err(format!("the snippet at line {} expects nothing", snippet.line));
        }
    }
    Ok(snippets)
}

impl Snippet {
    fn add(&mut self, line: &str) -> Option<()> {
        let (key, text) = line.split_once(':')?;
        let text = text.strip_prefix(' ').unwrap_or(text);
        if OTHER_PARTS.contains(&key) || FRAME.iter().any(|(part, _)| *part == key) {
            self.parts.push((key.into(), text.into()));
            return Some(());
        }
        if key == "flags" || self.runs.is_empty() {
            self.runs.push(Run::default());
        }
        let run = self.runs.last_mut()?;
        match key {
            "flags" => run.flags = text.split_whitespace().map(String::from).collect(),
            "env" => run.environment.push(text.split_once('=').map(|(name, value)| (name.into(), value.into()))?),
            "error" | "warning" | "note" => run.outcomes.push(line.into()),
            "prints" | "complains" | "status" => {
                run.outcomes.push(line.into());
                run.is_executed = true;
            }
            _ => return None,
        }
        Some(())
    }

    fn part(&self, name: &str) -> String {
        self.parts.iter().filter(|(key, _)| key == name).map(|(_, text)| format!("{text}\n")).collect()
    }

    /// In free format, unless the snippet gives the whole source.
    fn framed(&self) -> String {
        let mut text = format!("identification division. program-id. snippet {}.\n", self.part("id"));
        let mut written = HashSet::new();
        for (part, headers) in FRAME.iter().filter(|(part, _)| !self.part(part).is_empty()) {
            text.extend(headers.iter().filter(|&&header| written.insert(header)).map(|header| format!("{header}\n")));
            text += &self.part(part);
        }
        let [before, header, statements, after] = ["before", "header", "do", "after"].map(|name| self.part(name));
        format!("{before}{text}procedure division {header}.\n{statements}{after}")
    }

    pub fn check(&self) -> Result<(), Failed> {
        for run in &self.runs {
            let expected: String = run.outcomes.iter().map(|line| format!("{line}\n")).collect();
            let actual = self.outcomes(run)?;
            if actual != expected {
                let difference = TextDiff::from_lines(&expected, &actual);
                return Err(difference.unified_diff().header(&run.flags.join(" "), "actual").to_string().into());
            }
        }
        Ok(())
    }

    fn outcomes(&self, run: &Run) -> Result<String, Failed> {
        let sandbox = Sandbox::new()?;
        let whole = self.part("source");
        let mut cobc = sandbox.command("cobc");
        if whole.is_empty() {
            cobc.arg("-free");
        }
        fs::write(sandbox.path().join("snippet.cob"), if whole.is_empty() { self.framed() } else { whole })?;
        fs::write(sandbox.path().join("book.cpy"), self.part("copybook"))?;
        fs::write(sandbox.path().join("input"), self.part("input"))?;
        cobc.args(["-fdiagnostics-plain-output", if run.is_executed { "-x" } else { "-fsyntax-only" }]);
        let compiled = cobc.args(&run.flags).arg("snippet.cob").output()?;
        let mut outcomes = String::new();
        for line in String::from_utf8_lossy(&compiled.stderr).lines() {
            _ = writeln!(outcomes, "{}", line.split_once(": ").map_or(line, |(_place, message)| message));
        }
        if compiled.status.code() != Some(outcomes.lines().any(|line| line.starts_with("error:")).into()) {
            _ = writeln!(outcomes, "cobc ended with {}", compiled.status);
        }
        if run.is_executed && compiled.status.success() {
            let mut program = sandbox.command("./snippet");
            program.stdin(fs::File::open(sandbox.path().join("input"))?).envs(run.environment.clone());
            let output = program.output()?;
            for (key, stream) in [("prints", &output.stdout), ("complains", &output.stderr)] {
                for line in String::from_utf8_lossy(stream).lines() {
                    _ = writeln!(outcomes, "{}", format!("{key}: {line}").trim_end());
                }
            }
            if !output.status.success() {
                let signal = output.status.signal().map(|number| format!("signal {number}"));
                let status = signal.or(output.status.code().map(|code| code.to_string()));
                _ = writeln!(outcomes, "status: {}", status.unwrap_or_default());
            }
        }
        Ok(outcomes)
    }
}
