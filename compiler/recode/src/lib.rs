//! What `cobfile recode` does: converts records between EBCDIC and native code by the layout in a copybook.
//!
//! No byte is converted on a guess. Where a layout leaves its kind in doubt, or it is not what its field allows, the
//! conversion stops and says where.

mod data_set;
mod field;
mod layout;
mod record;

pub use data_set::{Framing, recode};
pub use field::{Direction, Translation};
pub use layout::{Layout, Rule};
