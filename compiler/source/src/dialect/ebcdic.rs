//! The table that `ebcdic-table` names.

use ferrocob_ebcdic::Error;

use super::Dialect;
use crate::message::DialectMessage;

impl Dialect {
    /// The EBCDIC code of each native character.
    pub fn ebcdic_codes(&self) -> Result<[u8; 256], DialectMessage> {
        let name = self.ebcdic_table.clone();
        ferrocob_ebcdic::codes(&name).map_err(|error| match error {
            Error::Unknown => DialectMessage::UnknownEbcdicTable { name },
            Error::Malformed => DialectMessage::MalformedEbcdicTable { name },
        })
    }
}
