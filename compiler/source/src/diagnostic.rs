//! Errors and warnings as values. The driver filters and renders them.

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// The place that the message is about.
    pub span: Span,
    /// Words to show at `span` or at related places.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// The name that follows `-W`, for a warning or for [`Diagnostic::unsupported`].
    pub warning_name: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, message, span, labels: Vec::new(), help: None, warning_name: None }
    }

    pub fn warning(name: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, warning_name: Some(name), ..Self::error(span, message) }
    }

    /// Valid COBOL that cannot be compiled. `-Wno-unsupported` may silence it, but only under `-fsyntax-only`.
    pub fn unsupported(span: Span, what: &str) -> Self {
        Self { warning_name: Some("unsupported"), ..Self::error(span, format!("{what} is not supported")) }
    }

    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
