//! The inside of `EXEC SQL ... END-EXEC`, which becomes one token.

use crate::program_text::{Piece, PieceKind, ProgramText};
use crate::{SqlToken, SqlTokenKind};

pub(super) fn tokens(text: &ProgramText, pieces: &[Piece]) -> Vec<SqlToken> {
    let mut tokens: Vec<SqlToken> = Vec::new();
    for piece in pieces {
        let bytes = text.bytes(piece);
        let kind = match piece.kind {
            PieceKind::Word if bytes != b"-" => SqlTokenKind::Word,
            PieceKind::Symbol if matches!(bytes, b"#" | b"$" | b"@") => SqlTokenKind::Word,
            PieceKind::Literal => SqlTokenKind::Literal,
            _ => SqlTokenKind::Symbol,
        };
        let continues = |last: &SqlToken| match kind {
            SqlTokenKind::Word => last.kind == kind,
            _ => bytes == b":" && last.bytes == b":",
        };
        match tokens.last_mut().filter(|last| !piece.follows_space && continues(last)) {
            Some(last) => {
                last.bytes.extend_from_slice(bytes);
                last.span = last.span.to(piece.span);
            }
            None => tokens.push(SqlToken {
                kind,
                bytes: bytes.to_vec(),
                span: piece.span,
                follows_space: piece.follows_space,
            }),
        }
    }
    tokens
}
