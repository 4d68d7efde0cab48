//! Conditions, as flat rows of terms.
//!
//! A parenthesis is first tried as arithmetic and otherwise becomes a term of its own, so no choice is ever nested in
//! another and parsing cannot take exponential time.

use crate::ast::{Condition, Relation, Term, Test};
use crate::expression::expression;
use crate::parser::{lookahead, one_of, rule, starts_statement};

rule! {
    pub(crate) fn condition() -> Condition {
        let keyword = one_of(&[
            ("AND", Term::And),
            ("OR", Term::Or),
            // Otherwise the NOT starts a phrase of an enclosing statement.
            ("NOT !AT|END|ON|INVALID|SIZE|EXCEPTION|OVERFLOW|END-OF-PAGE|ESCAPE", Term::Not),
            ("IS", Term::Is),
            ("(", Term::Open),
            (")", Term::Close),
            ("NUMERIC", Term::Test(Test::Numeric)),
            ("ALPHABETIC", Term::Test(Test::Alphabetic)),
            ("ALPHABETIC-LOWER", Term::Test(Test::AlphabeticLower)),
            ("ALPHABETIC-UPPER", Term::Test(Test::AlphabeticUpper)),
            ("POSITIVE", Term::Test(Test::Positive)),
            ("NEGATIVE", Term::Test(Test::Negative)),
            ("OMITTED", Term::Test(Test::Omitted)),
        ]);
        let is_keyword = lookahead(|state, at| !state.keyword(at).is_empty() && !starts_statement(state, at));
        (expression().map(Term::Operand) | is_keyword >> (relation().map(Term::Relation) | keyword)).spanned().some()
    }

    pub(crate) fn relation() -> Relation {
        one_of(&[
            ("=|EQUAL TO?", Relation::Equal),
            (">|GREATER THAN? OR =|EQUAL TO?", Relation::GreaterOrEqual),
            ("<|LESS THAN? OR =|EQUAL TO?", Relation::LessOrEqual),
            (">|GREATER THAN?", Relation::Greater),
            ("<|LESS THAN?", Relation::Less),
            (">=", Relation::GreaterOrEqual),
            ("<=", Relation::LessOrEqual),
            ("<>", Relation::NotEqual),
        ])
    }
}
