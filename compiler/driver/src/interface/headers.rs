//! `--include`: the C compiler checks the statically linked CALLs against the declarations in headers.

use std::path::Path;

use ferrocob_sema::model::{Action, Argument, Callee, Expression, Literal, Scalar, Unit, walk};
use ferrocob_source::SourceMap;

/// A C file that makes the same calls. A function that no header declares is let through.
pub fn header_probe(unit: &Unit, map: &SourceMap, headers: &[String], linked: &[String], links_all: bool) -> String {
    let mut text = String::from("#include <libcob.h>\n");
    for header in headers {
        let from_here = std::fs::canonicalize(header).unwrap_or_else(|_| Path::new(header).to_owned());
        text +=
            &if header.starts_with('<') { format!("#include {header}\n") } else { format!("#include {from_here:?}\n") };
    }
    text += "#pragma GCC diagnostic ignored \"-Wimplicit-function-declaration\"\n";
    text += "void probe(void *address, long integer, double floating) {\n";
    for paragraph in unit.programs.values().flat_map(|program| &program.paragraphs) {
        walk(&paragraph.statements, &mut |statement| {
            let Action::Call(call) = &statement.action else { return };
            let name = match &call.callee {
                Callee::Static(name) => name,
                Callee::Named(Expression::Literal(Literal::Text(name)))
                    if links_all || linked.iter().any(|linked| linked.as_bytes() == &name[..]) =>
                {
                    name
                }
                _ => return,
            };
            let is_identifier = name.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            if !is_identifier || name.first().is_none_or(u8::is_ascii_digit) {
                return;
            }
            let arguments = call.arguments.iter().map(|argument| match argument {
                Argument::Value(_, Scalar::Integer { .. }) => "integer",
                Argument::Value(_, Scalar::Float | Scalar::Double) => "floating",
                _ => "address",
            });
            let place = map.location(statement.span);
            let arguments = arguments.collect::<Vec<_>>().join(", ");
            text += &format!("#line {} {:?}\n{}({arguments});\n", place.line, place.path, name.escape_ascii());
        });
    }
    text + "}\n"
}
