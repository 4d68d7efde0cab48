//! Boxed parsers and the ways to combine them.

use std::ops::{BitOr, Shl, Shr};

use chumsky::error::EmptyErr;
use chumsky::input::Stream;
use chumsky::prelude::{IterParser, custom, group};
use chumsky::{Boxed, Parser};
use ferrocob_source::{Diagnostic, Feature, Span};

use super::state::{Extra, Input, Positions, State};
use crate::ast::Spanned;
use crate::message::Unsupported;

/// How deep statements, parentheses and programs may nest.
const NESTING_LIMIT: usize = 1000;

pub(crate) struct Rule<T>(Boxed<'static, 'static, Positions, T, Extra>);

/// Declares named rules. Each is built once, when it is first used, so rules may refer to each other in circles.
macro_rules! rule {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident() -> $type:ty $body:block)*) => {$(
        $(#[$doc])*
        $visibility fn $name() -> $crate::parser::Rule<$type> {
            fn build() -> $crate::parser::Rule<$type> $body
            thread_local!(static RULE: $crate::parser::Rule<$type> = build());
            $crate::parser::Rule::shared(&RULE)
        }
    )*};
}
pub(crate) use rule;

pub(crate) fn position(input: &Input) -> usize {
    *input.cursor().inner()
}

type Procedure<T> = Box<dyn Fn(&mut Input) -> Option<T>>;

impl<T: 'static> Rule<T> {
    fn new(parser: impl Parser<'static, Positions, T, Extra> + 'static) -> Self {
        Rule(parser.boxed())
    }

    /// A rule that is written as code. It gives `None` to fail.
    pub fn procedure(parse: impl Fn(&mut Input) -> Option<T> + 'static) -> Self {
        Rule::from_procedure(Box::new(parse))
    }

    fn from_procedure(parse: Procedure<T>) -> Self {
        Rule::new(custom(move |input| parse(input).ok_or_else(EmptyErr::default)))
    }

    pub fn shared(rule: &'static std::thread::LocalKey<Rule<T>>) -> Self {
        Rule::procedure(|input| rule.with(|rule| input.parse(&rule.0).ok()))
    }

    /// Runs the rule inside a [`Rule::procedure`]. If it fails, the input is where it was.
    pub fn attempt(&self, input: &mut Input) -> Option<T> {
        let start = input.save();
        let result = input.parse(&self.0).ok();
        if result.is_none() {
            input.rewind(start);
        }
        result
    }

    /// Runs the rule on the first `length` tokens of the state.
    pub fn run(&self, length: usize, state: &mut State) -> Option<T> {
        (&self.0).lazy().parse_with_state(Stream::from_iter(0..length), state).into_output()
    }

    pub fn map<U: 'static>(self, convert: impl Fn(T) -> U + 'static) -> Rule<U> {
        self.map_boxed(Box::new(convert))
    }

    fn map_boxed<U: 'static>(self, convert: Box<dyn Fn(T) -> U>) -> Rule<U> {
        Rule::new(self.0.map(convert))
    }

    /// Like `map`, with the state and the span of what was parsed.
    pub fn validate<U: 'static>(self, convert: impl Fn(T, Span, &mut State) -> U + 'static) -> Rule<U> {
        Rule::procedure(move |input| {
            let start = position(input);
            let value = input.parse(&self.0).ok()?;
            let end = position(input);
            let span = input.state().span_between(start, end);
            Some(convert(value, span, input.state()))
        })
    }

    pub fn spanned(self) -> Rule<Spanned<T>> {
        self.validate(|value, span, _| Spanned { value, span })
    }

    pub fn to<U: Clone + 'static>(self, value: U) -> Rule<U> {
        self.map(move |_| value.clone())
    }

    pub fn ignored(self) -> Rule<()> {
        self.map(drop)
    }

    pub fn opt(self) -> Rule<Option<T>> {
        Rule::new(self.0.or_not())
    }

    pub fn or_default(self) -> Rule<T>
    where
        T: Default,
    {
        self.opt().map(Option::unwrap_or_default)
    }

    pub fn many(self) -> Rule<Vec<T>> {
        self.at_least(0)
    }

    pub fn some(self) -> Rule<Vec<T>> {
        self.at_least(1)
    }

    fn at_least(self, count: usize) -> Rule<Vec<T>> {
        Rule::new(self.0.repeated().at_least(count).collect())
    }

    /// Adds what the dialect has to say about a feature.
    pub fn feature(self, feature: Feature) -> Self {
        self.validate(move |value, span, state| {
            state.remark(feature, span);
            value
        })
    }

    /// Refuses, by name, a construct that is valid but cannot be compiled.
    pub fn unsupported(self, what: Unsupported) -> Self {
        self.validate(move |value, span, state| {
            state.diagnostics.push(Diagnostic::unsupported(span, what.clone()));
            value
        })
    }

    /// A header, which must start in area A.
    pub fn in_area_a(self) -> Self {
        Rule::procedure(move |input| {
            let start = position(input);
            let value = self.attempt(input)?;
            input.state().require_area_a(start);
            Some(value)
        })
    }

    /// Counts towards the limit on nesting.
    pub fn nested(self) -> Self {
        Rule::procedure(move |input| {
            let at = position(input);
            let state = input.state();
            if state.depth >= NESTING_LIMIT {
                state.too_deep = state.too_deep.or(Some(state.span(at)));
                return None;
            }
            state.depth += 1;
            let result = input.parse(&self.0).ok();
            input.state().depth -= 1;
            result
        })
    }
}

impl<T> Clone for Rule<T> {
    fn clone(&self) -> Self {
        Rule(self.0.clone())
    }
}

impl<T: 'static> BitOr for Rule<T> {
    type Output = Rule<T>;

    fn bitor(self, other: Rule<T>) -> Rule<T> {
        Rule::new(self.0.or(other.0))
    }
}

impl<T: 'static> Shr<Rule<T>> for Rule<()> {
    type Output = Rule<T>;

    fn shr(self, kept: Rule<T>) -> Rule<T> {
        Rule::new(self.0.ignore_then(kept.0))
    }
}

impl<T: 'static> Shl<Rule<()>> for Rule<T> {
    type Output = Rule<T>;

    fn shl(self, dropped: Rule<()>) -> Rule<T> {
        Rule::new(self.0.then_ignore(dropped.0))
    }
}

/// One rule after another, giving a tuple.
pub(crate) fn seq<S: Sequence>(rules: S) -> Rule<S::Output> {
    rules.into_rule()
}

pub(crate) trait Sequence {
    type Output;

    fn into_rule(self) -> Rule<Self::Output>;
}

macro_rules! sequences {
    ($(($($type:ident $index:tt)*))*) => {$(
        impl<$($type: 'static),*> Sequence for ($(Rule<$type>,)*) {
            type Output = ($($type,)*);

            fn into_rule(self) -> Rule<Self::Output> {
                Rule::new(group(($(self.$index.0,)*)))
            }
        }
    )*};
}

sequences! {
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
}
