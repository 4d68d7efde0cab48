//! The attributes of a field, from the clauses of a screen item or the phrases of a statement.

use std::mem::discriminant;

use ferrocob_abi::screen::{Part, flag};
use ferrocob_source::{Span, Warning};
use ferrocob_syntax::ast::{self, ScreenAttribute, ScreenFlag, ScreenPosition, Spanned};

use crate::context::known_integer;
use crate::emitter::Emitter;
use crate::message::ScreenMessage;
use crate::model::{Action, Category, Expression, Handlers, Literal, Reference, Service};
use crate::operand::OperandChecker;

pub const INTENSITY: u64 = flag::HIGHLIGHT | flag::LOWLIGHT;
/// What a group passes on to its items.
const INHERITED_FLAGS: u64 = flag::HIGHLIGHT
    | flag::LOWLIGHT
    | flag::BLINK
    | flag::REVERSE
    | flag::UNDERLINE
    | flag::OVERLINE
    | flag::AUTO
    | flag::SECURE
    | flag::NO_ECHO
    | flag::REQUIRED
    | flag::FULL
    | flag::UPPER
    | flag::LOWER;
const INHERITED_PARTS: [Part; 5] = [Part::Foreground, Part::Background, Part::Color, Part::Control, Part::Prompt];

const OPPOSITES: [(ScreenFlag, ScreenFlag); 8] = [
    (ScreenFlag::Auto, ScreenFlag::Tab),
    (ScreenFlag::Bell, ScreenFlag::NoBell),
    (ScreenFlag::BlankLine, ScreenFlag::BlankScreen),
    (ScreenFlag::EraseLine, ScreenFlag::EraseScreen),
    (ScreenFlag::Highlight, ScreenFlag::Lowlight),
    (ScreenFlag::LeftJustify, ScreenFlag::RightJustify),
    (ScreenFlag::Update, ScreenFlag::NoUpdate),
    (ScreenFlag::Upper, ScreenFlag::Lower),
];

#[derive(Clone, Default)]
pub struct Appearance {
    pub flags: u64,
    parts: [Option<Expression>; Part::COUNT],
    pub written: Vec<ScreenFlag>,
    /// These three are for ACCEPT.
    pub timeout: Option<Expression>,
    pub cursor: Option<Reference>,
    pub key: Option<Reference>,
}

impl Appearance {
    pub fn set(&mut self, part: Part, value: Option<Expression>) {
        self.parts[part as usize] = value;
    }

    pub fn has(&self, part: Part) -> bool {
        self.parts[part as usize].is_some()
    }

    pub fn has_position(&self) -> bool {
        [Part::Line, Part::Column, Part::At].into_iter().any(|part| self.has(part))
    }

    /// Whether it does something even where there is nothing to show.
    pub fn acts(&self) -> bool {
        self.has_position() || self.has(Part::Size) || self.flags & !INHERITED_FLAGS != 0
    }

    pub fn within(mut self, group: &Appearance) -> Appearance {
        self.flags |= group.flags & INHERITED_FLAGS & !(if self.flags & INTENSITY != 0 { INTENSITY } else { 0 });
        for index in INHERITED_PARTS.map(|part| part as usize) {
            self.parts[index] = self.parts[index].take().or_else(|| group.parts[index].clone());
        }
        self
    }
}

pub fn bits(written: ScreenFlag) -> u64 {
    use ScreenFlag::*;
    match written {
        Auto => flag::AUTO,
        Bell => flag::BELL,
        Blink => flag::BLINK,
        Highlight => flag::HIGHLIGHT,
        Lowlight => flag::LOWLIGHT,
        Reverse => flag::REVERSE,
        Underline => flag::UNDERLINE,
        Overline => flag::OVERLINE,
        Secure => flag::SECURE,
        NoEcho => flag::NO_ECHO,
        Required => flag::REQUIRED,
        Full => flag::FULL,
        Upper => flag::UPPER,
        Lower => flag::LOWER,
        Update => flag::UPDATE,
        Initial => flag::INITIAL,
        BlankLine => flag::BLANK_LINE,
        BlankScreen => flag::BLANK_SCREEN,
        EraseLine => flag::ERASE_LINE,
        EraseScreen => flag::ERASE_SCREEN,
        LeftJustify => flag::LEFT_JUSTIFY,
        RightJustify => flag::RIGHT_JUSTIFY,
        ZeroFill => flag::ZERO_FILL,
        // These ask for what happens anyway, or for a line that a terminal cannot draw.
        Tab | NoBell | Standard | NoUpdate | Convert | ModeIsBlock | FromCrt | SpaceFill | TrailingSign | Leftline
        | Rightline | Grid => 0,
    }
}

fn repeats(earlier: &ScreenAttribute, later: &ScreenAttribute) -> bool {
    match (earlier, later) {
        (ScreenAttribute::Flag(earlier), ScreenAttribute::Flag(later)) => {
            earlier == later && *later != ScreenFlag::Standard
        }
        _ => discriminant(earlier) == discriminant(later),
    }
}

fn contradicts(earlier: &ScreenAttribute, later: &ScreenAttribute) -> bool {
    use ScreenAttribute::{At, Column, Flag, Line};
    match (earlier, later) {
        (&Flag(one), &Flag(other)) => OPPOSITES.contains(&(one, other)) || OPPOSITES.contains(&(other, one)),
        (At(_), Line(_) | Column(_)) | (Line(_) | Column(_), At(_)) => true,
        _ => false,
    }
}

