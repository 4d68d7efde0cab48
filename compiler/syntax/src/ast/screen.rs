//! What screen items, ACCEPT and DISPLAY say about a field on the screen.

use super::Expression;

#[derive(Clone, Debug)]
pub enum ScreenAttribute {
    Line(ScreenPosition),
    Column(ScreenPosition),
    /// `AT LLCC`
    At(Expression),
    Flag(ScreenFlag),
    Foreground(Expression),
    Background(Expression),
    Color(Expression),
    Control(Expression),
    Size(Expression),
    Prompt(Option<Expression>),
    Timeout(Expression),
    Scroll {
        is_up: bool,
        lines: Option<Expression>,
    },
    Cursor(Expression),
    /// `CONTROL KEY IN item`
    Key(Expression),
}

#[derive(Clone, Debug)]
pub enum ScreenPosition {
    Absolute(Expression),
    Plus(Expression),
    Minus(Expression),
    /// LINE or COLUMN with no number
    Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScreenFlag {
    Auto,
    Tab,
    Bell,
    NoBell,
    Blink,
    Highlight,
    Lowlight,
    Standard,
    Reverse,
    Underline,
    Overline,
    Leftline,
    Rightline,
    Grid,
    Secure,
    NoEcho,
    Required,
    Full,
    Upper,
    Lower,
    Update,
    NoUpdate,
    Convert,
    Initial,
    BlankLine,
    BlankScreen,
    EraseLine,
    EraseScreen,
    ModeIsBlock,
    FromCrt,
    LeftJustify,
    RightJustify,
    SpaceFill,
    ZeroFill,
    TrailingSign,
}
