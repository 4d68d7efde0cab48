//! `--emit=c-header`: what C needs to call the programs of a source, or to use the records of a copybook.

mod name;
mod record;

use std::collections::HashMap;
use std::path::Path;

use ferrocob_abi::program::symbol;
use ferrocob_sema::model::{Category, EntryPoint, Item, ItemId, Program, ProgramKind, Residence, Scalar, Unit};
use ferrocob_source::{SourceOptions, preprocessed_text};
use ferrocob_values::Format;
use ferrocob_values::format::{ByteOrder, Encoding, Float, Numeric};

use name::{Namespace, identifier};

/// The program that is made up around a copybook.
const HOLDER: &str = "ferrocob-copybook";

/// If the source is a copybook of data descriptions: a program that has those in its LINKAGE SECTION.
pub fn program_around(path: &Path, bytes: &[u8], options: &SourceOptions) -> Option<Vec<u8>> {
    let text = String::from_utf8_lossy(&preprocessed_text(path, bytes.to_vec(), options).0).into_owned();
    let words =
        text.lines().filter(|line| !line.trim_start().starts_with(['#', '>', '*'])).flat_map(str::split_whitespace);
    let level = words.map(|word| word.parse::<u8>().ok()).next()??;
    let stem = path.file_stem()?.to_string_lossy().replace(|character: char| !character.is_alphanumeric(), "-");
    let record = if (2..=49).contains(&level) { format!("01 {stem}.") } else { String::new() };
    let indent = " ".repeat(7);
    let lines =
        [">>SOURCE FORMAT FREE", &format!("PROGRAM-ID. {HOLDER}. DATA DIVISION. LINKAGE SECTION. {record}"), &text];
    Some(format!("{indent}{}\n", lines.join("\n")).into_bytes())
}

pub fn header(unit: &Unit, source: &Path) -> String {
    let mut records = String::new();
    let mut prototypes = String::new();
    let mut names = Namespace::default();
    let mut tags = HashMap::new();
    let is_callable = |program: &Program| program.parent.is_none() && program.kind != ProgramKind::Function;
    for (id, program) in unit.programs.iter().filter(|(_, program)| is_callable(program)) {
        let areas =
            unit.areas.values().filter(|area| area.owner == id && matches!(area.residence, Residence::Based { .. }));
        for &record in areas.flat_map(|area| &area.records) {
            let item = &unit.items[record];
            if let Some(name) = item.name.as_deref().filter(|_| item.any.is_none() && item.length > 0) {
                let tag = names.claim(identifier(name));
                records += &record::declare(unit, record, &tag);
                tags.insert(record, tag);
            }
        }
        if program.name != HOLDER {
            prototypes.extend(program.entries.iter().map(|entry| prototype(unit, program, entry, &tags)));
        }
    }
    let name = source.file_name().unwrap_or_default().to_string_lossy();
    format!(
        "/* Made of {name} by `cobc --emit=c-header`. Subscripts count from 0. */\n\n\
         #include <libcob.h>\n\n#ifdef __cplusplus\nextern \"C\" {{\n#endif\n\n\
         {records}{prototypes}\n#ifdef __cplusplus\n}}\n#endif\n"
    )
}

fn prototype(unit: &Unit, program: &Program, entry: &EntryPoint, tags: &HashMap<ItemId, String>) -> String {
    let mut names = Namespace::default();
    let parameters = entry.parameters.iter().map(|parameter| {
        let item = &unit.items[parameter.item];
        let kind = match (parameter.by_value, native_type(item), tags.get(&parameter.item)) {
            (Some(scalar), ..) => scalar_type(scalar),
            (None, Some(native), _) => native + "*",
            (None, None, Some(tag)) => format!("struct {tag} *"),
            (None, None, None) => "void *".to_owned(),
        };
        kind + &names.claim(identifier(item.name.as_deref().unwrap_or("any")))
    });
    let parameters = Some(parameters.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty());
    let is_pointer =
        |item: ItemId| matches!(unit.items[item].category, Category::DataPointer | Category::ProgramPointer);
    let result = if program.returning.is_some_and(is_pointer) { "void *" } else { "int " };
    format!("{result}{}({});\n", symbol(&entry.name), parameters.as_deref().unwrap_or("void"))
}

/// The C type that has the very bytes of an elementary record.
fn native_type(item: &Item) -> Option<String> {
    Some(scalar_type(match item.format {
        _ if item.occurs.is_some() => return None,
        Format::Alphanumeric { .. } => return Some("char ".to_owned()),
        Format::Numeric(Numeric { encoding: Encoding::Binary { order: ByteOrder::Little, .. }, signed, .. })
            if item.length.is_power_of_two() =>
        {
            Scalar::Integer { bytes: item.length as u8, signed }
        }
        Format::Float(Float::Single) => Scalar::Float,
        Format::Float(Float::Double) => Scalar::Double,
        Format::Pointer => Scalar::Pointer,
        _ => return None,
    }))
}

/// Ready for a name to follow.
fn scalar_type(scalar: Scalar) -> String {
    match scalar {
        Scalar::Integer { bytes, signed } => format!("cob_{}{}_t ", if signed { 's' } else { 'u' }, 8 * bytes),
        Scalar::Float => "float ".to_owned(),
        Scalar::Double => "double ".to_owned(),
        Scalar::Pointer => "void *".to_owned(),
    }
}