pub fn appearance(checker: &mut OperandChecker, attributes: &[Spanned<ScreenAttribute>]) -> Appearance {
    let mut appearance = Appearance::default();
    for (position, attribute) in attributes.iter().enumerate() {
        let follows = |test: fn(_, _) -> bool| {
            attributes[..position].iter().any(|earlier| test(&earlier.value, &attribute.value))
        };
        if follows(repeats) {
            checker.tolerate(attribute.span, ScreenMessage::RepeatedAttribute);
        } else if follows(contradicts) {
            checker.tolerate(attribute.span, ScreenMessage::ContradictoryAttribute);
        }
        apply_attribute(checker, &mut appearance, &attribute.value, attribute.span);
    }
    appearance
}

fn apply_attribute(checker: &mut OperandChecker, appearance: &mut Appearance, attribute: &ScreenAttribute, span: Span) {
    let Appearance { flags, .. } = appearance;
    let (part, value) = match attribute {
        ScreenAttribute::Line(position) => {
            (Part::Line, coordinate(checker, position, flags, [flag::LINE_PLUS, flag::LINE_MINUS]))
        }
        ScreenAttribute::Column(position) => {
            (Part::Column, coordinate(checker, position, flags, [flag::COLUMN_PLUS, flag::COLUMN_MINUS]))
        }
        ScreenAttribute::At(both) => (Part::At, line_and_column(checker, both)),
        ScreenAttribute::Foreground(colour) => (Part::Foreground, checker.integer(colour)),
        ScreenAttribute::Background(colour) => (Part::Background, checker.integer(colour)),
        ScreenAttribute::Color(sum) => (Part::Color, checker.integer(sum)),
        ScreenAttribute::Control(words) => (Part::Control, checker.value(words)),
        ScreenAttribute::Size(size) => (Part::Size, checker.integer(size)),
        ScreenAttribute::Prompt(character) => {
            (Part::Prompt, character.as_ref().map_or(Some(Expression::text("_")), |character| checker.value(character)))
        }
        ScreenAttribute::Scroll { is_up, lines } => {
            *flags |= if *is_up { flag::SCROLL_UP } else { flag::SCROLL_DOWN };
            (Part::Scroll, lines.as_ref().and_then(|lines| checker.integer(lines)))
        }
        ScreenAttribute::Timeout(time) => return appearance.timeout = checker.integer(time),
        ScreenAttribute::Cursor(item) => return appearance.cursor = checker.target(item),
        ScreenAttribute::Key(item) => return appearance.key = checker.target(item),
        ScreenAttribute::Flag(written) => {
            if matches!(written, ScreenFlag::Leftline | ScreenFlag::Rightline | ScreenFlag::Grid) {
                checker.warn(Warning::Pending, span, ScreenMessage::AttributeNotShown);
            }
            let is_secure = *written == ScreenFlag::NoEcho && checker.dialect.no_echo_means_secure;
            *flags |= if is_secure { flag::SECURE } else { bits(*written) };
            return appearance.written.push(*written);
        }
    };
    appearance.set(part, value);
}

fn coordinate(
    checker: &mut OperandChecker,
    position: &ScreenPosition,
    flags: &mut u64,
    [plus, minus]: [u64; 2],
) -> Option<Expression> {
    let (bit, amount) = match position {
        ScreenPosition::Absolute(amount) => (0, Some(amount)),
        ScreenPosition::Plus(amount) => (plus, Some(amount)),
        ScreenPosition::Minus(amount) => (minus, Some(amount)),
        ScreenPosition::Next => (plus, None),
    };
    *flags |= bit;
    let Some(written) = amount else { return Some(Expression::integer(1)) };
    let value = checker.integer(written)?;
    if bit == 0 && known_integer(&value) == Some(0) {
        checker.uses(ferrocob_source::Feature::AcceptDisplayExtensions, written.span);
    }
    Some(value)
}

fn line_and_column(checker: &mut OperandChecker, written: &ast::Expression) -> Option<Expression> {
    let value = checker.value(written)?;
    let fits = match (&value, checker.category(&value)) {
        (Expression::Literal(Literal::Number { digits, .. }), _) => matches!(digits, 3..=6),
        (Expression::Data(reference), Some(Category::Numeric)) => match checker.item(reference.item).format {
            ferrocob_values::Format::Numeric(numeric) => {
                matches!(numeric.digits, 4 | 6) || numeric.is_limited_by_storage()
            }
            _ => false,
        },
        (Expression::Data(_), Some(Category::Group)) => matches!(checker.known_length(&value), Some(4 | 6)),
        _ => false,
    };
    if fits { Some(value) } else { checker.fail(written.span, ScreenMessage::InvalidAt) }
}

pub fn emit_field(emitter: &mut Emitter, mut appearance: Appearance, data: Option<Expression>) {
    appearance.set(Part::Flags, Some(Expression::integer(appearance.flags as usize)));
    appearance.set(Part::Data, data);
    let mut operands = appearance.parts.to_vec();
    while operands.pop_if(|last| last.is_none()).is_some() {}
    emitter.emit(Action::Service { service: Service::ScreenField, operands, exception: Handlers::default() });
}
