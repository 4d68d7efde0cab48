//! What an indexed file needs of the engine that holds it. Statuses, positions and the order of duplicates lie above.

use std::ops::Bound;

use super::store::{Changes, Entry, Store};
use crate::organization::Direction;
use crate::status::{FileStatus, Outcome, Refusal};

/// Declares the trait, and gives it to the embedded store, whose own methods have the same names and say what each promises.
macro_rules! ordered_map {
    ($($(#[$about:meta])* fn $name:ident(self: $receiver:ty $(, $parameter:ident: $type:ty)*) $(-> $result:ty)?;)*) => {
        pub(super) trait OrderedMap: Send {
            $($(#[$about])* fn $name(self: $receiver $(, $parameter: $type)*) $(-> $result)?;)*
        }

        impl OrderedMap for Store {
            $(fn $name(self: $receiver $(, $parameter: $type)*) $(-> $result)? {
                Store::$name(self $(, $parameter)*)
            })*
        }
    };
}

ordered_map! {
    fn is_writable(self: &Self) -> bool;
    fn format(self: &Self) -> u32;
    fn description(self: &Self) -> &[u8];
    fn describe(self: &mut Self, description: Vec<u8>) -> Outcome<()>;
    fn refusal(self: &mut Self, status: FileStatus) -> Refusal;
    fn begin(self: &mut Self) -> Outcome<()>;
    fn release(self: &mut Self);
    fn can_read_unlocked(self: &mut Self) -> bool;
    fn get(self: &mut Self, key: &[u8]) -> Outcome<Option<&[u8]>>;
    fn seek(self: &mut Self, direction: Direction, bound: Bound<&[u8]>) -> Outcome<Option<Entry<'_>>>;
    fn apply(self: &mut Self, changes: &Changes) -> Outcome<()>;
    fn flush(self: &mut Self) -> Outcome<()>;
    fn sync(self: &mut Self) -> Outcome<()>;
    fn finish(self: &mut Self) -> Outcome<()>;
    fn finish_in_handler(self: &mut Self) -> Outcome<()>;
}
