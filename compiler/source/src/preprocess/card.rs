//! IBM's CBL and PROCESS cards, which give compiler options ahead of a program.

use ferrocob_ebcdic::CodePage;

use super::context::Context;
use super::switch::SwitchKind;
use crate::message::{DirectiveMessage, TextMessage};
use crate::{Diagnostic, Format, Span, Warning};

/// The options that decide no result here, with or without NO and with any suboptions: those of listings, of messages,
/// of the object code, and of how z/OS stores and links it.
const WITHOUT_EFFECT: &str = "ADATA ADV AFP ARCH AWO BLOCK0 BUF BUFSIZE C COMPILE COPYLOC COPYRIGHT CPLC CPYR D DATA DBCS \
    DECK DIAGTRUNC DLL DTR DU DUMP DWARF DYN DYNAM EX EXIT EXP EXPORTALL F FASTSRT FLAG FLAGSTD FSRT HGPR IC INITCHECK \
    INL INLINE LANG LANGUAGE LC LIB LINECOUNT LIST LP MAP MAXPCF MD MDECK NAME NUM NUMBER OBJ OBJECT OFF OFFSET OPT \
    OPTIMIZE OUT OUTDD PARMCHECK PC QUA QUALIFY RENT RMODE RULES S SEQ SEQUENCE SERV SERVICE SIZE SO SOURCE SPACE SQL \
    SQLC SQLCCSID STGOPT SUPP SUPPRESS SZ TERM TERMINAL TEST THREAD TUNE VBREF VS VSAMOPENFS WD WORD X XREF YEARWINDOW YW";

