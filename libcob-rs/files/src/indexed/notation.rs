//! A key as `cobfile` shows and reads it: `20:2+17:2,duplicates,suppress=32`, with positions counted from 1.

use std::fmt;
use std::str::FromStr;

use crate::definition::{Key, KeyPart};

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts: Vec<_> = self.parts.iter().map(|part| format!("{}:{}", part.offset + 1, part.length)).collect();
        write!(out, "{}{}", parts.join("+"), if self.duplicates { ",duplicates" } else { "" })?;
        self.suppress.map_or(Ok(()), |byte| write!(out, ",suppress={byte}"))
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
    let mut key =
        Key { parts: phrases.next()?.split('+').map(part).collect::<Option<_>>()?, duplicates: false, suppress: None };
    for phrase in phrases {
        match phrase {
            "duplicates" => key.duplicates = true,
            _ => key.suppress = Some(phrase.strip_prefix("suppress=")?.parse().ok()?),
        }
    }
    Some(key)
}
