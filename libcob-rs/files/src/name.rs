//! From the name in an ASSIGN clause to a path, by GnuCOBOL's rules.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// The surroundings in which names are mapped.
pub struct Mapping<'a> {
    /// Looks up an environment variable.
    pub variable: &'a dyn Fn(&[u8]) -> Option<Vec<u8>>,
    /// COB_FILE_PATH: where relative names are found.
    pub directory: Option<&'a Path>,
    /// COB_ENV_MANGLE: in a variable's name, all but letters and digits become underscores.
    pub mangles: bool,
}

/// The name in a data item: without padding, and without the quotes that may surround it.
pub fn trim(name: &[u8]) -> &[u8] {
    let length = name.iter().rposition(|&byte| byte != b' ' && byte != 0).map_or(0, |last| last + 1);
    let name = &name[..memchr::memchr(0, &name[..length]).unwrap_or(length)];
    match name {
        [first @ (b'"' | b'\''), inner @ .., last] if first == last => inner,
        _ => name,
    }
}

/// A name that is used as it stands.
pub fn verbatim(name: &[u8]) -> PathBuf {
    OsString::from_vec(name.to_vec()).into()
}

impl Mapping<'_> {
    pub fn map(&self, name: &[u8]) -> PathBuf {
        self.locate(&self.substitute(name))
    }

    /// Puts a relative name under COB_FILE_PATH.
    pub fn locate(&self, name: &[u8]) -> PathBuf {
        match self.directory {
            Some(directory) if !name.is_empty() && !ferrocob_libpq::is_url(name) => directory.join(verbatim(name)),
            _ => verbatim(name),
        }
    }

    /// Replaces the first element of a name, and any other that starts with `$`, by the variable of that name.
    pub fn substitute(&self, name: &[u8]) -> Vec<u8> {
        // ACUCOBOL's "-F name" and "-D name" ask for no translation.
        if let [b'-', b'F' | b'f' | b'D' | b'd', b' ' | b'\t', rest @ ..] = name {
            return trim(rest.trim_ascii_start()).to_vec();
        }
        if ferrocob_libpq::is_url(name) {
            return name.to_vec();
        }
        let is_separator = |byte: &u8| matches!(byte, b'/' | b'\\');
        let count = name.split(is_separator).count();
        let mut elements = Vec::with_capacity(count);
        for (index, element) in name.split(is_separator).enumerate() {
            let (variable, is_marked) = element.strip_prefix(b"$").map_or((element, false), |rest| (rest, true));
            match (is_marked || index == 0).then(|| self.look_up(variable)).flatten() {
                Some(value) => elements.push(value),
                // A directory whose variable is not set drops out.
                None if is_marked && index + 1 < count => {}
                None => elements.push(element.to_vec()),
            }
        }
        elements.join(&b'/')
    }

    fn look_up(&self, name: &[u8]) -> Option<Vec<u8>> {
        if matches!(name, [] | [b'.' | b'-' | b'0'..=b'9', ..]) {
            return None;
        }
        let is_replaced = |byte: u8| if self.mangles { !byte.is_ascii_alphanumeric() } else { byte == b'.' };
        let name: Vec<u8> = name.iter().map(|&byte| if is_replaced(byte) { b'_' } else { byte }).collect();
        let prefixes: [&[u8]; 3] = [b"DD_", b"dd_", b""];
        let values = prefixes.iter().filter_map(|prefix| (self.variable)(&[prefix, &name[..]].concat()));
        values.map(|value| trim(&value).to_vec()).find(|value| !value.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_variables_and_the_file_path() {
        let variable = |name: &[u8]| match name {
            b"DD_MASTER" => Some(b"/data/master".to_vec()),
            b"MASTER" => Some(b"shadowed".to_vec()),
            b"dd_YEAR" => Some(b"2024".to_vec()),
            _ => None,
        };
        let mapping = Mapping { variable: &variable, directory: Some(Path::new("/files")), mangles: false };
        for (name, path) in [
            ("MASTER", "/data/master"),
            ("other.dat", "/files/other.dat"),
            ("YEAR/a", "/files/2024/a"),
            ("/x/$YEAR/YEAR", "/x/2024/YEAR"),
            ("$UNSET/a", "/files/a"),
            ("-F MASTER", "/files/MASTER"),
        ] {
            assert_eq!(mapping.map(name.as_bytes()), Path::new(path), "{name}");
        }
    }
}
