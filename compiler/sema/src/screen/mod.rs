//! The SCREEN SECTION, and ACCEPT and DISPLAY on the screen. They become the services of `ferrocob_abi::screen`.

mod appearance;
mod section;
mod statement;

pub use section::{Screens, is_screen, screen_section};
pub use statement::{screen_accept, screen_display, set_attributes};
