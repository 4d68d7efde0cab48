//! Programs, how they nest, and what the dialect decides for them.

use ferrocob_source::{self as source, DefaultByte, Diagnostic, Dialect, Feature, Fold, SignEncoding, Support};
use ferrocob_syntax::ast::{self, ProgramAttribute, ProgramOption};
use ferrocob_values::format::Symbols;

use crate::checker::{Checker, ProgramScope};
use crate::environment::Configuration;
use crate::message::{Note, ProgramMessage};
use crate::model::{CallRules, Case, EntryPoint, ParagraphId, Program, ProgramId, ProgramKind, Rules};
use crate::statement::rounding_mode;

const C_KEYWORDS: &str = "auto break case char const continue default do double else enum extern float for goto if inline \
    int long register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while";

/// A program whose handle exists, so that others can call it before it is checked.
struct Declared {
    id: ProgramId,
    is_common: bool,
    syntax: ast::Program,
    contained: Vec<Declared>,
}

impl Checker<'_> {
    pub fn source_file(&mut self, programs: Vec<ast::Program>) {
        let count = programs.len();
        for (position, syntax) in programs.into_iter().enumerate() {
            let declared = self.declare_program(syntax, None, position + 1 == count);
            self.scope = ProgramScope::new(declared.id, Configuration::default());
            self.define_inherited_names();
            self.check_program(declared, &[]);
        }
    }

    fn declare_program(&mut self, mut syntax: ast::Program, parent: Option<ProgramId>, is_last: bool) -> Declared {
        let header = &syntax.header;
        let has = |attribute| header.attributes.iter().any(|written| written.value == attribute);
        let span = header.name.span;
        let mut name = header.name.value.clone();
        if name.is_empty() {
            name = self.options.file_stem.clone();
        }
        let kind = match header.is_function {
            _ if has(ProgramAttribute::Prototype) || has(ProgramAttribute::External) => ProgramKind::Prototype,
            true => ProgramKind::Function,
            false => ProgramKind::Program,
        };
        let initial = has(ProgramAttribute::Initial);
        let is_common = has(ProgramAttribute::Common);
        let has_local = !syntax.data.local_storage.is_empty();
        let implied = !self.dialect.recursive_check || (self.dialect.local_implies_recursive && !initial && has_local);
        let external = header.external_name.as_ref().map_or(&name, |name| &name.value).trim();
        let entry_name = self.dialect.fold_call.apply(external).into_bytes();
        let program = Program {
            span,
            kind,
            parent,
            initial,
            visible: Vec::new(),
            recursive: has(ProgramAttribute::Recursive) || header.is_function || implied,
            resident: has(ProgramAttribute::Resident),
            rules: rules(self.dialect),
            symbols: Symbols::DEFAULT,
            collation: None,
            entries: vec![EntryPoint { name: entry_name, span, parameters: Vec::new(), start: ParagraphId(0) }],
            returning: None,
            return_code: None,
            argument_count: None,
            sort_return: None,
            setup: Vec::new(),
            paragraphs: Vec::new(),
            uses: Vec::new(),
            name,
        };
        self.check_header(&syntax, &program, is_common, is_last);
        let id = self.unit.programs.alloc(program);
        let contained = std::mem::take(&mut syntax.contained);
        let contained = contained.into_iter().map(|inner| self.declare_program(inner, Some(id), false)).collect();
        Declared { id, is_common, syntax, contained }
    }

    fn check_header(&mut self, syntax: &ast::Program, program: &Program, is_common: bool, is_last: bool) {
        let name = &program.name;
        let span = program.span;
        let faults = [
            (is_common && program.parent.is_none(), ProgramMessage::CommonNotContained),
            (program.initial && program.recursive && self.dialect.recursive_check, ProgramMessage::InitialAndRecursive),
            (
                program.parent.is_some_and(|parent| self.unit.programs[parent].name == *name),
                ProgramMessage::NamedAsContainer,
            ),
            (syntax.header.is_function && program.parent.is_some(), ProgramMessage::ContainedFunction),
            (name.contains(['/', '\\']), ProgramMessage::SeparatorInName),
            (name.starts_with([' ', '-']), ProgramMessage::InvalidStartOfName),
            (
                C_KEYWORDS.split(' ').any(|word| word.as_bytes() == program.entries[0].name),
                ProgramMessage::NamedAsCKeyword,
            ),
            (name.len() > 63, ProgramMessage::NameTooLong),
            (program.entries[0].name.is_empty(), ProgramMessage::NoName),
        ];
        faults.into_iter().filter(|fault| fault.0).for_each(|fault| self.error(span, fault.1));
        if program.kind == ProgramKind::Function && syntax.procedure.is_none() {
            self.error(syntax.last, ProgramMessage::FunctionWithoutProcedure);
        }
        match &syntax.end {
            Some(end) if !end.value.trim().eq_ignore_ascii_case(name.trim()) => {
                let error = Diagnostic::error(
                    end.span,
                    ProgramMessage::EndsOtherProgram { ended: end.value.clone(), name: name.clone() },
                );
                self.report(error.with_label(span, Note::ProgramStartsHere { name: name.clone() }));
            }
            None if syntax.header.is_function => {
                self.error(syntax.last, ProgramMessage::MissingEndFunction { name: name.clone() })
            }
            None if !is_last => self.tolerate(syntax.last, ProgramMessage::MissingEndProgram { name: name.clone() }),
            _ => {}
        }
        let is_same =
            |other: &&Program| other.parent == program.parent && other.entries[0].name == program.entries[0].name;
        let same = self.unit.programs.values().filter(is_same).find(|other| other.kind != ProgramKind::Prototype);
        if let Some(first) = same.filter(|_| program.kind != ProgramKind::Prototype) {
            let error = Diagnostic::error(span, ProgramMessage::DuplicateProgram { name: name.clone() });
            self.report(error.with_label(first.span, Note::StartsHere));
        }
    }

    /// `common` holds the COMMON programs that it may call.
    fn check_program(&mut self, declared: Declared, common: &[ProgramId]) {
        let Declared { id, syntax, contained, .. } = declared;
        let own = (self.program().recursive && self.program().parent.is_some()).then_some(id);
        self.program_mut().visible = contained.iter().map(|inner| inner.id).chain(own).chain(common.to_vec()).collect();
        for option in &syntax.options {
            if let ProgramOption::DefaultRounding(mode) = option.value {
                self.scope.configuration.rounding = Some(rounding_mode(mode));
            }
        }
        self.body = Default::default();
        self.configuration_section(&syntax.environment);
        self.declare_return_code();
        let selected = self.select_files(&syntax.environment);
        self.data_division(syntax.data, selected);
        self.check_screen_registers();
        self.check_committed(&syntax.environment.committed);
        let is_external = syntax.header.attributes.iter().any(|written| written.value == ProgramAttribute::External);
        self.procedure_division(&syntax.procedure.unwrap_or_default(), is_external);

        let offered: Vec<ProgramId> = contained.iter().filter(|inner| inner.is_common).map(|inner| inner.id).collect();
        for inner in contained {
            let siblings = offered.iter().filter(|&&sibling| sibling != inner.id);
            let common: Vec<ProgramId> = siblings.chain(common).copied().collect();
            let scope = ProgramScope::new(inner.id, self.scope.configuration.clone());
            self.enclosing.push(std::mem::replace(&mut self.scope, scope));
            self.check_program(inner, &common);
            if let Some(outer) = self.enclosing.pop() {
                self.scope = outer;
            }
        }
    }
}

