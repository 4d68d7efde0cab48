//! The SCREEN SECTION, and ACCEPT and DISPLAY on the screen. They become the services of `ferrocob_abi::screen`.

mod appearance;
mod section;
mod statement;

pub use appearance::set_attributes;
pub use section::{Screens, screen_section};
pub use statement::{is_screen, screen_accept, screen_display};
