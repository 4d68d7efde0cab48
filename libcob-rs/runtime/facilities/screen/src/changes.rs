//! SET ATTRIBUTE. A screen item is known by its storage, within which lies that of its fields.

use std::cell::RefCell;
use std::ops::Range;

use ferrocob_abi::operands::ScreenAttributes;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;

struct Change {
    item: Range<*const u8>,
    gained: u64,
    lost: u64,
}

/// The oldest first.
#[derive(Default)]
pub struct Changes(Vec<Change>);

impl Changes {
    pub fn of(thread: &Thread) -> &RefCell<Changes> {
        thread.attachments.get()
    }

    pub fn note(&mut self, ScreenAttributes { item, gained, lost }: ScreenAttributes<Operand>) {
        let item = item.region().addresses();
        let gained = gained.integer() as u64;
        let lost = lost.integer() as u64;
        self.0.retain_mut(|earlier| {
            if earlier.item == item {
                earlier.gained &= !(gained | lost);
                earlier.lost &= !(gained | lost);
            }
            earlier.gained | earlier.lost != 0
        });
        self.0.push(Change { item, gained, lost });
    }

    pub fn apply(&self, field: Operand, flags: &mut u64) {
        for change in self.0.iter().filter(|change| change.item.contains(&field.region().addresses().start)) {
            *flags = *flags & !change.lost | change.gained;
        }
    }
}
