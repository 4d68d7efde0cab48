//! What a program that is built with `-fprof` tells the runtime.

/// The subject of an event is the number of a row, or for a PERFORM that of the statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Begin,
    End,
    Paragraph,
    /// Control passes a section's header or an ENTRY, which is only counted.
    Pass,
    Perform,
    EndPerform,
    Call,
    EndCall,
}

impl Event {
    pub fn numbered(number: usize) -> Option<Event> {
        use Event::*;
        [Begin, End, Paragraph, Pass, Perform, EndPerform, Call, EndCall].get(number).copied()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Program,
    Section,
    Paragraph,
    Entry,
    Call,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["PROGRAM", "SECTION", "PARAGRAPH", "ENTRY", "CALL"][self as usize]
    }
}

/// A line of the profile.
#[derive(Clone, Default)]
pub struct Row {
    pub kind: Kind,
    pub program: String,
    pub section: String,
    pub paragraph: String,
    /// The name of an ENTRY, or what a CALL names.
    pub entry: String,
    pub file: String,
    pub line: u32,
}

impl Row {
    pub fn encode(&self) -> String {
        let line = self.line.to_string();
        let fields = [self.kind.name(), &self.program, &self.section, &self.paragraph, &self.entry, &self.file, &line];
        fields.map(|field| field.replace(char::is_control, "?")).join("\t") + "\n"
    }

    pub fn decode(text: &str) -> Option<Row> {
        let fields: Vec<String> = text.split('\t').map(str::to_owned).collect();
        let [kind, program, section, paragraph, entry, file, line] = fields.try_into().ok()?;
        let kinds = [Kind::Program, Kind::Section, Kind::Paragraph, Kind::Entry, Kind::Call];
        let kind = kinds.into_iter().find(|known| known.name() == kind)?;
        Some(Row { kind, program, section, paragraph, entry, file, line: line.parse().ok()? })
    }
}
