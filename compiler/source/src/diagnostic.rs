//! Errors and warnings as values. The driver filters and renders them.

use std::fmt;

use crate::{Span, Warning};

/// Declares the messages of one area as an enum. A variant's text names its fields as `format!` would.
#[macro_export]
macro_rules! messages {
    ($(#[$doc:meta])* pub enum $area:ident {
        $($variant:ident $({ $($field:ident: $type:ty),* })? => $text:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum $area {
            $($variant $({ $($field: $type),* })?,)*
        }

        impl $area {
            pub const TEMPLATES: &[$crate::Template] =
                &[$($crate::Template { area: stringify!($area), name: stringify!($variant), text: $text },)*];
        }

        impl From<$area> for $crate::Message {
            fn from(message: $area) -> Self {
                Self::new(match message {
                    $($area::$variant $({ $($field),* })? => format!($text $($(, $field = $field)*)?),)*
                })
            }
        }
    };
}

/// One variant of an enum that [`messages!`] has declared.
#[derive(Clone, Copy, Debug)]
pub struct Template {
    pub area: &'static str,
    pub name: &'static str,
    /// With a field's name in braces wherever its value goes.
    pub text: &'static str,
}

/// A variant of any area with its fields filled in. It can be shown and compared, but its text cannot be examined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message(String);

impl Message {
    /// For [`messages!`] alone, so that no message is missing from the lists of templates.
    #[doc(hidden)]
    pub fn new(text: String) -> Message {
        Message(text)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: Message,
    /// The place that the message is about.
    pub span: Span,
    /// Words to show at `span` or at related places.
    pub labels: Vec<Label>,
    pub help: Option<Message>,
    /// What controls it, for a warning or for [`Diagnostic::unsupported`].
    pub warning: Option<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: Message,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, message, span, labels: Vec::new(), help: None, warning: None }
    }

    pub fn warning(warning: Warning, span: Span, message: impl Into<Message>) -> Self {
        Self { severity: Severity::Warning, warning: Some(warning), ..Self::error(span, message) }
    }

    /// Valid COBOL that cannot be compiled. `-Wno-unsupported` may silence it, but only under `-fsyntax-only`.
    pub fn unsupported(span: Span, message: impl Into<Message>) -> Self {
        Self { warning: Some(Warning::Unsupported), ..Self::error(span, message) }
    }

    pub fn with_label(mut self, span: Span, message: impl Into<Message>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn with_help(mut self, help: impl Into<Message>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn says(&self, message: impl Into<Message>) -> bool {
        self.message == message.into()
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
