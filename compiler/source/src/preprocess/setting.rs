//! What `$SET` has said, which `$IF ... SET` can ask about.

use super::operands::Operand;

/// A directive as it was written.
pub(super) struct Setting {
    pub is_on: bool,
    pub parameter: Option<String>,
}

/// The name of a directive without NO and hyphens, and whether it turns the directive on.
pub(super) fn stem(directive: &Operand) -> (String, bool) {
    let name = directive.text.replace('-', "");
    name.strip_prefix("NO").map(|stem| (stem.to_owned(), false)).unwrap_or((name, true))
}
