//! Where the floors above keep their own state for a run unit or a thread, in types that this floor does not know.

use std::any::Any;
use std::sync::OnceLock;

/// At most one value of each type, made when it is first wanted and dropped with its owner. It is a list that only
/// grows, so a reference stays good, and a signal handler may search it at any moment.
#[derive(Default)]
pub struct Attachments(OnceLock<Box<Link>>);

struct Link {
    value: Box<dyn Any>,
    rest: Attachments,
}

impl Attachments {
    #[inline]
    pub fn get<T: Any + Default>(&self) -> &T {
        let mut list = self;
        loop {
            let link =
                list.0.get_or_init(|| Box::new(Link { value: Box::new(T::default()), rest: Attachments::default() }));
            match link.value.downcast_ref() {
                Some(value) => return value,
                None => list = &link.rest,
            }
        }
    }

    /// Nothing if it has not been wanted yet. This does not allocate.
    #[inline]
    pub fn find<T: Any>(&self) -> Option<&T> {
        std::iter::successors(self.0.get(), |link| link.rest.0.get()).find_map(|link| link.value.downcast_ref())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::Attachments;

    #[test]
    fn each_type_has_one_value_which_finding_does_not_make() {
        let attachments = Attachments::default();
        let first = attachments.get::<Cell<u8>>();
        assert!(attachments.find::<Cell<u16>>().is_none());
        attachments.get::<Cell<u16>>().set(300);
        first.set(7);
        assert_eq!(attachments.get::<Cell<u8>>().get(), 7);
        assert_eq!(attachments.find::<Cell<u16>>().map(Cell::get), Some(300));
    }
}
