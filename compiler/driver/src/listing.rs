//! The listing of `-t`: the numbered source with its copybooks and messages, and on request the data items.

use ferrocob_sema::model::Unit;
use ferrocob_source::{Diagnostic, FileId, SourceMap};

use crate::options::Options;

pub fn listing(map: &SourceMap, diagnostics: &[Diagnostic], unit: Option<&Unit>, options: &Options) -> String {
    let parts = &options.flags.listing;
    let Some((main, file)) = map.files().next() else { return String::new() };
    let mut lines = Vec::new();
    if !parts.omits_source {
        list_source(map, main, diagnostics, &mut lines);
    }
    if let Some(unit) = unit.filter(|_| parts.has_symbols) {
        list_items(map, unit, &mut lines);
    }
    if !parts.omits_messages {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        lines.push(String::new());
        lines.extend(diagnostics.iter().map(|diagnostic| {
            let location = map.location(diagnostic.span);
            format!("{}:{}: {}: {}", location.path.display(), location.line, diagnostic.severity, diagnostic.message)
        }));
        lines.push(format!("{} warnings in compilation group", diagnostics.len() - errors));
        lines.push(format!("{errors} errors in compilation group"));
    }
    let title = parts.title.as_deref().unwrap_or(concat!("Ferrocob ", env!("CARGO_PKG_VERSION")));
    let page_length =
        if options.arguments.tlines == 0 { usize::MAX } else { options.arguments.tlines.saturating_sub(2).max(1) };
    let page = |(index, page): (usize, &[String])| {
        let header = format!("{title:<24}{:<46} Page {:04}\n\n", file.path.display(), index + 1);
        format!("{}{}\n", if parts.omits_header { "" } else { &header }, page.join("\n"))
    };
    lines.chunks(page_length).enumerate().map(page).collect::<Vec<_>>().join("\x0c")
}

fn list_source(map: &SourceMap, id: FileId, diagnostics: &[Diagnostic], lines: &mut Vec<String>) {
    let file = map.file(id);
    let line_of = |span| Some(map.location(span)).filter(|location| location.file == id).map(|location| location.line);
    let copies: Vec<_> = map.files().filter_map(|(copy, file)| Some((line_of(file.copied_at?)?, copy))).collect();
    let messages: Vec<_> =
        diagnostics.iter().filter_map(|diagnostic| Some((line_of(diagnostic.span)?, diagnostic))).collect();
    let mark = if file.copied_at.is_some() { 'C' } else { ' ' };
    for (text, number) in String::from_utf8_lossy(&file.bytes).lines().zip(1..) {
        lines.push(format!("{number:06}{mark} {text}").trim_end().to_owned());
        for (_, diagnostic) in messages.iter().filter(|&&(line, _)| line == number) {
            lines.push(format!("{}: {}", diagnostic.severity, diagnostic.message));
        }
        for &(_, copy) in copies.iter().filter(|&&(line, _)| line == number) {
            list_source(map, copy, diagnostics, lines);
        }
    }
}

fn list_items(map: &SourceMap, unit: &Unit, lines: &mut Vec<String>) {
    lines.extend([String::new(), format!("{:<7}{:<8}{:<8}{:<20}NAME", "LINE", "OFFSET", "SIZE", "CATEGORY")]);
    for item in unit.items.values().filter(|item| !item.span.is_nowhere()) {
        let depth = std::iter::successors(item.parent, |&parent| unit.items[parent].parent).count();
        let occurs = item.occurs.as_ref().map(|occurs| format!(", OCCURS {}", occurs.greatest)).unwrap_or_default();
        let line = map.location(item.span).line;
        let category = format!("{:?}", item.category);
        let name = "  ".repeat(depth) + item.name.as_deref().unwrap_or("FILLER");
        lines.push(format!("{line:06} {:<8}{:<8}{category:<20}{name}{occurs}", item.offset, item.length));
    }
}
