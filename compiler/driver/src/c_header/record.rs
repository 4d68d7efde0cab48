//! A record as a C structure. Its members are all arrays of bytes, so C adds no padding.

use std::fmt::Write;

use ferrocob_abi::field::Attribute;
use ferrocob_sema::model::{Item, ItemId, Unit};
use ferrocob_values::Format;
use ferrocob_values::format::{ByteOrder, Encoding, Float, Numeric};

use super::name::{Namespace, identifier};

/// The most digits that a 64-bit integer always holds.
const MOST_DIGITS: u16 = 18;

/// An elementary item, and the way to it from the record.
struct Leaf<'a> {
    item: &'a Item,
    /// The members, each with whether it takes a subscript.
    path: Vec<(String, bool)>,
}

impl Leaf<'_> {
    fn name(&self) -> Option<&str> {
        self.path.last().map(|(member, _)| member.as_str())
    }
}

struct Structure<'a> {
    unit: &'a Unit,
    text: String,
    path: Vec<(String, bool)>,
    leaves: Vec<Leaf<'a>>,
}

/// The structure and its accessors. Several headers may declare the record of one copybook.
pub fn declare(unit: &Unit, record: ItemId, tag: &str) -> String {
    let item = &unit.items[record];
    let mut structure = Structure { unit, text: String::new(), path: Vec::new(), leaves: Vec::new() };
    if item.children.is_empty() || item.occurs.is_some() {
        structure.member(item, "value".to_owned(), 1);
    } else {
        structure.members(item, 1);
    }
    let Structure { text, leaves, .. } = structure;
    let is_unique = |leaf: &Leaf| leaves.iter().filter(|other| other.name() == leaf.name()).count() == 1;
    let mut names = Namespace::default();
    let accessors = leaves.iter().filter(|leaf| leaf.item.name.is_some()).filter_map(|leaf| {
        let members = leaf.path.iter().skip(if is_unique(leaf) { leaf.path.len() - 1 } else { 0 });
        let name = members.map(|(member, _)| member.trim_matches('_')).collect::<Vec<_>>().join("_");
        accessors(leaf, tag, &names.claim(name))
    });
    let guard = format!("FERROCOB_RECORD_{}", tag.to_ascii_uppercase());
    let size = extent(item);
    format!(
        "#ifndef {guard}\n#define {guard}\nstruct {tag} {{\n{text}}};\n{}#endif\n\
         extern char {tag}_has_{size}_bytes[sizeof(struct {tag}) == {size} ? 1 : -1];\n\n",
        accessors.collect::<String>()
    )
}

fn extent(item: &Item) -> usize {
    item.length * item.occurs.as_ref().map_or(1, |occurs| occurs.greatest)
}

impl<'a> Structure<'a> {
    fn line(&mut self, depth: usize, text: &str) {
        // Writing to a string cannot fail.
        _ = writeln!(self.text, "{}{text}", "    ".repeat(depth));
    }

    fn members(&mut self, group: &Item, depth: usize) {
        let children: Vec<_> = group.children.iter().map(|&child| &self.unit.items[child]).collect();
        let mut names = Namespace::default();
        let mut end = group.offset;
        for alternatives in children.chunk_by(|_, next| next.redefines) {
            self.slack(alternatives[0].offset.saturating_sub(end), &mut names, depth);
            let is_union = alternatives.len() > 1;
            if is_union {
                self.line(depth, "__extension__ union {");
            }
            for item in alternatives {
                let name = names.claim(identifier(item.name.as_deref().unwrap_or("filler")));
                self.member(item, name, depth + usize::from(is_union));
                end = end.max(item.offset + extent(item));
            }
            if is_union {
                self.line(depth, "};");
            }
        }
        self.slack((group.offset + group.length).saturating_sub(end), &mut names, depth);
    }

    fn slack(&mut self, length: usize, names: &mut Namespace, depth: usize) {
        if length > 0 {
            self.line(depth, &format!("unsigned char {}[{length}];", names.claim("slack_bytes".to_owned())));
        }
    }

    fn member(&mut self, item: &'a Item, name: String, depth: usize) {
        let table = item.occurs.as_ref().map(|occurs| format!("[{}]", occurs.greatest)).unwrap_or_default();
        self.path.push((name.clone(), item.occurs.is_some()));
        if item.children.is_empty() {
            let element = if item.format.is_numeric() { "unsigned char" } else { "char" };
            self.line(depth, &format!("{element} {name}{table}[{}];", item.length));
            self.leaves.push(Leaf { item, path: self.path.clone() });
        } else {
            self.line(depth, "struct {");
            self.members(item, depth + 1);
            self.line(depth, &format!("}} {name}{table};"));
        }
        self.path.pop();
    }
}

/// Nothing for text, and for a number that C has no type for.
fn accessors(leaf: &Leaf, tag: &str, name: &str) -> Option<String> {
    let mut place = "record->".to_owned();
    let mut subscripts = String::new();
    let mut count = 0;
    for (member, is_table) in &leaf.path {
        place += if place.ends_with('>') { "" } else { "." };
        place += member;
        if *is_table {
            count += 1;
            place += &format!("[index{count}]");
            subscripts += &format!(", size_t index{count}");
        }
    }
    let (kind, get, set) = bodies(leaf.item, &place)?;
    let unit = match leaf.item.format {
        Format::Numeric(Numeric { scale, .. }) if scale != 0 => format!("/* In units of 1e{}. */\n", -scale),
        _ => String::new(),
    };
    Some(format!(
        "\n{unit}static inline {kind} {tag}_get_{name}(const struct {tag} *record{subscripts}) {{\n    {get};\n}}\n\
         static inline void {tag}_set_{name}(struct {tag} *record{subscripts}, {kind} value) {{\n    {set};\n}}\n"
    ))
}

/// The C type of an item's value, and the statements that get and set it.
fn bodies(item: &Item, place: &str) -> Option<(&'static str, String, String)> {
    let length = item.length;
    let raw = |kind, suffix: String, length: String| {
        (kind, format!("return cob_get_{suffix}({place}{length})"), format!("cob_put_{suffix}(value, {place}{length})"))
    };
    Some(match item.format {
        Format::Float(Float::Single) => raw("float", "comp1".into(), String::new()),
        Format::Float(Float::Double) => raw("double", "comp2".into(), String::new()),
        Format::Pointer => (
            "void *",
            format!("return (void *)(size_t)cob_get_u64_comp5({place}, {length})"),
            format!("cob_put_u64_comp5((size_t)value, {place}, {length})"),
        ),
        Format::Numeric(Numeric { encoding: Encoding::Binary { order, .. }, signed, .. }) => {
            let (kind, sign) = if signed { ("cob_s64_t", 's') } else { ("cob_u64_t", 'u') };
            raw(
                kind,
                format!("{sign}64_comp{}", if order == ByteOrder::Big { 'x' } else { '5' }),
                format!(", {length}"),
            )
        }
        Format::Numeric(Numeric { digits: ..=MOST_DIGITS, .. }) => {
            let Attribute { kind, digits, flags, .. } = Attribute::of(item.format);
            let field = format!(
                "static const cob_field_attr attribute = {{{kind:#x}, {digits}, 0, {flags:#x}, NULL}};\n    \
                 cob_field field = {{{length}, (unsigned char *){place}, &attribute}};\n    "
            );
            (
                "cob_s64_t",
                format!("{field}return cob_get_llint(&field)"),
                format!("{field}cob_set_llint(&field, value)"),
            )
        }
        _ => return None,
    })
}
