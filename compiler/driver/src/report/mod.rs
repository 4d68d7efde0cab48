//! Showing diagnostics: to people with the source, and to editors and other tools in forms that they parse.

mod json;

use std::fmt::Write;
use std::ops::Range;

use ariadne::{Color, Config, Label, Report, ReportKind, Source};
use ferrocob_source::{Diagnostic, FileId, Severity, SourceMap, Span};

/// A line longer than this is not worth showing.
const LONGEST_SHOWN: usize = 1000;

/// Later messages come without their source.
const MOST_EXCERPTS: usize = 200;

pub struct Style {
    pub is_coloured: bool,
    pub is_json: bool,
    pub shows_source: bool,
    pub has_absolute_paths: bool,
    /// Whether a warning ends with the option that controls it.
    pub names_option: bool,
    /// One more error than this is shown, and ends the messages.
    pub max_errors: usize,
}

impl Default for Style {
    fn default() -> Self {
        Style {
            is_coloured: false,
            is_json: false,
            has_absolute_paths: false,
            shows_source: true,
            names_option: true,
            max_errors: 128,
        }
    }
}

pub fn render(diagnostics: &[Diagnostic], map: &SourceMap, style: &Style) -> String {
    if style.is_json {
        return json::render(diagnostics, map);
    }
    let mut text = String::new();
    let mut errors = 0;
    for (position, diagnostic) in diagnostics.iter().enumerate() {
        errors += usize::from(diagnostic.is_error());

        render_one(
            diagnostic,
            map,
            &Style { shows_source: style.shows_source && position < MOST_EXCERPTS, ..*style },
            &mut text,
        );
        if errors > style.max_errors {
            return text + "cobc: too many errors; -fmax-errors raises the limit\n";
        }
    }
    text
}

// Writing to a string cannot fail, here and below.
fn render_one(diagnostic: &Diagnostic, map: &SourceMap, style: &Style, text: &mut String) {
    for copy in map.copy_chain(diagnostic.span).collect::<Vec<_>>().into_iter().rev() {
        _ = writeln!(text, "in file included from {}:", place(map, style, copy));
    }
    let (colour, plain) = match (style.is_coloured, diagnostic.severity) {
        (false, _) => ("", ""),
        (true, Severity::Error) => ("\x1b[1;31m", "\x1b[0m"),
        (true, Severity::Warning) => ("\x1b[1;33m", "\x1b[0m"),
    };
    let option = diagnostic
        .warning
        .filter(|_| style.names_option)
        .map(|warning| format!(" [-W{}]", warning.name()))
        .unwrap_or_default();
    let severity = diagnostic.severity;
    _ = writeln!(
        text,
        "{}: {colour}{severity}:{plain} {}{option}",
        place(map, style, diagnostic.span),
        diagnostic.message
    );
    match style.shows_source.then(|| excerpt(diagnostic, map, style)).flatten() {
        Some(excerpt) => *text += &excerpt,
        None => {
            for label in &diagnostic.labels {
                _ = writeln!(text, "{}: note: {}", place(map, style, label.span), label.message);
            }
            if let Some(help) = &diagnostic.help {
                _ = writeln!(text, "{}: note: {help}", place(map, style, diagnostic.span));
            }
        }
    }
}

fn place(map: &SourceMap, style: &Style, span: Span) -> String {
    let location = map.location(span);
    let absolute = style.has_absolute_paths.then(|| std::path::absolute(location.path).ok()).flatten();
    format!("{}:{}:{}", absolute.as_deref().unwrap_or(location.path).display(), location.line, location.column)
}

/// The lines that a diagnostic is about, with its labels. ariadne is given only those lines, since the rest of
/// the file may be in any encoding.
fn excerpt(diagnostic: &Diagnostic, map: &SourceMap, style: &Style) -> Option<String> {
    let own = diagnostic
        .labels
        .iter()
        .all(|label| label.span != diagnostic.span)
        .then_some((diagnostic.span, "here".to_owned()));
    let labels: Vec<_> =
        own.into_iter().chain(diagnostic.labels.iter().map(|label| (label.span, label.message.to_string()))).collect();
    if labels.iter().any(|(span, _)| span.is_nowhere()) {
        return None;
    }
    let mut lines = Lines::default();
    let primary = lines.add(map, diagnostic.span)?;
    let config = Config::default().with_color(style.is_coloured);
    let mut report = Report::build(ReportKind::Error, primary).with_config(config);
    for (span, message) in labels {
        let colour = match diagnostic.severity {
            _ if span != diagnostic.span => Color::Blue,
            Severity::Error => Color::Red,
            Severity::Warning => Color::Yellow,
        };
        report.add_label(Label::new(lines.add(map, span)?).with_message(message).with_color(colour));
    }
    report.with_helps(&diagnostic.help);
    let mut written = Vec::new();
    report.finish().write(lines, &mut written).ok()?;
    // The first line is ariadne's heading, in place of which ours has been written.
    Some(String::from_utf8_lossy(&written).lines().skip(1).map(|line| format!("{}\n", line.trim_end())).collect())
}

/// Single lines of source, each of which ariadne takes for a file.
#[derive(Default)]
struct Lines(Vec<Line>);

struct Line {
    key: (FileId, u32),
    path: String,
    source: Source<String>,
}

impl Lines {
    /// The line on which a span starts, and the characters of it that the span covers.
    fn add(&mut self, map: &SourceMap, span: Span) -> Option<(usize, Range<usize>)> {
        let location = map.location(span);
        let (file, range) = map.range(span);
        let start = location.column as usize - 1;
        let line = map.file(file).bytes.get(range.start.checked_sub(start)?..)?.split(|&byte| byte == b'\n').next()?;
        let line = Some(line.strip_suffix(b"\r").unwrap_or(line)).filter(|line| line.len() <= LONGEST_SHOWN)?;
        let shown = |end: usize| {
            String::from_utf8_lossy(&line[..end.min(line.len())])
                .replace(|character: char| character.is_control() && character != '\t', "?")
        };
        let key = (file, location.line);
        let index = self.0.iter().position(|line| line.key == key).unwrap_or(self.0.len());
        let text = shown(line.len()) + " ";
        let [from, to] = [start, start + range.len()].map(|end| shown(end).chars().count());
        // ariadne numbers the lines that it is given, so empty ones go before this one.
        let above = location.line as usize - 1;
        let covered = above + from..above + to.max(from + 1);
        if index == self.0.len() {
            let source = Source::from("\n".repeat(above) + &text);
            self.0.push(Line { key, path: location.path.display().to_string(), source });
        }
        Some((index, covered))
    }
}

impl ariadne::Cache<usize> for Lines {
    type Storage = String;

    fn fetch(&mut self, index: &usize) -> Result<&Source<String>, impl std::fmt::Debug> {
        self.0.get(*index).map(|line| &line.source).ok_or("no such line")
    }

    fn display<'a>(&self, index: &'a usize) -> Option<impl std::fmt::Display + 'a> {
        self.0.get(*index).map(|line| line.path.clone())
    }
}
