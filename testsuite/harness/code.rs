//! Checking generated code against the comments in its source.

use std::fs;

use libtest_mimic::Failed;

use crate::case::Case;
use crate::sandbox::Sandbox;

#[derive(Clone, Copy, Debug)]
enum Claim {
    Has,
    Lacks,
    Rarely,
    Never,
}

struct Expectation<'a> {
    paragraph: Option<&'a str>,
    claim: Claim,
    pattern: &'a str,
}

pub fn check(case: &Case) -> Result<(), Failed> {
    let source = case.source()?;
    let (paragraphs, expectations) = read(&source);
    if expectations.is_empty() {
        return Err("the test expects nothing".into());
    }
    let sandbox = Sandbox::new()?;
    let performs: String = paragraphs.iter().map(|name| format!("           PERFORM {name}\n")).collect();
    let each = format!("           PERFORM 9 TIMES\n{performs}           END-PERFORM GOBACK.\n");
    fs::write(sandbox.path().join("EACH.cpy"), each)?;
    let code = case.emit(&sandbox)?;
    let failures: Vec<String> = expectations.iter().filter_map(|expectation| expectation.check(&code).err()).collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

/// The names of the paragraphs, and the comments.
fn read(source: &str) -> (Vec<&str>, Vec<Expectation<'_>>) {
    let (mut paragraphs, mut expectations) = (Vec::new(), Vec::new());
    let mut is_procedure = false;
    for line in source.lines() {
        is_procedure |= line.contains("PROCEDURE DIVISION");
        let header = line.get(7..).and_then(|text| text.strip_suffix('.')).filter(|name| !name.contains(' '));
        paragraphs.extend(header.filter(|_| is_procedure));
        let Some((word, pattern)) = line.trim_start().strip_prefix("*> ").and_then(|text| text.split_once(": ")) else {
            continue;
        };
        let claim = match word {
            "has" => Claim::Has,
            "lacks" => Claim::Lacks,
            "rarely" => Claim::Rarely,
            "never" => Claim::Never,
            _ => continue,
        };
        expectations.push(Expectation { paragraph: paragraphs.last().copied(), claim, pattern });
    }
    (paragraphs, expectations)
}

impl Expectation<'_> {
    fn check(&self, code: &str) -> Result<(), String> {
        let Expectation { paragraph, claim, pattern } = *self;
        let text = match paragraph {
            Some(name) => {
                let is_it = |function: &&str| function.contains(&format!(" function {name}["));
                code.split("\n\n").find(is_it).ok_or(format!("{name} is no function"))?
            }
            None => code,
        };
        let (mut usually, mut rarely, mut is_cold) = (false, false, false);
        for line in text.lines() {
            if !line.starts_with(' ') {
                is_cold = line.ends_with(": cold");
            }
            *if is_cold { &mut rarely } else { &mut usually } |= contains(line, pattern);
        }
        let holds = match claim {
            Claim::Has => usually,
            Claim::Lacks => !usually,
            Claim::Rarely => rarely && !usually,
            Claim::Never => !rarely && !usually,
        };
        if holds {
            Ok(())
        } else {
            Err(format!("{claim:?} \"{pattern}\" does not hold of\n{}", paragraph.map_or("it", |_| text)))
        }
    }
}

fn contains(line: &str, pattern: &str) -> bool {
    pattern.split('*').try_fold(line, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}
