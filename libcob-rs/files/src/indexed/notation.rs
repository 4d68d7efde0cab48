//! A key as `cobfile` shows and reads it: `20:2+17:2,duplicates,suppress=32`, with positions counted from 1.
//! A collating sequence adds `,order=` and the rank of each byte in hexadecimal.

use std::fmt;
use std::str::FromStr;

use crate::definition::{Key, KeyPart};

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<_> = self.parts.iter().map(|part| format!("{}:{}", part.offset + 1, part.length)).collect();
        write!(out, "{}{}", parts.join("+"), if self.duplicates { ",duplicates" } else { "" })?;
        self.suppress.map_or(Ok(()), |byte| write!(out, ",suppress={byte}"))?;
        self.collation.as_ref().map_or(Ok(()), |ranks| {
            write!(out, ",order=")?;
            ranks.iter().try_for_each(|rank| write!(out, "{rank:02X}"))
        })
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Key, String> {
        parse(text).ok_or_else(|| format!("'{text}' is not a key, such as 1:8 or 20:2+9:4,duplicates,suppress=32"))
    }
}

fn parse(text: &str) -> Option<Key> {
    let part = |text: &str| {
        let (start, length) = text.split_once(':')?;
        let [start, length] = [start, length].map(|number| number.parse::<u32>().ok().filter(|&number| number > 0));
        Some(KeyPart { offset: start? as usize - 1, length: length? as usize })
    };
    let mut phrases = text.split(',');
    let mut key = Key { parts: phrases.next()?.split('+').map(part).collect::<Option<_>>()?, ..Key::default() };
    for phrase in phrases {
        match phrase {
            "duplicates" => key.duplicates = true,
            _ if let Some(digits) = phrase.strip_prefix("order=") => {
                let rank = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
                let ranks: Vec<u8> = digits.as_bytes().chunks(2).map(rank).collect::<Option<_>>()?;
                key.collation = Some(ranks.try_into().ok()?);
            }
            _ => key.suppress = Some(phrase.strip_prefix("suppress=")?.parse().ok()?),
        }
    }
    Some(key)
}
