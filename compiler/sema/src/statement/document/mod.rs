//! The statements for JSON and XML.

mod conversion;
mod generate;
mod json_parse;
mod plan;
mod xml_parse;

pub use generate::generate_document;
pub use json_parse::parse_json;
pub use xml_parse::parse_xml;
