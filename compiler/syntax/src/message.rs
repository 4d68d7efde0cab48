//! The text of every message of this stage.

use ferrocob_source::{Template, messages};

/// Every message that this crate can give.
pub const MESSAGES: &[&[Template]] = &[
    Note::TEMPLATES,
    Unsupported::TEMPLATES,
    GrammarMessage::TEMPLATES,
    DivisionMessage::TEMPLATES,
    StatementMessage::TEMPLATES,
    SqlMessage::TEMPLATES,
];

messages! {
    /// Labels and help that go with other messages.
    pub enum Note {
        ReservedWord { word: String } =>
            "{word} is a reserved word; choose another name, or compile with -fnot-reserved={word}",
        KeywordInDefaultDialect { word: String, dialect: String } =>
            "{word} is not a keyword in -std={dialect}; -std=default has it",
        ByContentAddsNul => "BY CONTENT passes a copy with a NUL after it",
        PeriodEndsStatements => "a period before it ends every statement that is open",
        NextStartsHere => "what follows starts here",
        StatementsEndHere => "its statements end here",
    }
}

messages! {
    /// Valid COBOL that cannot be compiled.
    pub enum Unsupported {
        SpecialNamesClause => "this SPECIAL-NAMES clause is not supported",
        ValidateClause => "a clause for VALIDATE is not supported",
        PictureLocale => "PICTURE with LOCALE is not supported",
        GraphicalControl => "a graphical control is not supported",
        GraphicalHandle => "a HANDLE of a graphical object is not supported",
        ObjectOrientation => "object orientation is not supported",
        Usage => "this USAGE is not supported",
        Alphabet => "this alphabet is not supported",
        UseAtProgram => "USE AT PROGRAM START or END is not supported",
        ControlDivisionClause => "this clause of the CONTROL DIVISION is not supported",
        Arithmetic => "ARITHMETIC other than NATIVE is not supported",
        AcceptSystemInformation => "ACCEPT FROM TERMINAL-INFO or SYSTEM-INFO is not supported",
        GraphicalInterface => "the graphical user interface is not supported",
        RaiseObject => "RAISE of an object is not supported",
        IntermediateRounding => "INTERMEDIATE ROUNDING is not supported",
        DestinationTable => "DESTINATION TABLE is not supported",
        ExternalForm => "EXTERNAL-FORM is not supported",
        IdentifiedBy => "IDENTIFIED BY is not supported",
        GroupUsage => "GROUP-USAGE BIT is not supported",
        Validating => "XML PARSE with VALIDATING is not supported",
        Aligned => "ALIGNED is not supported",
        OccursDynamic => "OCCURS DYNAMIC is not supported",
        UsageBit => "USAGE BIT is not supported",
        Comp0 => "COMP-0 is not supported",
        LockModeWithRollback => "LOCK MODE WITH ROLLBACK is not supported",
        NominalKey => "NOMINAL KEY is not supported",
        ApplyCommit => "APPLY COMMIT is not supported",
        ForNational => "FOR NATIONAL is not supported",
        ScreenControl => "SCREEN CONTROL is not supported",
        EventStatus => "EVENT STATUS is not supported",
        UseAfterExceptionCondition => "USE AFTER EXCEPTION CONDITION is not supported",
        AcceptFromInputStatus => "ACCEPT FROM INPUT STATUS is not supported",
        AcceptFromScreen => "ACCEPT FROM SCREEN is not supported",
        Enter => "ENTER is not supported",
        Validate => "VALIDATE is not supported",
        Raising => "RAISING is not supported",
        SetThread => "SET THREAD is not supported",
        SetLocale => "SET LOCALE is not supported",
    }
}

messages! {
    /// Mistakes that any construct can have.
    pub enum GrammarMessage {
        MissingPeriod { found: String } => "a period is missing before {found}",
        InAreaA { token: String } => "{token} must not start in area A",
        NotInAreaA { token: String } => "{token} must start in area A",
        Expected { only: String, context: String, found: String } => "expected {only} in {context}, found {found}",
        ExpectedOneOf { others: String, last: String, context: String, found: String } =>
            "expected {others} or {last} in {context}, found {found}",
        UnexpectedEnd { context: String } => "the source ends in the middle of {context}",
        Unexpected { found: String, context: String } => "{found} cannot come here in {context}",
        Unmatched { keyword: String, opener: String } => "this {keyword} has no {opener} to belong to",
        NestedTooDeep => "statements and parentheses may nest 1000 deep",
        WordTooLong { limit: String } => "a word may have {limit} characters",
    }
}

messages! {
    /// Headers, entries and clauses.
    pub enum DivisionMessage {
        MissingSectionHeader { header: &'static str } => "the {header} header is missing",
        MissingDataHeader => "the DATA DIVISION header is missing",
        RepeatedSection { section: &'static str } => "{section} is written twice",
        SectionOutOfOrder { section: &'static str, earlier: &'static str } => "{section} must come before {earlier}",
        RecordWithoutFile => "a record in the FILE SECTION needs an FD or SD before it",
        KeyWithoutName => "KEY needs the name of a data item",
        KeyAfterIndexedBy => "the KEY phrase must come before INDEXED BY",
        MissingValueKeyword => "the word VALUE is missing before this",
        BinaryFloatKeptAsDecimal =>
            "this item is kept as FLOAT-DECIMAL-34, so C cannot read it as a binary floating-point number",
        ClassificationWithoutEffect => "whatever the locale is, only A to Z and a to z are letters",
        AssignWithoutTarget => "ASSIGN needs the name of a file, a data item or a device",
        MissingProcedureHeader => "the PROCEDURE DIVISION header is missing",
        DelimitedWithoutEffect => "DELIMITED has no effect: the argument is passed as it is",
        ContainerWithoutProcedure => "the program around this one has no PROCEDURE DIVISION",
        MissingProgramId => "the program has no PROGRAM-ID",
    }
}

messages! {
    /// Statements and their operands.
    pub enum StatementMessage {
        ModifierWithoutStart => "reference modification needs a starting position before the colon",
        TextAfterModifier => "nothing may follow a reference modifier",
        SplitSubscripts => "all subscripts go in one pair of parentheses",
        TooManyOperands { limit: usize } => "an expression may have {limit} operands",
        ConventionAndLinkage => "a CALL has a calling convention or a LINKAGE phrase, not both",
        RepeatedPhrase => "this phrase is written twice",
        InspectOperandWithoutMode => "ALL, LEADING, FIRST or TRAILING must come before this operand",
        MissingTerminator { verb: &'static str } => "this {verb} has no END-{verb}",
        MissingEndPerform => "this inline PERFORM has no END-PERFORM",
    }
}

messages! {
    /// EXEC SQL.
    pub enum SqlMessage {
        InDataDivision => "only INCLUDE, DECLARE and WHENEVER can stand in the DATA DIVISION",
        SelectWithoutInto => "this SELECT needs INTO and host variables, or else a cursor",
        MarkerInStaticStatement => "a ? belongs in a statement for PREPARE; name a host variable here",
        UnsupportedStatement => "DESCRIBE, GET DIAGNOSTICS, ALLOCATE and ASSOCIATE are not supported",
        UnsupportedDescriptor => "an SQLDA is not supported; list the host variables",
        SensitiveCursor => "a SENSITIVE DYNAMIC cursor is not supported; a SENSITIVE STATIC one reads each row anew",
    }
}
