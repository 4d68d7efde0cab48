//! Literals, identifiers and arithmetic expressions.

use std::rc::Rc;

use ferrocob_source::{Number, Span, TokenKind};

use crate::ast::*;
use crate::message::StatementMessage;
use crate::parser::{
    Expected, Rule, State, any_word, ends_operands, lookahead, name, one_of, procedure_word, rule, seq, terminal, words,
};

/// Longer chains of operators would make a tree too deep to walk.
const OPERAND_LIMIT: usize = 2000;

rule! {
    pub(crate) fn qualified_name() -> QualifiedName {
        seq((name(), ("OF|IN" >> name()).many())).map(|(name, qualifiers)| QualifiedName { name, qualifiers })
    }

    pub(crate) fn procedure_name() -> QualifiedName {
        let qualifiers = ("OF|IN" >> procedure_word()).many();
        let word = lookahead(|state, at| !ends_operands(state, at)) >> procedure_word();
        seq((word, qualifiers)).map(|(name, qualifiers)| QualifiedName { name, qualifiers })
    }

    /// A literal, an identifier or a function.
    pub(crate) fn operand() -> Expression {
        let special = one_special().spanned();
        let simple = labelled(Expected::Name("a data item or a literal"), single_literal() | identifier() | special);
        concatenation(simple)
    }

    /// A literal or the name of a constant, with no subscripts.
    pub(crate) fn constant() -> Expression {
        let length = (length_of_usage() | ("LENGTH OF" >> identifier()).map(|item| ExpressionKind::LengthOf(Box::new(item)))).spanned();
        let parenthesized = "(" >> expression() << ")";
        concatenation(labelled(Expected::Tokens("a literal"), single_literal() | name().map(|name| Expression::named(name.into())) | length | parenthesized))
    }

    pub(crate) fn identifier() -> Expression {
        labelled(Expected::Name("a data item"), reference(qualified_name()).map(ExpressionKind::Reference).spanned())
    }

    pub(crate) fn expression() -> Expression {
        arithmetic(true)
    }

    fn single_literal() -> Expression {
        let token = terminal("", |token| match &token.kind {
            TokenKind::Number(number) => Some(ExpressionKind::Number(number.clone())),
            TokenKind::Text(text) => Some(ExpressionKind::Text(text.clone())),
            TokenKind::Word(word) => figurative(&word.keyword).map(ExpressionKind::Figurative),
            _ => None,
        });
        let token = token.validate(|literal, span, state| match &literal {
            ExpressionKind::Number(number) if number.sign.is_none() && number.scale == 0 => {
                let limit = state.dialect.numeric_literal_length as usize;
                ExpressionKind::Number(Rc::new(number.limited(limit, span, &mut state.diagnostics)))
            }
            _ => literal,
        });
        let repeated = quiet("ALL") >> (token.clone().spanned() | name().map(|name| Expression::named(name.into())));
        (token | repeated.map(|literal| ExpressionKind::Repeated(Box::new(literal)))).spanned()
    }

    /// The parentheses after a name: subscripts or arguments, or a reference modifier.
    fn parentheses() -> Parentheses {
        let keyword = one_of(&[
            ("ALL", ArgumentKeyword::All),
            ("OMITTED", ArgumentKeyword::Omitted),
            ("LEADING", ArgumentKeyword::Leading),
            ("TRAILING", ArgumentKeyword::Trailing),
            ("PHYSICAL", ArgumentKeyword::Physical),
            ("SYSTEM-OFFSET", ArgumentKeyword::SystemOffset),
            ("ANYCASE", ArgumentKeyword::AnyCase),
            ("LOCALE", ArgumentKeyword::Locale),
        ]);
        let bare_all = lookahead(|state, at| state.keyword(at) == "ALL" && !matches!(state.kind(at + 1), Some(TokenKind::Text(_))));
        let keyword = keyword.map(ExpressionKind::Keyword).spanned();
        let argument = bare_all >> keyword.clone() | arithmetic(false) | lookahead(State::is_reserved) >> keyword;
        let opening = lookahead(|state, at| state.keyword(at) == "(" && !follows_comma(state, at)) >> words("(");
        let content = seq((argument.many(), (":" >> expression().opt()).opt())).nested();
        (opening >> content << ")").validate(|(list, length), span, state| match (length, list.is_empty()) {
            (Some(length), false) => {
                let start = list.into_iter().reduce(|left, right| binary(Operator::Add, left, right));
                start.map_or(Parentheses::List(Vec::new()), |start| Parentheses::Modifier(Modifier { start, length }))
            }
            (Some(_), true) => {
                state.error(span, StatementMessage::ModifierWithoutStart);
                Parentheses::List(list)
            }
            (None, _) => Parentheses::List(list),
        })
    }
}

enum Parentheses {
    List(Vec<Expression>),
    Modifier(Modifier),
}

