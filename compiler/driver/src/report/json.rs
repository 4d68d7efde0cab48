//! Diagnostics in the shape of GCC's `-fdiagnostics-format=json`, one to a line.

use std::io::{self, Write};

use ferrocob_source::{Diagnostic, SourceMap, Span};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

#[derive(Serialize)]
struct Object {
    kind: String,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    option: Option<String>,
    locations: [Location; 1],
    /// A note has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    children: Option<Vec<Object>>,
}

#[derive(Serialize)]
struct Location {
    caret: Caret,
}

#[derive(Serialize)]
struct Caret {
    file: String,
    line: u32,
    column: u32,
}

pub fn render(diagnostics: &[Diagnostic], map: &SourceMap) -> String {
    let line = |diagnostic| {
        let mut bytes = Vec::new();
        let mut serializer = Serializer::with_formatter(&mut bytes, Spaced);
        object(diagnostic, map).serialize(&mut serializer).expect("strings and numbers can be written to memory");
        String::from_utf8_lossy(&bytes).into_owned()
    };
    format!("[{}]\n", diagnostics.iter().map(line).collect::<Vec<_>>().join(",\n "))
}

fn object(diagnostic: &Diagnostic, map: &SourceMap) -> Object {
    let note = |span: Span, message: String| {
        let location = map.location(span);
        let caret = Caret { file: location.path.display().to_string(), line: location.line, column: location.column };
        Object { kind: "note".to_owned(), message, option: None, locations: [Location { caret }], children: None }
    };
    let labels = diagnostic.labels.iter().map(|label| note(label.span, label.message.to_string()));
    let help = diagnostic.help.iter().map(|help| note(diagnostic.span, help.to_string()));
    let copies = map.copy_chain(diagnostic.span).map(|span| note(span, "copied here".to_owned()));
    Object {
        kind: diagnostic.severity.to_string(),
        option: diagnostic.warning.map(|warning| format!("-W{}", warning.name())),
        children: Some(labels.chain(help).chain(copies).collect()),
        ..note(diagnostic.span, diagnostic.message.to_string())
    }
}

/// Puts a space after each comma and colon, as GCC does.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: Write + ?Sized>(&mut self, writer: &mut W, is_first: bool) -> io::Result<()> {
        writer.write_all(if is_first { b"" } else { b", " })
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, writer: &mut W, is_first: bool) -> io::Result<()> {
        self.begin_array_value(writer, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}
