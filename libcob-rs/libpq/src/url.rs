//! What has to be known of a URL before libpq sees it.

pub fn is_url(text: &[u8]) -> bool {
    text.starts_with(b"postgresql://") || text.starts_with(b"postgres://")
}

/// For messages: with no user, password or parameters. A fragment is kept.
pub fn without_password(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else { return url.to_owned() };
    let fragment = rest.rfind('#').map_or("", |at| &rest[at..]);
    let fragment = if fragment.contains('@') { "" } else { fragment };
    let is_in_parameters = |at: usize| rest[..at].split_once('?').is_some_and(|(_, after)| after.contains('='));
    let place = rest.rmatch_indices('@').find(|&(at, _)| !is_in_parameters(at)).map_or(rest, |(at, _)| &rest[at + 1..]);
    format!("{scheme}://{}{fragment}", place.split(['?', '#']).next().unwrap_or_default())
}

/// Whether a password has an `@` or `/` that is not percent-encoded. libpq would take a part of it for the host, the
/// port or the database, and show that in its message.
pub(crate) fn has_stray_delimiter(url: &str) -> bool {
    let rest = url.split_once("://").map_or("", |(_, rest)| rest);
    let before_parameters =
        rest.split_once('?').filter(|(_, after)| after.contains('=')).map_or(rest, |(before, _)| before);
    before_parameters.rsplit_once('@').is_some_and(|(credentials, _)| credentials.contains(['@', '/']))
}

#[cfg(test)]
mod tests {
    use super::{has_stray_delimiter, without_password};

    #[test]
    fn no_part_of_a_password_is_shown() {
        for credentials in ["ann:secret", "ann:se@cret", "ann:se/cret", "ann:se#cret", "ann:se?cret"] {
            assert_eq!(without_password(&format!("postgresql://{credentials}@db:1/x#f")), "postgresql://db:1/x#f");
        }
        assert_eq!(without_password("postgresql://db/x?password=se@cret#f"), "postgresql://db/x#f");
        assert!(has_stray_delimiter("postgresql://ann:se/cret@db/x"));
        assert!(!has_stray_delimiter("postgresql://ann:secret@db/x?user=a@b"));
    }
}