fn figurative(keyword: &str) -> Option<Figurative> {
    Some(match keyword {
        "ZERO" => Figurative::Zero,
        "SPACE" => Figurative::Space,
        "HIGH-VALUE" => Figurative::HighValue,
        "LOW-VALUE" => Figurative::LowValue,
        "QUOTE" => Figurative::Quote,
        "NULL" => Figurative::Null,
        _ => return None,
    })
}

pub(crate) fn follows_comma(state: &State, at: usize) -> bool {
    state.token(at).is_some_and(|token| token.follows_comma)
}

/// A keyword that a syntax error does not list among the words that were expected.
fn quiet(keyword: &'static str) -> Rule<()> {
    terminal("", move |token| match &token.kind {
        TokenKind::Word(word) => (*word.keyword == *keyword).then_some(()),
        TokenKind::Symbol(symbol) => (*symbol == keyword).then_some(()),
        _ => None,
    })
}

/// Makes a syntax error say that it expected `what`, instead of listing the alternatives of the rule.
fn labelled<T: 'static>(what: Expected, rule: Rule<T>) -> Rule<T> {
    Rule::procedure(move |input| {
        let at = crate::parser::position(input);
        let mark = input.state().expectations_at(at);
        let result = rule.attempt(input);
        input.state().relabel(at, mark, result.is_none().then_some(what));
        result
    })
}

fn concatenation(part: Rule<Expression>) -> Rule<Expression> {
    seq((part.clone(), (quiet("&") >> part).many())).map(|(first, mut parts)| {
        let Some(last) = parts.last() else { return first };
        let span = first.span.to(last.span);
        parts.insert(0, first);
        Spanned { value: ExpressionKind::Concatenation(parts), span }
    })
}

fn reference(name: Rule<QualifiedName>) -> Rule<Box<Reference>> {
    seq((name, parentheses().spanned().many())).validate(|(name, groups), _, state| {
        let mut reference = Box::new(Reference { name, subscripts: Vec::new(), modifier: None });
        for group in groups {
            match group.value {
                _ if reference.modifier.is_some() => state.error(group.span, StatementMessage::TextAfterModifier),
                Parentheses::Modifier(modifier) => reference.modifier = Some(modifier),
                Parentheses::List(list) if reference.subscripts.is_empty() => reference.subscripts = list,
                Parentheses::List(_) => state.error(group.span, StatementMessage::SplitSubscripts),
            }
        }
        reference
    })
}

/// The operands that start with a reserved word.
fn one_special() -> Rule<ExpressionKind> {
    let function = || reference(any_word().map(QualifiedName::from)).map(ExpressionKind::Function);
    let is_reserved_function = |state: &State, at: usize| match state.keyword(at) {
        "LENGTH" | "SIGN" | "SUM" | "REVERSE" | "RANGE" | "CONTENT-OF" => state.keyword(at + 1) == "(",
        keyword => matches!(keyword, "RANDOM" | "CURRENT-DATE"),
    };
    let boxed = || operand().nested().map(Box::new);
    let starts_special = |state: &State, at: usize| state.is_reserved(at) || state.keyword(at) == "LENGTH";
    lookahead(starts_special)
        >> ("FUNCTION" >> function()
            | lookahead(is_reserved_function)
                >> reference(any_word().map(QualifiedName::from)).map(ExpressionKind::Reference)
            | length_of_usage()
            | "LENGTH OF?" >> boxed().map(ExpressionKind::LengthOf)
            | "ADDRESS OF? PROGRAM|ENTRY|FUNCTION" >> boxed().map(ExpressionKind::AddressOfProgram)
            | "ADDRESS OF?" >> boxed().map(ExpressionKind::AddressOf))
}

/// The size of the usages that need no PICTURE.
fn length_of_usage() -> Rule<ExpressionKind> {
    let bytes = crate::parser::one_of(&[
        ("BINARY-CHAR", "1"),
        ("BINARY-SHORT|SIGNED-SHORT|UNSIGNED-SHORT", "2"),
        ("BINARY-LONG|SIGNED-INT|UNSIGNED-INT|INDEX|COMP-1|FLOAT|FLOAT-SHORT|FLOAT-BINARY-32", "4"),
        ("BINARY-DOUBLE|BINARY-C-LONG|SIGNED-LONG|UNSIGNED-LONG|COMP-2|DOUBLE|FLOAT-LONG|FLOAT-BINARY-64", "8"),
        ("FLOAT-DECIMAL-16|POINTER|PROGRAM-POINTER|PROCEDURE-POINTER|FUNCTION-POINTER", "8"),
        ("FLOAT-DECIMAL-34|FLOAT-BINARY-128|FLOAT-EXTENDED", "16"),
    ]);
    let number = |digits: &str| ferrocob_source::Number { sign: None, digits: digits.into(), scale: 0 };
    "LENGTH OF?"
        >> (lookahead(State::is_reserved) >> bytes).map(move |digits| ExpressionKind::Number(number(digits).into()))
}

fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
    let span = left.span.to(right.span);
    Spanned { value: ExpressionKind::Binary(operator, Box::new(left), Box::new(right)), span }
}

fn operator(keyword: &str) -> Option<Operator> {
    Some(match keyword {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "**" | "^" => Operator::Power,
        "B-AND" => Operator::BitAnd,
        "B-OR" => Operator::BitOr,
        "B-XOR" => Operator::BitXor,
        "B-SHIFT-L" => Operator::ShiftLeft,
        "B-SHIFT-R" => Operator::ShiftRight,
        "B-SHIFT-LC" => Operator::RotateLeft,
        "B-SHIFT-RC" => Operator::RotateRight,
        _ => return None,
    })
}

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Power => 6,
        Operator::Multiply | Operator::Divide => 5,
        Operator::Add | Operator::Subtract => 4,
        Operator::ShiftLeft | Operator::ShiftRight | Operator::RotateLeft | Operator::RotateRight => 3,
        Operator::BitAnd => 2,
        Operator::BitXor => 1,
        Operator::BitOr => 0,
    }
}

rule! {
    fn factor() -> Expression {
        let inner = || factor().nested();
        operand()
            | (quiet("(") >> expression().nested() << ")").map(|inner| inner.value).spanned()
            | quiet("+") >> inner()
            | (quiet("-") >> inner()).map(|operand| ExpressionKind::Negate(Box::new(operand))).spanned()
            | (quiet("B-NOT") >> inner()).map(|operand| ExpressionKind::BitNot(Box::new(operand))).spanned()
    }
}

/// In a list, `A -1` is two values. Where only one value can stand, it is a subtraction.
fn arithmetic(stands_alone: bool) -> Rule<Expression> {
    let infix = terminal("", move |token| match &token.kind {
        TokenKind::Symbol(symbol) if stands_alone || !token.follows_comma => operator(symbol),
        TokenKind::Word(word) => operator(&word.keyword),
        _ => None,
    });
    let step = seq((infix, factor()));
    seq((factor(), if stands_alone { step | signed_number() } else { step }.many()))
        .validate(|(first, rest), span, state| tree(first, rest, span, state))
}

/// A literal whose sign is to be taken as an operator.
pub(crate) fn signed_number() -> Rule<(Operator, Expression)> {
    terminal("", |token| match &token.kind {
        TokenKind::Number(number) if number.sign.is_some() => {
            let magnitude = ExpressionKind::Number(Rc::new(Number { sign: None, ..Number::clone(number) }));
            let operator = if number.is_negative() { Operator::Subtract } else { Operator::Add };
            Some((operator, Spanned { value: magnitude, span: token.span }))
        }
        _ => None,
    })
}

/// Every operator, `**` included, groups from the left.
fn tree(first: Expression, rest: Vec<(Operator, Expression)>, span: Span, state: &mut State) -> Expression {
    if rest.len() >= OPERAND_LIMIT {
        state.error(span, StatementMessage::TooManyOperands { limit: OPERAND_LIMIT });
        return first;
    }
    let mut waiting: Vec<(Expression, Operator)> = Vec::new();
    let mut current = first;
    for (operator, operand) in rest {
        while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| precedence(*earlier) >= precedence(operator)) {
            current = binary(earlier, left, current);
        }
        waiting.push((std::mem::replace(&mut current, operand), operator));
    }
    waiting.into_iter().rfold(current, |right, (left, operator)| binary(operator, left, right))
}

pub(crate) fn value_range() -> Rule<ValueRange> {
    seq((constant(), ("THRU" >> constant()).opt())).map(|(low, high)| ValueRange { low, high })
}

/// The value of a constant. As on Micro Focus, AND and OR work on bits, and level 78 has no precedence.
pub(crate) fn constant_expression(has_precedence: bool) -> Rule<Expression> {
    let start = ("START OF?" >> qualified_name()).map(ExpressionKind::StartOf);
    let special = (start | words("NEXT").to(ExpressionKind::NextOffset)).spanned();
    let size = ("SIZE OF?" >> identifier()).map(|item| ExpressionKind::LengthOf(Box::new(item))).spanned();
    let factor = special | size | factor();
    let infix = terminal("", |token| match &token.kind {
        TokenKind::Symbol(symbol) => operator(symbol),
        TokenKind::Word(word) => operator(&word.keyword).or_else(|| operator(&format!("B-{}", word.keyword))),
        _ => None,
    });
    seq((factor.clone(), (seq((infix, factor)) | signed_number()).many())).validate(
        move |(first, rest), span, state| {
            if has_precedence || rest.len() >= OPERAND_LIMIT {
                return tree(first, rest, span, state);
            }
            rest.into_iter().fold(first, |left, (operator, right)| binary(operator, left, right))
        },
    )
}