impl Context<'_> {
    /// Applies the cards that start a source, and blanks them. `origin` is the source map's offset of the first byte.
    pub(super) fn take_cards(&mut self, bytes: &mut [u8], origin: u32) {
        let is_free = self.out.dialect.format == Format::Free;
        let mut start = origin;
        for line in bytes.split_mut(|&byte| byte == b'\n') {
            let span = Span { start, end: start + line.trim_ascii_end().len() as u32 };
            start += line.len() as u32 + 1;
            let has_label = !is_free && (73..=80).contains(&line.trim_ascii_end().len());
            let card = &line[..if has_label { 72 } else { line.len() }];
            let is_numbered = card.get(..6).is_some_and(|sequence| sequence[0].is_ascii_digit());
            let text = String::from_utf8_lossy(&card[if is_numbered { 6 } else { 0 }..]).trim().to_ascii_uppercase();
            let (word, options) = text.split_once(char::is_whitespace).unwrap_or((&text, ""));
            match word {
                "CBL" | "PROCESS" => {
                    split(options).iter().for_each(|option| self.card_option(option, span));
                    line.fill(b' ');
                }
                _ if line.starts_with(b"//")
                    && options.trim_start().starts_with(['J', 'E'])
                    && !options.contains('.') =>
                {
                    self.error(span, TextMessage::JobControl);
                    return bytes.fill(b' ');
                }
                _ if word.is_empty() || word.starts_with(['*', '/', '>', '$', '#']) || card.get(6) == Some(&b'*') => {}
                _ => return,
            }
        }
    }

    fn card_option(&mut self, option: &str, span: Span) {
        let (name, rest) = option.split_once('(').unwrap_or((option, ""));
        let values = split(rest.strip_suffix(')').unwrap_or(rest));
        let value = values.first().map_or("", String::as_str);
        let has = |wanted: &str| values.iter().any(|value| value == wanted);
        let mut set = |option: &str, value: &str| self.out.dialect.set(option, value).is_ok();
        let is_built = match (name, value) {
            ("APOST", _) => set("single-quote", "yes"),
            ("QUOTE" | "Q", _) => set("single-quote", "no"),
            ("TRUNC", "STD") => set("binary-truncate", "yes"),
            ("TRUNC", "BIN" | "OPT") | ("NOTRUNC", _) => set("binary-truncate", "no"),
            ("NUMPROC", "PFD") => set("hostsign", "no"),
            ("NUMPROC", "NOPFD" | "MIG") => set("hostsign", "yes"),
            ("INTDATE", "ANSI" | "LILIAN") => set("lilian-dates", if has("ANSI") { "no" } else { "yes" }),
            ("XMLPARSE" | "XP", "XMLSS" | "X") => set("xml-parse-xmlss", "yes"),
            ("XMLPARSE" | "XP", "COMPAT" | "C") => set("xml-parse-xmlss", "no"),
            ("PGMNAME" | "PGMN", "LONGMIXED" | "LM" | "MIXED" | "M") => set("fold-call", "none"),
            ("PGMNAME" | "PGMN", "COMPAT" | "CO" | "LONGUPPER" | "LU" | "UPPER" | "U") => set("fold-call", "upper"),
            ("CODEPAGE" | "CP", _) => match CodePage::named(value) {
                Some(page) if page.native_bytes().is_some() => set("ebcdic-table", value),
                Some(page) if !page.is_ebcdic() && page != CodePage::Utf16 => set("code-page", value),
                _ => false,
            },
            ("ARITH" | "AR", "EXTEND" | "E") => {
                let digits = &mut self.out.dialect.numeric_literal_length;
                *digits = (*digits).max(31);
                true
            }
            ("SSRANGE" | "SSR" | "NOSSRANGE" | "NOSSR", _) => {
                // With MSG the program goes on as if there were no check.
                let on = !name.starts_with("NO") && !has("MSG");
                for exception in ["EC-BOUND-SUBSCRIPT", "EC-BOUND-REF-MOD", "EC-BOUND-ODO"] {
                    self.switch(span, SwitchKind::Checking { exception: exception.into(), on });
                }
                self.switch(span, SwitchKind::ZeroLengthReferences(has("ZLEN")));
                true
            }
            ("NUMCHECK" | "NC" | "NONUMCHECK" | "NONC" | "ZONECHECK" | "ZC" | "NOZONECHECK" | "NOZC", _) => {
                self.switch(span, SwitchKind::Checking { exception: "EC-DATA-INCOMPATIBLE".into(), on: has("ABD") });
                true
            }
            ("ARITH" | "AR", "COMPAT" | "C")
            | ("NSYMBOL" | "NS", "NATIONAL" | "NAT")
            | ("DISPSIGN" | "DS", "COMPAT" | "C")
            | ("ZONEDATA" | "ZD", "PFD")
            | ("VLR", "STANDARD" | "S")
            | ("CURRENCY" | "CURR", "'$'" | "\"$\"")
            | ("ZWB" | "NOCICS" | "NOSQLIMS" | "NOCURRENCY" | "NOCURR" | "NODATEPROC" | "NODP" | "NOINITIAL", _)
            | ("NOINVDATA" | "NOINVD" | "NODEFINE" | "NODEF" | "NOCMPR2", _) => true,
            (
                "TRUNC" | "NUMPROC" | "INTDATE" | "XMLPARSE" | "XP" | "PGMNAME" | "PGMN" | "ARITH" | "AR" | "NSYMBOL",
                _,
            )
            | ("NS" | "DISPSIGN" | "DS" | "ZONEDATA" | "ZD" | "VLR" | "CURRENCY" | "CURR" | "NOZWB" | "CICS", _)
            | ("SQLIMS" | "DATEPROC" | "DP" | "INITIAL" | "INVDATA" | "INVD" | "DEFINE" | "DEF" | "CMPR2", _) => false,
            _ => {
                let is_named = |known| name == known || name.strip_prefix("NO") == Some(known);
                if !WITHOUT_EFFECT.split_ascii_whitespace().any(is_named) {
                    self.warn(Warning::Others, span, DirectiveMessage::UnknownOption { option: option.to_owned() });
                }
                true
            }
        };
        if !is_built {
            let message = DirectiveMessage::UnsupportedOption { option: option.to_owned() };
            self.out.diagnostics.push(Diagnostic::unsupported(span, message));
        }
    }
}

/// Cuts at the commas and spaces that are outside parentheses.
fn split(text: &str) -> Vec<String> {
    let mut options: Vec<String> = Vec::new();
    let mut depth = 0usize;
    let mut is_between = true;
    for character in text.chars() {
        if depth == 0 && matches!(character, ',' | ';' | '.' | ' ' | '\t') {
            is_between = true;
            continue;
        }
        match options.last_mut() {
            Some(option) if !is_between || character == '(' => option.push(character),
            _ => options.push(character.into()),
        }
        is_between = false;
        depth = (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
    }
    options
}
