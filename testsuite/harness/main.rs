//! Finds the tests that are data under `testsuite/` and runs them. The README there describes each kind.

mod case;
mod code;
mod completeness;
mod database;
mod sandbox;
mod snippet;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use case::Case;
use database::Database;
use sandbox::BUILDS;

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testsuite");
    let name = |path: &Path| path.strip_prefix(&root).unwrap_or(path).with_extension("").display().to_string();
    let sources = |kind| behaviours(&root.join(kind)).filter(|path| path.extension().is_some_and(|it| it == "cob"));
    let mut trials = Vec::new();
    for path in sources("programs") {
        for (build, flags) in BUILDS {
            let path = path.clone();
            trials.push(Trial::test(format!("{}:{build}", name(&path)), move || Case::read(path)?.run(flags)));
        }
    }
    for path in sources("errors") {
        trials.push(Trial::test(name(&path), move || Case::read(path)?.diagnose()));
    }
    for path in sources("code") {
        trials.push(Trial::test(name(&path), move || code::check(&Case::read(path)?)));
    }
    for folder in behaviours(&root.join("scripts")).filter(|path| path.is_dir()) {
        for &(database, suffix) in Database::of_script(&folder) {
            let folder = folder.clone();
            let trial = Trial::test(name(&folder) + suffix, move || case::run_script(&folder, database.create()?));
            trials.push(trial.with_ignored_flag(!database.is_available()));
        }
    }
    for path in entries(&root.join("snippets")) {
        match snippet::read(&fs::read_to_string(&path).unwrap_or_default()) {
            Ok(snippets) => trials.extend(
                (snippets.into_iter())
                    .map(|snippet| Trial::test(format!("{}:{}", name(&path), snippet.line), move || snippet.check())),
            ),
            Err(fault) => trials.push(Trial::test(name(&path), move || Err(fault.into()))),
        }
    }
    trials.push(Trial::test("everything-has-a-test", move || completeness::check(&root)));
    let mut arguments = Arguments::from_args();
    if case::is_updating() {
        // A program's other builds are compared with what its first one wrote.
        arguments.test_threads = Some(1);
    }
    libtest_mimic::run(&arguments, trials).exit_code()
}

/// Everything in the features' folders.
fn behaviours(kind: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    entries(kind).into_iter().flat_map(|feature| entries(&feature))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
