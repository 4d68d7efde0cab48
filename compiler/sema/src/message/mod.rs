//! The text of every message of this stage, as one enum for each area of the language.

mod data;
mod environment;
mod note;
mod operand;
mod procedure;
mod sql;
mod unsupported;

use ferrocob_source::Template;

pub use data::*;
pub use environment::*;
pub use note::*;
pub use operand::*;
pub use procedure::*;
pub use sql::*;
pub use unsupported::*;

/// Every message that this crate can give.
pub const MESSAGES: &[&[Template]] = &[
    Note::TEMPLATES,
    Unsupported::TEMPLATES,
    NameMessage::TEMPLATES,
    ConditionMessage::TEMPLATES,
    OperandMessage::TEMPLATES,
    FunctionMessage::TEMPLATES,
    DataMessage::TEMPLATES,
    PictureMessage::TEMPLATES,
    TableMessage::TEMPLATES,
    ValueMessage::TEMPLATES,
    ConfigurationMessage::TEMPLATES,
    FileMessage::TEMPLATES,
    ProgramMessage::TEMPLATES,
    ProcedureMessage::TEMPLATES,
    SignatureMessage::TEMPLATES,
    ReportMessage::TEMPLATES,
    ScreenMessage::TEMPLATES,
    CallMessage::TEMPLATES,
    ControlMessage::TEMPLATES,
    MoveMessage::TEMPLATES,
    DocumentMessage::TEMPLATES,
    InputOutputMessage::TEMPLATES,
    SortMessage::TEMPLATES,
    SearchMessage::TEMPLATES,
    StatementMessage::TEMPLATES,
    SqlMessage::TEMPLATES,
];
