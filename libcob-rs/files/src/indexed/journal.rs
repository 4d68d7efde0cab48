//! The changes of a batch, kept in memory so that they can be made again.

/// The length of the value of a key that is deleted.
const DELETED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Journal {
    /// For each change, the lengths of its key and value and then those.
    bytes: Vec<u8>,
    /// Where the current statement's changes begin.
    statement: usize,
}

impl Journal {
    pub fn begin_statement(&mut self) {
        self.statement = self.bytes.len();
    }

    /// A key without a value is deleted.
    pub fn push(&mut self, key: &[u8], value: Option<&[u8]>) {
        self.bytes.extend((key.len() as u32).to_ne_bytes());
        self.bytes.extend(value.map_or(DELETED, |value| value.len() as u32).to_ne_bytes());
        self.bytes.extend(key);
        self.bytes.extend(value.unwrap_or_default());
    }

    pub fn forget_statement(&mut self) {
        self.bytes.truncate(self.statement);
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
    }

    pub fn changes(&self) -> impl Iterator<Item = (&[u8], Option<&[u8]>)> {
        let mut rest = &self.bytes[..];
        std::iter::from_fn(move || {
            let (&key_length, tail) = rest.split_first_chunk()?;
            let (&value_length, tail) = tail.split_first_chunk()?;
            let (key, tail) = tail.split_at(u32::from_ne_bytes(key_length) as usize);
            let value_length = Some(u32::from_ne_bytes(value_length)).filter(|&length| length != DELETED);
            let value;
            (value, rest) = tail.split_at(value_length.unwrap_or(0) as usize);
            Some((key, value_length.map(|_| value)))
        })
    }
}
