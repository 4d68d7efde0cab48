//! The names of sections and paragraphs.

use ferrocob_source::{Diagnostic, Feature};
use ferrocob_syntax::ast::{Name, QualifiedName};

use super::resolver::{Resolver, with_suggestion};
use super::symbol::{Procedure, Procedures};
use crate::message::{NameMessage, Note};

impl Resolver<'_> {
    pub fn current_procedure(&self) -> &Procedure {
        &self.procedures.list[self.procedures.current]
    }

    /// A paragraph of the current section needs no qualification.
    pub fn resolve_procedure(&mut self, name: &QualifiedName) -> Option<Procedure> {
        let Procedures { list, by_name, .. } = &self.procedures;
        let mut found: Vec<&Procedure> =
            by_name.get(name.name.text()).into_iter().flatten().map(|&at| &list[at]).collect();
        let here = self.current_procedure();
        if let Some(wanted) = name.qualifiers.first() {
            let section_name = |procedure: &Procedure| list[procedure.section?].name.as_ref().map(Name::text);
            found.retain(|procedure| !procedure.is_section && section_name(procedure) == Some(wanted.text()));
        } else if found.iter().any(|procedure| !procedure.is_section && procedure.section == here.section) {
            found.retain(|procedure| !procedure.is_section && procedure.section == here.section);
        }
        let error = match found[..] {
            [only] => {
                let only = only.clone();
                if here.is_declarative && !only.is_declarative {
                    self.uses(Feature::ReferenceOutOfDeclaratives, name.span());
                }
                return Some(only);
            }
            [] => {
                let error = Diagnostic::error(name.span(), NameMessage::UndefinedProcedure { name: name.to_string() });
                with_suggestion(
                    error,
                    &name.name,
                    by_name.keys().map(|known| &**known).filter(|known| *known != name.name.text()),
                )
            }
            _ => {
                let error = Diagnostic::error(name.span(), NameMessage::AmbiguousProcedure { name: name.to_string() });
                let spans = found.iter().take(5).filter_map(|procedure| procedure.name.as_ref().map(|name| name.span));
                spans.fold(error, |error, span| error.with_label(span, Note::CandidateProcedure))
            }
        };
        self.report(error);
        None
    }
}
