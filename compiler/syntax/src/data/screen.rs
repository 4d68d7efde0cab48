//! The SCREEN SECTION, and the attributes that it shares with ACCEPT and DISPLAY.

use ferrocob_source::ScreenRules;

use super::entry::{common_clause, entry};
use crate::ast::*;
use crate::expression::{identifier, operand, signed_number};
use crate::message::{DivisionMessage, Unsupported};
use crate::parser::{Rule, lookahead, name, one_of, rule, seq, starts_screen_attribute, unsupported_until, words};

/// An operand that is not the next attribute.
fn value() -> Rule<Expression> {
    lookahead(|state, at| !starts_screen_attribute(state, at)) >> operand()
}

rule! {
    pub(super) fn screen_entry() -> DataEntry {
        let control = words("OBJECT|LABEL|ENTRY-FIELD|PUSH-BUTTON|CHECK-BOX|RADIO-BUTTON|SCROLL-BAR|LIST-BOX|COMBO-BOX|FRAME|BAR|BITMAP|TREE-VIEW|WEB-BROWSER|STATUS-BAR|DATE-ENTRY");
        let clause = common_clause()
            | ("FROM" >> operand()).map(Clause::From)
            | ("TO" >> identifier()).map(Clause::To)
            | ("USING" >> identifier()).map(Clause::Using)
            | screen_attribute().map(Clause::Screen)
            | (control >> unsupported_until(Unsupported::GraphicalControl, |state, at| state.keyword(at) == ".")).to(Clause::Unsupported)
            | value().validate(|low, span, state| {
                if state.dialect.screen_section_rules == ScreenRules::Standard {
                    state.tolerate(span, DivisionMessage::MissingValueKeyword);
                }
                Clause::Value(vec![ValueRange { low, high: None }])
            });
        entry("a screen description", lookahead(|state, at| !starts_screen_attribute(state, at)) >> name(), clause)
    }

    pub(crate) fn screen_attribute() -> ScreenAttribute {
        let valued = |phrase: &'static str, make: fn(Expression) -> ScreenAttribute| (phrase >> operand()).map(make);
        let direction = one_of(&[("SCROLL DOWN", false), ("SCROLL UP?", true)]);
        ("LINE NUMBER? IS?" >> screen_position()).map(ScreenAttribute::Line)
            | ("COLUMN|COL|POSITION|POS NUMBER? IS?" >> screen_position()).map(ScreenAttribute::Column)
            | screen_flag().map(ScreenAttribute::Flag)
            | valued("FOREGROUND-COLOR IS|=?", ScreenAttribute::Foreground)
            | valued("BACKGROUND-COLOR IS|=?", ScreenAttribute::Background)
            | valued("COLOR IS|=?", ScreenAttribute::Color)
            | valued("CONTROL? KEY IN|IS?", ScreenAttribute::Key)
            | valued("CONTROL IS?", ScreenAttribute::Control)
            | valued("PROTECTED? SIZE IS|=?", ScreenAttribute::Size)
            | valued("TIME-OUT AFTER?", ScreenAttribute::Timeout)
            | valued("BEFORE? TIME", ScreenAttribute::Timeout)
            | valued("CURSOR IS?", ScreenAttribute::Cursor)
            | ("PROMPT" >> ("CHARACTER? IS?" >> value()).opt()).map(ScreenAttribute::Prompt)
            | seq((direction, ("BY?" >> value() << "LINE|LINES?").opt())).map(|(is_up, lines)| ScreenAttribute::Scroll { is_up, lines })
    }

    pub(crate) fn screen_flag() -> ScreenFlag {
        one_of(&[
            ("AUTO", ScreenFlag::Auto),
            ("TAB", ScreenFlag::Tab),
            ("BELL", ScreenFlag::Bell),
            ("NO BELL", ScreenFlag::NoBell),
            ("BLINK", ScreenFlag::Blink),
            ("HIGHLIGHT", ScreenFlag::Highlight),
            ("LOWLIGHT", ScreenFlag::Lowlight),
            ("STANDARD|BACKGROUND-HIGH|BACKGROUND-LOW|BACKGROUND-STANDARD|PROTECTED !SIZE", ScreenFlag::Standard),
            ("REVERSE-VIDEO|REVERSE|REVERSED", ScreenFlag::Reverse),
            ("UNDERLINE", ScreenFlag::Underline),
            ("OVERLINE", ScreenFlag::Overline),
            ("LEFTLINE", ScreenFlag::Leftline),
("RIGHTLINE", ScreenFlag::Rightline),
            ("GRID", ScreenFlag::Grid),
            ("SECURE", ScreenFlag::Secure),
            ("NO-ECHO|OFF", ScreenFlag::NoEcho),
            ("NO ECHO", ScreenFlag::NoEcho),
            ("REQUIRED", ScreenFlag::Required),
            ("FULL", ScreenFlag::Full),
            ("UPPER", ScreenFlag::Upper),
            ("LOWER", ScreenFlag::Lower),
            ("UPDATE|DEFAULT", ScreenFlag::Update),
            ("NO UPDATE|DEFAULT", ScreenFlag::NoUpdate),
            ("CONVERSION|ECHO", ScreenFlag::Convert),
            ("INITIAL", ScreenFlag::Initial),
            ("BLANK LINE", ScreenFlag::BlankLine),
            ("BLANK SCREEN", ScreenFlag::BlankScreen),
            ("ERASE EOL", ScreenFlag::EraseLine),
            ("ERASE TO? END OF? LINE", ScreenFlag::EraseLine),
            ("ERASE LINE", ScreenFlag::EraseLine),
            ("ERASE EOS", ScreenFlag::EraseScreen),
            ("ERASE TO? END OF? SCREEN", ScreenFlag::EraseScreen),
            ("ERASE SCREEN", ScreenFlag::EraseScreen),
            ("ERASE", ScreenFlag::BlankScreen),
            ("MODE IS? BLOCK", ScreenFlag::ModeIsBlock),
            ("LEFT-JUSTIFY", ScreenFlag::LeftJustify),
            ("RIGHT-JUSTIFY", ScreenFlag::RightJustify),
            ("SPACE-FILL", ScreenFlag::SpaceFill),
            ("ZERO-FILL", ScreenFlag::ZeroFill),
            ("TRAILING-SIGN", ScreenFlag::TrailingSign),
        ])
    }
}

fn screen_position() -> Rule<ScreenPosition> {
    let signed = signed_number().map(|(operator, amount)| match operator {
        Operator::Subtract => ScreenPosition::Minus(amount),
        _ => ScreenPosition::Plus(amount),
    });
    signed
        | ("PLUS|+" >> value()).map(ScreenPosition::Plus)
        | ("MINUS|-" >> value()).map(ScreenPosition::Minus)
        | lookahead(|state, at| !starts_screen_attribute(state, at))
            >> crate::expression::expression().map(ScreenPosition::Absolute)
        | words("PLUS?").to(ScreenPosition::Next)
}
