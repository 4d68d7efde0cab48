//! Working out where a key lies. GnuCOBOL's files do not say, but they show each key's value beside its record.

use crate::definition::{Key, KeyPart};

/// Offsets are taken from this to read a record backwards.
const MIRROR: usize = usize::MAX / 2;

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
        // Where bytes fit the end of one part and the start of the next, each way of cutting the key is an answer. Making
        // the parts as long as possible from one end and from the other gives the two that differ most.
        let parts = longest_parts(&candidates)?;
        let mirrored: Vec<Vec<usize>> = candidates
            .iter()
            .rev()
            .map(|offsets| offsets.iter().rev().map(|offset| MIRROR - offset).collect())
            .collect();
        let unmirror = |part: &KeyPart| KeyPart { offset: MIRROR + 1 - part.offset - part.length, ..*part };
        let other: Vec<_> =
            longest_parts(&mirrored).or(Err("the records fit several"))?.iter().rev().map(unmirror).collect();
        if parts == other {
            return Ok(parts);
        }
        let [one, other] = [parts, other].map(|parts| Key { parts, ..Key::default() });
        Err(format!("the records fit {one} and {other}"))
    }
}

/// Cuts a key into parts from its start, each as long as the candidates for its bytes allow.
fn longest_parts(mut rest: &[Vec<usize>]) -> Result<Vec<KeyPart>, String> {
    let mut parts = Vec::new();
    while let Some(starts) = rest.first() {
        let run = |start: usize| {
            rest.iter().zip(start..).take_while(|(offsets, at)| offsets.binary_search(at).is_ok()).count()
        };
        let length = starts.iter().map(|&start| run(start)).max().ok_or("it does not agree with the records")?;
        match starts.iter().filter(|&&start| run(start) == length).collect::<Vec<_>>()[..] {
            [&offset] => parts.push(KeyPart { offset, length }),
            ref several => {
                let places: Vec<_> = several.iter().take(4).map(|&offset| format!("{}:{length}", offset + 1)).collect();
                return Err(format!("the records fit {}", places.join(" and ")));
            }
        }
        rest = &rest[length..];
    }
    Ok(parts)
}
