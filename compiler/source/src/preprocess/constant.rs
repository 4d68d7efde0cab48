//! The names that directives and the command line give a value.

use super::scan::is_word_byte;
use super::value::Value;
use crate::message::DirectiveMessage;
use crate::{Diagnostic, Span};

/// A name given a value by `-D`, `>>DEFINE` or `$SET CONSTANT`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: String,
    /// An empty text for `-D NAME`.
    pub value: Value,
    /// Whether programs may use the name as they would a level 78 item.
    pub is_visible: bool,
    pub span: Span,
}

pub(super) fn predefine(defines: &[String], errors: &mut Vec<Diagnostic>) -> Vec<Constant> {
    let mut constants: Vec<Constant> = Vec::new();
    for define in defines {
        let (name, value) = define.split_once('=').unwrap_or((define, ""));
        let name = name.to_ascii_uppercase();
        if name.is_empty() || !name.bytes().all(is_word_byte) {
            errors.push(Diagnostic::error(Span::default(), DirectiveMessage::InvalidDefine { define: define.clone() }));
        }
        constants.retain(|constant| constant.name != name);
        constants.push(Constant { name, value: Value::given(value), is_visible: false, span: Span::default() });
    }
    constants
}
