//! What a dialect says to the use of a feature.

use super::feature::{Feature, Support};
use super::options::Dialect;
use crate::message::{DialectMessage, Note};
use crate::{Diagnostic, Span, Warning};

impl Dialect {
    pub fn support(&self, feature: Feature) -> Support {
        self.features[feature as usize]
    }

    /// Whether the feature takes effect.
    pub fn allows(&self, feature: Feature) -> bool {
        self.support(feature) <= Support::Obsolete
    }

    /// What to tell a user who wrote the feature at `span`.
    pub fn remark(&self, feature: Feature, span: Span) -> Option<Diagnostic> {
        let what = feature.description();
        let name = &self.name;
        Some(match self.support(feature) {
            Support::Ok | Support::Skip => return None,
            Support::Warning => Diagnostic::warning(Warning::Dialect, span, DialectMessage::NotPortable { what }),
            Support::Archaic => {
                Diagnostic::warning(Warning::Archaic, span, DialectMessage::Archaic { what, name: name.clone() })
            }
            Support::Obsolete => {
                Diagnostic::warning(Warning::Obsolete, span, DialectMessage::Obsolete { what, name: name.clone() })
            }
            Support::Ignore => Diagnostic::warning(Warning::Additional, span, DialectMessage::WithoutEffect { what }),
            Support::Error | Support::Unconformable => {
                Diagnostic::error(span, DialectMessage::NotAllowed { what, name: name.clone() })
                    .with_help(Note::OptionAllows { option: feature.option_name() })
            }
        })
    }
}
