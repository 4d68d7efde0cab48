//! C identifiers for COBOL names.

use std::collections::HashSet;

/// The keywords of C and C++, and the lower-case macros of their usual headers and compilers.
const TAKEN: &str = "alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char8_t \
    char16_t char32_t class co_await co_return co_yield compl complex concept const const_cast consteval constexpr \
    constinit continue decltype default delete do double dynamic_cast else enum errno explicit export extern false \
    float for friend goto if inline int linux long mutable namespace new noexcept not not_eq nullptr operator or or_eq \
    private protected public register reinterpret_cast requires restrict return short signed size_t sizeof static \
    static_assert static_cast stderr stdin stdout struct switch template this thread_local throw true try typedef \
    typeid typename typeof union unix unsigned using virtual void volatile wchar_t while xor xor_eq";

pub fn identifier(name: &str) -> String {
    let letter = |character: char| if character.is_ascii_alphanumeric() { character.to_ascii_lowercase() } else { '_' };
    let word: String = name.chars().map(letter).collect();
    match word {
        _ if word.starts_with(|first: char| first.is_ascii_digit()) => format!("_{word}"),
        _ if TAKEN.split(' ').any(|taken| taken == word) => word + "_",
        _ => word,
    }
}

/// Names that must differ from each other.
#[derive(Default)]
pub struct Namespace(HashSet<String>);

impl Namespace {
    /// The name itself if it is free, and otherwise with a number.
    pub fn claim(&mut self, name: String) -> String {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let free = std::iter::once(name.clone()).chain(numbered).find(|candidate| !self.0.contains(candidate));
        free.inspect(|free| _ = self.0.insert(free.clone())).unwrap_or(name)
    }
}
