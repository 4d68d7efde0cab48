//! Numeric-edited pictures, and the standard's rules for what they show.

use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug)]
pub struct Edited {
    /// A fixed sign, a fixed currency sign, or both.
    prefix: String,
    /// The first symbol of a floating string, which is never a digit.
    floating: Option<char>,
    /// The digit positions with their insertions. `#` is a digit that is suppressed when it is a leading zero.
    body: String,
    suppressor: char,
    suffix: &'static str,
    pub blank_when_zero: bool,
}

pub fn pictures(most_whole: usize) -> impl Strategy<Value = Edited> {
    let suppressor = select(&['Z', 'Z', '*', '$', '+', '-'][..]);
    let sign = select(&[("", ""), ("+", ""), ("-", ""), ("", "+"), ("", "-"), ("", "CR"), ("", "DB")][..]);
    let positions = (0..=most_whole, 0..4usize, 0..5usize);
    let insertion = select(&["", "", ",", ",", "B", "/", "0"][..]);
    (suppressor, sign, positions, insertion, any::<[bool; 3]>(), prop::bool::weighted(0.15)).prop_map(
        |(suppressor, (sign, suffix), (suppressed, nines, places), insertion, [currency, all, point], blank)| {
            let nines = if suppressed == 0 { nines.max(1) } else { nines };
            let mut body = String::new();
            for remaining in (0..suppressed + nines).rev() {
                body.push(if remaining >= nines { '#' } else { '9' });
                // Compilers differ on whether zero suppression removes `/` and `0`.
                if remaining % 3 == 0 && remaining > 0 && (remaining < nines || [",", "B"].contains(&insertion)) {
                    body += insertion;
                }
            }
            let floating = Some(suppressor).filter(|symbol| suppressed > 0 && "$+-".contains(*symbol));
            let has_floating_sign = matches!(floating, Some('+' | '-'));
            let (sign, suffix) = if has_floating_sign { ("", "") } else { (sign, suffix) };
            if (point && places > 0) || (suppressed == 0 && sign.is_empty() && suffix.is_empty()) {
                body = body + "." + &if all && nines == 0 { "#" } else { "9" }.repeat(places.max(1));
            }
            let prefix = format!("{sign}{}", if currency && floating.is_none() { "$" } else { "" });
            let suppressor = if suppressed == 0 { 'Z' } else { suppressor };
            Edited { prefix, floating, body, suppressor, suffix, blank_when_zero: blank && suppressor != '*' }
        },
    )
}

impl Edited {
    pub fn picture(&self) -> String {
        let body = self.body.replace('#', &self.suppressor.to_string());
        format!("{}{}{body}{}", self.prefix, String::from_iter(self.floating), self.suffix)
    }

    pub fn digits(&self) -> u32 {
        self.body.matches(['#', '9']).count() as u32
    }

    pub fn scale(&self) -> i32 {
        self.body.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32)
    }

    pub fn is_signed(&self) -> bool {
        self.picture().contains(['+', '-', 'C', 'D'])
    }

    /// `digits` has one character for each digit position.
    pub fn show(&self, digits: &str, is_negative: bool) -> String {
        let fill = if self.suppressor == '*' { '*' } else { ' ' };
        if digits.bytes().all(|digit| digit == b'0') && (self.blank_when_zero || !self.body.contains('9')) {
            return self
                .picture()
                .chars()
                .map(|symbol| if symbol == '.' && fill == '*' { '.' } else { fill })
                .collect();
        }
        let fixed = |symbol| match symbol {
            '+' | '-' if is_negative => '-',
            '-' | 'C' | 'R' | 'D' | 'B' if !is_negative => ' ',
            other => other,
        };
        let mut digits = digits.chars();
        let mut body: Vec<char> = self.floating.iter().map(|_| fill).collect();
        let mut is_significant = false;
        for symbol in self.body.chars() {
            let shown = match symbol {
                '#' | '9' => digits.next().unwrap(),
                'B' => ' ',
                other => other,
            };
            if !is_significant && (matches!(symbol, '9' | '.') || (symbol == '#' && shown != '0')) {
                is_significant = true;
                if let Some(floating) = self.floating {
                    *body.last_mut().unwrap() = fixed(floating);
                }
            }
            body.push(if is_significant { shown } else { fill });
        }
        self.prefix.chars().map(fixed).chain(body).chain(self.suffix.chars().map(fixed)).collect()
    }
}
