//! The screen.
//!
//! A statement on the screen is a series of services: `ScreenField` for each field, then `ScreenDisplay` or
//! `ScreenAccept`. After an ACCEPT come `ScreenResult` for each input field, in order, and `ScreenStatus`. The runtime
//! keeps copies, and no address of the program's.

/// The positions of the operands of `ScreenField`. All but the first are optional.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The bits of [`flag`].
    Flags,
    Data,
    Line,
    Column,
    /// Both, as `LLCC` or `LLLCCC`.
    At,
    Foreground,
    Background,
    /// ACUCOBOL's sum of colours and attributes.
    Color,
    /// The names of attributes, as text.
    Control,
    Size,
    Prompt,
    /// The lines of SCROLL.
    Scroll,
}

impl Part {
    pub const COUNT: usize = Part::Scroll as usize + 1;
}

pub mod flag {
    macro_rules! bits {
        ($bit:expr;) => {};
        ($bit:expr; $(#[$doc:meta])* $name:ident $($rest:tt)*) => {
            $(#[$doc])*
            pub const $name: u64 = 1 << $bit;
            bits!($bit + 1; $($rest)*);
        };
    }

    bits! {
        0;
        /// ACCEPT lets the user change it.
        INPUT
        /// It is an item of the SCREEN SECTION, whose position counts from the statement's.
        ITEM
        /// It only sets the position from which the items after it count.
        ORIGIN
        LINE_PLUS LINE_MINUS COLUMN_PLUS COLUMN_MINUS
        HIGHLIGHT LOWLIGHT BLINK REVERSE UNDERLINE OVERLINE
        BELL BLANK_LINE BLANK_SCREEN ERASE_LINE ERASE_SCREEN SCROLL_UP SCROLL_DOWN
        AUTO SECURE NO_ECHO REQUIRED FULL UPPER LOWER
        /// Input starts from the item's value.
        UPDATE
        /// The cursor starts in this field.
        INITIAL
        LEFT_JUSTIFY RIGHT_JUSTIFY ZERO_FILL
    }
}
