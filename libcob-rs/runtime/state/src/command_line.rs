//! The command line and the environment, as ACCEPT and DISPLAY reach them.

#[derive(Default)]
pub struct CommandLine {
    /// The program's name first.
    pub words: Vec<Vec<u8>>,
    /// What DISPLAY UPON COMMAND-LINE gave.
    pub replacement: Option<Vec<u8>>,
    /// The word that ACCEPT FROM ARGUMENT-VALUE gives next.
    next: usize,
    /// What DISPLAY UPON ENVIRONMENT-NAME gave.
    pub variable: Vec<u8>,
}

impl CommandLine {
    pub fn new(words: Vec<Vec<u8>>) -> Self {
        Self { words, next: 1, ..Self::default() }
    }

    pub fn arguments(&self) -> &[Vec<u8>] {
        self.words.get(1..).unwrap_or_default()
    }

    pub fn text(&self) -> Vec<u8> {
        self.replacement.clone().unwrap_or_else(|| self.arguments().join(&b' '))
    }

    pub fn next_word(&mut self) -> Option<Vec<u8>> {
        self.words.get(self.next).cloned().inspect(|_| self.next += 1)
    }

    /// DISPLAY UPON ARGUMENT-NUMBER. False if there is no such word.
    pub fn select(&mut self, number: i64) -> bool {
        usize::try_from(number).ok().filter(|&index| index < self.words.len()).map(|index| self.next = index).is_some()
    }
}
