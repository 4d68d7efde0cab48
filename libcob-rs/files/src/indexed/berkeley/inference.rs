//! Working out where a key lies. GnuCOBOL's files do not say, but they show each key's value beside its record.

use crate::definition::KeyPart;

#[derive(Default)]
pub struct Inference {
    /// For each byte of the key, the offsets at which every record so far has had it.
    candidates: Option<Vec<Vec<usize>>>,
}

impl Inference {
    pub fn observe(&mut self, key: &[u8], record: &[u8]) {
        let candidates = self
            .candidates
            .get_or_insert_with(|| key.iter().map(|&byte| memchr::memchr_iter(byte, record).collect()).collect());
        for (offsets, byte) in candidates.iter_mut().zip(key) {
            offsets.retain(|&offset| record.get(offset).unwrap_or(&b' ') == byte);
        }
    }

    /// The fewest parts that make up the key. The error says why there is no one answer.
    pub fn conclude(self) -> Result<Vec<KeyPart>, String> {
        let candidates = self.candidates.filter(|all| !all.is_empty()).ok_or("it has no entries")?;
        let (mut parts, mut rest) = (Vec::new(), &candidates[..]);
        while let Some(starts) = rest.first() {
            let run = |start: usize| {
                rest.iter().zip(start..).take_while(|(offsets, at)| offsets.binary_search(at).is_ok()).count()
            };
            let length = starts.iter().map(|&start| run(start)).max().ok_or("it does not agree with the records")?;
            match starts.iter().filter(|&&start| run(start) == length).collect::<Vec<_>>()[..] {
                [&offset] => parts.push(KeyPart { offset, length }),
                ref several => {
                    let places: Vec<_> =
                        several.iter().take(4).map(|&offset| format!("{}:{length}", offset + 1)).collect();
                    return Err(format!("the records fit {}", places.join(" and ")));
                }
            }
            rest = &rest[length..];
        }
        Ok(parts)
    }
}
