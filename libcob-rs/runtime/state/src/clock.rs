//! The date and time, as COB_CURRENT_DATE may have changed them.

pub use ferrocob_os::clock::local;
use ferrocob_os::clock::{self, overridden};
use ferrocob_values::calendar::Moment;

use crate::config;

pub fn now() -> Moment {
    let actual = clock::now();
    config::CURRENT_DATE.text().and_then(|setting| overridden(actual, &setting)).unwrap_or(actual)
}
