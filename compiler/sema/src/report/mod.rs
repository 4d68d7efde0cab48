//! Report Writer, which becomes plain statements on items that sema declares.
//!
//! `description` declares a report's groups as ordinary records, `layout` works out their lines and `sum` their
//! counters, `control` makes INITIATE, GENERATE and TERMINATE, and `page` puts the lines on pages. The logic of each
//! report and group is a hidden paragraph, which is reserved before the PROCEDURE DIVISION is checked and filled in after.

mod control;
mod description;
mod layout;
mod operand;
mod page;
mod parts;
mod sum;

pub use control::{finish_reports, report_statement, reserve_report_routines, use_before_reporting};
pub use description::report_section;
pub use parts::Report;
