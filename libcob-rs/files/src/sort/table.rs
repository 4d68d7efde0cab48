//! SORT of a table, in place.

use super::SortKey;
use super::batch::Batch;

pub fn sort_table(table: &mut [u8], element_length: usize, keys: &[SortKey]) {
    let key_width = keys.iter().map(SortKey::width).sum();
    if sort_by_words(table, element_length, keys, key_width).is_some() {
        return;
    }
    let mut batch = Batch::new(key_width, element_length, usize::MAX);
    if batch.sort_by_entries(keys, table, element_length) {
        return;
    }
    batch.limit(table.len() / element_length);
    table.chunks_exact(element_length).for_each(|element| batch.push(keys, element, element_length));
    batch.sort();
    for (element, sorted) in table.chunks_exact_mut(element_length).zip((0..).map_while(|rank| batch.record(rank))) {
        element.copy_from_slice(sorted);
    }
}

/// `None`, with nothing done, unless a word holds the keys of an element and its number.
fn sort_by_words(table: &mut [u8], element_length: usize, keys: &[SortKey], key_width: usize) -> Option<()> {
    let count = table.len() / element_length;
    let number_bits = 64usize.checked_sub(8 * key_width).filter(|&bits| bits < 64 && count <= 1 << bits)?;
    // A key is read as a word, which may reach past the last element.
    let unsorted = [table, &[0; 8][..]].concat();
    let mut entries = Vec::with_capacity(count);
    for number in 0..count {
        let element = &unsorted[number * element_length..];
        let key = keys.iter().fold(0, |all, key| all << (8 * key.width()) | normalized(key, element));
        entries.push(key << number_bits | number as u64);
    }
    entries.sort_unstable();
    for (element, entry) in table.chunks_exact_mut(element_length).zip(entries) {
        let number = (entry & ((1 << number_bits) - 1)) as usize;
        element.copy_from_slice(&unsorted[number * element_length..][..element_length]);
    }
    Some(())
}

/// Of a key whose normalized form is shorter than a word.
#[inline]
fn normalized(key: &SortKey, element: &[u8]) -> u64 {
    key.as_number(element).unwrap_or_else(|| {
        let mut bytes = [0; 8];
        key.normalize(element, &mut bytes[8 - key.width()..]);
        u64::from_be_bytes(bytes)
    })
}

#[cfg(test)]
mod tests {
    use super::super::Encoding;
    use super::*;

    #[test]
    fn a_table_of_any_size_is_sorted_stably_on_keys_of_any_length() {
        let mut dice = fastrand::Rng::with_seed(1);
        for (count, length) in
            [2, 25, 256, 257, 700].into_iter().flat_map(|count| (1..15).map(move |length| (count, length)))
        {
            let mut elements: Vec<[u8; 16]> = (0..count).map(|_| [(); 16].map(|()| dice.u8(..2) * 255)).collect();
            let mut table = elements.concat();
            let key =
                |offset, length, descending| SortKey { offset, length, encoding: Encoding::Text(None), descending };
            sort_table(&mut table, 16, &[key(15, 1, true), key(0, length, false)]);
            elements.sort_by(|one, other| other[15].cmp(&one[15]).then(one[..length].cmp(&other[..length])));
            assert!(table == elements.concat(), "{count} of {length}");
        }
    }
}