fn rules(dialect: &Dialect) -> Rules {
    Rules {
        default_byte: match dialect.defaultbyte {
            DefaultByte::Byte(byte) => Some(byte),
            DefaultByte::ByCategory | DefaultByte::Undefined => None,
        },
        pretty_display: dialect.pretty_display,
        host_sign: dialect.hostsign,
        fast_compare: dialect.fast_compare,
        ebcdic_sign: dialect.sign == SignEncoding::Ebcdic,
        filename_mapping: dialect.filename_mapping,
        perform_osvs: dialect.perform_osvs,
        sliding_tables: dialect.odoslide,
        bytewise_move: dialect.move_ibm,
        sticky_linkage: dialect.sticky_linkage,
        justified_values: dialect.init_justify,
        requires_arguments: dialect.support(Feature::UsingOptional) == Support::Ok
            && dialect.call_rules == source::CallRules::GnuCobol,
        calls: match dialect.call_rules {
            source::CallRules::GnuCobol => CallRules::GnuCobol,
            source::CallRules::MicroFocus => CallRules::MicroFocus,
            source::CallRules::Acu => CallRules::Acucobol,
        },
        fold_calls: match dialect.fold_call {
            Fold::None => None,
            Fold::Upper => Some(Case::Upper),
            Fold::Lower => Some(Case::Lower),
        },
        file_handler: dialect.file_handler.clone(),
    }
}
