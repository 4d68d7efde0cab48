//! From GnuCOBOL's indexed file to ours.

use std::collections::HashMap;
use std::path::Path;

use super::inference::Inference;
use super::tree::Tree;
use crate::definition::Key;
use crate::indexed::{Layout, Loader};

/// So many entries of an alternate index, spread over all of it, are enough to show where its key lies.
const SAMPLE: usize = 50_000;

/// Makes `target` of the file `source` and its alternate indexes. With no `keys`, they are worked out from the data.
/// Returns the layout and the number of records.
pub fn convert(source: &Path, target: &Path, mut keys: Vec<Key>) -> Result<(Layout, u64), String> {
    let records = Tree::open(source)?;
    let alternates = super::alternate_indexes(source).map(|path| Tree::open(&path)).collect::<Result<Vec<_>, _>>()?;
    let (mut prime, mut count, mut min_length, mut max_length) = (Inference::default(), 0, usize::MAX, 0);
    records.walk(&mut |key, record| {
        prime.observe(key, record);
        (count, min_length, max_length) = (count + 1, min_length.min(record.len()), max_length.max(record.len()));
        Ok(())
    })?;
    if keys.is_empty() {
        let unknown = |number: usize| {
            move |reason| format!("cannot tell where key {number} lies, as {reason}; give each key with --key")
        };
        keys.push(Key { parts: prime.conclude().map_err(unknown(0))?, ..Key::default() });
        for (index, number) in alternates.iter().zip(1..) {
            keys.push(infer_alternate(&records, index, keys[0].length(), count).map_err(unknown(number))?);
        }
    }
    if keys.len() <= alternates.len() {
        return Err(format!("{} has {} keys; give each with --key", source.display(), alternates.len() + 1));
    }
    let key_end = keys.iter().flat_map(|key| &key.parts).map(|part| part.offset + part.length).max().unwrap_or(0);
    let max_length = max_length.max(key_end);
    let layout = Layout { min_length: min_length.min(max_length), max_length, keys };
    let (mut loader, mut prime) = (Loader::create(target, &layout)?, Vec::new());
    records.walk(&mut |key, record| {
        prime.clear();
        layout.keys[0].extract(record, &mut prime);
        if prime == key {
            loader.add(record)
        } else {
            Err(format!("the record with the key \"{}\" does not have it at {}", key.escape_ascii(), layout.keys[0]))
        }
    })?;
    // Records that share a key value are read in the order in which they got it, which only the old index knows.
    for (number, (key, index)) in (1..).zip(layout.keys[1..].iter().zip(&alternates)) {
        if key.duplicates {
            index.walk(&mut |_, value| loader.put_last(number, &value[..prime.len().min(value.len())]))?;
        }
    }
    loader.finish().map(|()| (layout, count as u64))
}

/// An entry's value starts with the prime key of its record.
fn infer_alternate(records: &Tree, index: &Tree, prime_length: usize, count: usize) -> Result<Key, String> {
    let (mut sample, mut entries) = (HashMap::new(), 0);
    index.walk(&mut |key, value| {
        if entries % (count / SAMPLE + 1) == 0 {
            sample.insert(value[..prime_length.min(value.len())].to_vec(), key.to_vec());
        }
        entries += 1;
        Ok(())
    })?;
    let mut inference = Inference::default();
    records.walk(&mut |prime, record| {
        sample.get(prime).inspect(|key| inference.observe(key, record));
        Ok(())
    })?;
    let mut key = Key { parts: inference.conclude()?, duplicates: index.has_duplicates, ..Key::default() };
    if entries < count {
        key.suppress = Some(suppressed_byte(records, index, &key)?);
    }
    Ok(key)
}

/// The byte of SUPPRESS WHEN: some record's key consists of it, and the index does not have that key.
fn suppressed_byte(records: &Tree, index: &Tree, key: &Key) -> Result<u8, String> {
    let (mut is_missing, mut value) = ([false; 256], Vec::new());
    let mut mark = |value: &[u8], state| {
        if let Some(&first) = value.first().filter(|&first| value.iter().all(|byte| byte == first)) {
            is_missing[usize::from(first)] = state;
        }
        Ok(())
    };
    records.walk(&mut |_, record| {
        value.clear();
        key.extract(record, &mut value);
        mark(&value, true)
    })?;
    index.walk(&mut |value, _| mark(value, false))?;
    (0..=u8::MAX).find(|&byte| is_missing[usize::from(byte)]).ok_or_else(|| "it lacks some records".to_owned())
}
