//! What the processing procedure is told.

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Event {
    /// For XML-EVENT.
    pub name: &'static str,
    pub text: String,
    pub namespace: String,
    pub prefix: String,
    /// The text goes to XML-NTEXT whatever the document's encoding.
    pub is_national: bool,
    /// XML-INFORMATION: for characters, 1 if they are complete and 2 if more may follow.
    pub information: i64,
    pub fault: Option<Fault>,
}

impl Event {
    pub fn new(name: &'static str, text: &str) -> Event {
        Event { name, text: text.to_owned(), ..Event::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    TextOutsideRoot,
    Markup,
    DuplicateAttribute,
    Attribute,
    MismatchedTags,
    Character,
    Comment,
    CharacterReference,
    Entity,
    Unfinished,
    NoRoot,
    Limit,
    Encoding,
    AttributePrefix,
    ElementPrefix,
}

impl Fault {
    /// XML-CODE. That of XMLSS is a return code and a reason code, in a halfword each.
    pub fn code(self, is_xmlss: bool) -> i64 {
        let (compatible, xmlss) = match self {
            Fault::TextOutsideRoot => (1, 0x0C_3062),
            Fault::Markup => (2, 0x0C_3065),
            Fault::DuplicateAttribute => (3, 0x0C_3000),
            Fault::Attribute => (18, 0x0C_3022),
            Fault::MismatchedTags => (5, 0x0C_3035),
            Fault::Character => (6, 0x0C_3030),
            Fault::Comment => (9, 0x0C_3008),
            Fault::CharacterReference => (16, 0x0C_3028),
            Fault::Entity => (17, 0x0C_3061),
            Fault::Unfinished => (101, 0x0C_2004),
            Fault::NoRoot => (100, 0x0C_2019),
            Fault::Limit => (500, 0x10_0000),
            Fault::Encoding => (317, 0x08_1201),
            Fault::AttributePrefix => (0, 0x04_0800),
            Fault::ElementPrefix => (0, 0x04_0801),
        };
        if is_xmlss { xmlss } else { compatible }
    }

    /// Whether parsing goes on if the procedure sets XML-CODE to zero.
    pub fn is_warning(self) -> bool {
        matches!(self, Fault::AttributePrefix | Fault::ElementPrefix)
    }
}
