//! A list of changes to the store, in the form that the log has them.
//!
//! Each is the length of its key (2 bytes), the length of its value (4, all ones for a deletion), the key and the value.

const DELETION: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub key: &'a [u8],
    /// None deletes the key.
    pub value: Option<&'a [u8]>,
}

/// The changes of a statement. Deletions come last.
#[derive(Default)]
pub struct Changes(pub(super) Vec<u8>);

impl Changes {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn iter(&self) -> impl Iterator<Item = Change<'_>> {
        decode(&self.0)
    }

    pub fn put(&mut self, key: &[u8], value: &[u8]) {
        self.push(key, value.len() as u32);
        self.0.extend_from_slice(value);
    }

    pub fn delete(&mut self, key: &[u8]) {
        self.push(key, DELETION);
    }

    fn push(&mut self, key: &[u8], value_length: u32) {
        self.0.extend((key.len() as u16).to_le_bytes());
        self.0.extend(value_length.to_le_bytes());
        self.0.extend_from_slice(key);
    }
}

#[inline]
pub fn decode(mut bytes: &[u8]) -> impl Iterator<Item = Change<'_>> {
    std::iter::from_fn(move || {
        let (&[key0, key1, value_length @ ..], rest) = bytes.split_first_chunk::<6>()?;
        let (key, rest) = rest.split_at_checked(u16::from_le_bytes([key0, key1]).into())?;
        let value_length = Some(u32::from_le_bytes(value_length)).filter(|&length| length != DELETION);
        let (value, rest) = rest.split_at_checked(value_length.unwrap_or(0) as usize)?;
        bytes = rest;
        Some(Change { key, value: value_length.map(|_| value) })
    })
}
