//! The run-time settings.
//!
//! A setting is looked up when it is needed: in the environment, and then among what the configuration file gave. So
//! starting costs next to nothing, and SET ENVIRONMENT takes effect at once.

mod file;
mod listing;
mod lookup;
mod setting;
mod settings;

pub use listing::describe;
pub use lookup::load;
pub use setting::Setting;
pub use settings::*;
