//! Options that are not built. Each is refused only if the source has something that it would decide, since any other
//! source gives the same results with the option as without it.

use crate::message::DirectiveMessage;
use crate::program_text::ProgramText;
use crate::{Diagnostic, Dialect, Span, TextKind, Token, TokenKind, lex};

/// An option of a CBL card or of `$SET` that is not built.
pub(super) struct Refusal {
    /// With its value, as the message names it.
    pub option: String,
    pub span: Span,
    pub decides: Construct,
}

/// What an option decides.
#[derive(Clone, Copy)]
pub(super) enum Construct {
    Anything,
    /// A file that has an FD entry.
    File,
    Comp6,
    /// A national literal, or N in a PICTURE.
    NationalSymbol,
    /// Any national item or value.
    NationalData,
    /// A currency symbol in a PICTURE, or a function that looks for the currency sign.
    Currency,
    DisplayStatement,
}

/// The errors for the options that matter to the complete text.
pub(super) fn refuse(refusals: Vec<Refusal>, text: &ProgramText, dialect: &Dialect) -> Vec<Diagnostic> {
    if refusals.is_empty() {
        return Vec::new();
    }
    // Mistakes in the tokens are reported when the text is lexed for the parser.
    let tokens = lex::tokens(text, dialect, &mut Vec::new());
    refusals
        .into_iter()
        .filter(|refusal| refusal.decides.is_in(&tokens))
        .map(|Refusal { option, span, .. }| {
            Diagnostic::unsupported(span, DirectiveMessage::UnsupportedOption { option })
        })
        .collect()
}

impl Construct {
    fn is_in(self, tokens: &[Token]) -> bool {
        match self {
            Construct::Anything => true,
            Construct::File => has_word(tokens, &["FD"]),
            Construct::Comp6 => has_word(tokens, &["COMP-6", "COMPUTATIONAL-6"]),
            Construct::NationalSymbol => {
                has_picture_symbol(tokens, |symbol| symbol == 'N')
                    || tokens
                        .iter()
                        .any(|token| matches!(&token.kind, TokenKind::Text(text) if text.kind == TextKind::National))
            }
            Construct::NationalData => {
                Construct::NationalSymbol.is_in(tokens)
                    || has_word(tokens, &["NATIONAL", "NATIONAL-OF", "CHAR-NATIONAL"])
            }
            Construct::Currency => {
                has_picture_symbol(tokens, |symbol| !"ABCDEGNPRSUVXZ019+-,.*/".contains(symbol))
                    || has_word(tokens, &["NUMVAL-C", "TEST-NUMVAL-C"])
            }
            // In an entry that starts with a level number, DISPLAY is a usage.
            Construct::DisplayStatement => tokens
                .split(|token| token.kind == TokenKind::Symbol("."))
                .filter(|sentence| !matches!(sentence, [Token { kind: TokenKind::Number(_), .. }, ..]))
                .any(|sentence| has_word(sentence, &["DISPLAY", "EXHIBIT"])),
        }
    }
}

fn has_word(tokens: &[Token], words: &[&str]) -> bool {
    tokens.iter().any(|token| match &token.kind {
        TokenKind::Word(word) => words.contains(&&*word.keyword) || words.contains(&&*word.upper),
        _ => false,
    })
}

/// The test is given each symbol in upper case. A count in parentheses, which may be a name, has no symbols.
fn has_picture_symbol(tokens: &[Token], test: fn(char) -> bool) -> bool {
    tokens.iter().any(|token| match &token.kind {
        TokenKind::Picture(picture) => {
            let outside_parentheses = picture.split(['(', ')']).step_by(2);
            outside_parentheses.flat_map(str::chars).any(|symbol| test(symbol.to_ascii_uppercase()))
        }
        _ => false,
    })
}
