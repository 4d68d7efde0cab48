//! The rules for make that `-M`, `-MD` and `-MF` write.

use std::path::{Path, PathBuf};

use crate::failure::Result;
use crate::installation::COPYBOOKS;
use crate::options::Arguments;
use crate::output;

pub fn are_wanted(arguments: &Arguments) -> bool {
    arguments.only_dependencies || arguments.also_dependencies || arguments.dependency_file.is_some()
}

pub struct Rules<'a> {
    arguments: &'a Arguments,
    /// The text of each file that is to be written.
    files: Vec<(PathBuf, String)>,
}

impl<'a> Rules<'a> {
    pub fn new(arguments: &'a Arguments) -> Self {
        Rules { arguments, files: Vec::new() }
    }

    pub fn add(&mut self, source: &Path, product: &Path, copybooks: &[PathBuf]) {
        let arguments = self.arguments;
        let file = match &arguments.dependency_file {
            Some(named) => named.clone(),
            None if arguments.only_dependencies => "-".into(),
            None if arguments.also_dependencies => product.with_extension("d"),
            None => return,
        };
        let mut targets = arguments.dependency_targets.clone();
        targets.extend(arguments.quoted_dependency_targets.iter().map(|target| quoted(Path::new(target))));
        if targets.is_empty() {
            targets.push(quoted(product));
        }
        let is_built_in = |path: &Path| !path.exists() && COPYBOOKS.iter().any(|(name, _)| path == Path::new(name));
        let inputs = std::iter::once(source).chain(copybooks.iter().map(PathBuf::as_path));
        let inputs: Vec<_> = inputs.filter(|&path| path != Path::new("-") && !is_built_in(path)).map(quoted).collect();
        let mut rule = targets.join(" ") + ":";
        rule.extend(inputs.iter().map(|input| format!(" \\\n {input}")));
        rule += "\n";
        // With an empty rule for each input, make goes on when one has been removed. GnuCOBOL 3.2 always writes them.
        if arguments.phony_dependencies || !(arguments.only_dependencies || arguments.also_dependencies) {
            rule += "\n";
            rule.extend(inputs.iter().map(|input| format!("{input}:\n")));
        }
        match self.files.iter_mut().find(|(known, _)| *known == file) {
            Some((_, text)) => *text += &rule,
            None => self.files.push((file, rule)),
        }
    }

    pub fn write(&self) -> Result<()> {
        self.files.iter().try_for_each(|(path, text)| output::write(path, text.as_bytes()))
    }
}

fn quoted(path: &Path) -> String {
    path.to_string_lossy().replace(' ', "\\ ").replace('#', "\\#").replace('$', "$$")
}
