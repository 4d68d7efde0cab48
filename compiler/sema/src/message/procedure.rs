//! Messages about the PROCEDURE DIVISION.

use ferrocob_source::messages;

use crate::model::{Origin, Verb};

messages! {
    /// The outline of the PROCEDURE DIVISION.
    pub enum ProcedureMessage {
        DeclarativesNotFirst => "DECLARATIVES must come first in the PROCEDURE DIVISION",
        MissingEndDeclaratives => "END DECLARATIVES is missing",
        SegmentOutOfRange => "a segment number is at most 99, and in DECLARATIVES at most 49",
        DuplicateEntryLabel => "there is already an ENTRY FOR GO TO of this name",
        EntryNotAllowed => "a contained program or a function cannot have an ENTRY",
        EntryNameTaken => "an ENTRY needs a name that no other program or ENTRY has",
        MisplacedUse => "USE follows a section header in DECLARATIVES",
        UseOnSortFile => "a sort file has no USE procedure",
        DebuggedTwice => "another USE FOR DEBUGGING already covers this",
    }
}

messages! {
    /// The USING and RETURNING phrases of a program, a function or an ENTRY.
    pub enum SignatureMessage {
        MainWithUsing => "the main program of an executable cannot have a USING phrase",
        MainReturningNothing => "the main program of an executable returns its exit status",
        FunctionWithoutReturning => "a function needs PROCEDURE DIVISION RETURNING",
        AnyOutsidePrototype => "ANY and REPEATED belong in a prototype",
        ParameterByContent => "a parameter is received BY REFERENCE or BY VALUE",
        SizeNotByValue => "SIZE applies only to a parameter BY VALUE",
        OptionalByValue => "only a parameter BY REFERENCE can be OPTIONAL",
        RepeatedParameter { name: String } => "{name} is in this USING phrase twice",
        AnyByValue => "a parameter with ANY is received BY REFERENCE",
        AnyNotAParameter => "an item with ANY must be in a USING phrase",
        ParameterNotInLinkage { name: String } => "{name} cannot be a parameter: it is not in the LINKAGE SECTION",
        ParameterNotARecord { name: String } => "{name} cannot be a parameter: it is not at level 01 or 77",
        ParameterBased { name: String } => "{name} cannot be a parameter: it is BASED",
        ParameterRedefines { name: String } => "{name} cannot be a parameter: it redefines another item",
        InvalidSize => "SIZE is 1, 2, 4 or 8",
        ReturningAnyLength => "the RETURNING item cannot have ANY LENGTH",
        ReturningNotAName => "RETURNING takes the name of a record",
        ReturningNotARecord => "the RETURNING item is at level 01 or 77, without OCCURS",
        ReturningNotInLinkage => "the RETURNING item of a function is in the LINKAGE SECTION",
        ReturningIsParameter { name: String } => "{name} is a parameter too",
        ChainingNotInWorkingStorage => "a CHAINING item is in the WORKING-STORAGE SECTION",
        ChainingNotARecord => "a CHAINING item is at level 01 or 77",
        LinkageWithoutAddress { name: String } => "nothing gives {name} an address",
    }
}

messages! {
    /// CALL.
    pub enum CallMessage {
        NotAHandle { name: String } => "{name} must be USAGE HANDLE",
        CallProgramWithNotOnException => "CALL PROGRAM does not come back, so it has no NOT ON EXCEPTION",
        StaticWithoutLiteral => "CALL STATIC needs the name as a literal",
        ReturningNotAllowed => "this form of CALL has no RETURNING",
        InvalidProgramName => "this cannot be the name of a program",
        NumericProgramName => "the name of a program is alphanumeric",
        RoutineArgumentCount { routine: String, wanted: usize, count: usize } =>
            "{routine} takes {wanted} arguments, not {count}",
        ReturningNotNumeric => "RETURNING needs a numeric item or a pointer",
        SizeNotByValue => "SIZE applies only to an argument BY VALUE",
        PrototypeArgumentCount { parameters: usize, arguments: usize } =>
            "the prototype has {parameters} parameters, and this CALL {arguments}",
        OmittedNotByReference => "only an argument BY REFERENCE can be OMITTED",
        FileNotByReference => "a file is passed BY REFERENCE",
        ValueExceedsSize { number: i64 } => "{number} does not fit this SIZE",
        FloatByValue => "ACUCOBOL passes a floating-point item only BY REFERENCE",
        ArgumentNotARecord { name: String } => "{name} is not at level 01 or 77",
        PrototypeTakesByValue { argument: String, name: String } =>
            "{argument} does not match the prototype: {name} is taken BY VALUE",
        PrototypeTakesByReference { argument: String, name: String } =>
            "{argument} does not match the prototype: {name} is taken BY REFERENCE",
        PrototypeClassDiffers { argument: String, name: String } =>
            "{argument} does not match the prototype: {name} is of another class",
        PrototypeUsageDiffers { argument: String, name: String } =>
            "{argument} does not match the prototype: {name} has another size or usage",
        PrototypeIsLonger { argument: String, name: String } =>
            "{argument} does not match the prototype: {name} is longer",
    }
}

messages! {
    /// GO TO, ALTER, PERFORM, EXIT and EVALUATE.
    pub enum ControlMessage {
        NotAnException { name: String } => "{name} is not the name of an exception condition",
        UntilNeverTrue => "the UNTIL condition is never true; PERFORM FOREVER says so",
        Unreachable { verb: Verb } => "control never comes here from the {verb} before",
        GoToSection { name: String } => "{name} is a section, so control will not come back",
        GoToOtherSection { name: String } => "{name} is in another section",
        RangeBackward => "this range ends before it starts",
        RangeAcrossSections => "this range ends in another section",
        AlterSection { from: String } => "{from} is a section, and only a paragraph can be altered",
        AlteredWithoutGoTo => "a paragraph that is altered holds one GO TO",
        GoToDeclaratives { name: String } => "{name} is in DECLARATIVES, which only PERFORM may enter",
        UndefinedEntryLabel => "there is no ENTRY FOR GO TO of this name",
        GoToWithoutDepending => "GO TO with several names needs DEPENDING ON",
        ExitProgramInFunction => "a function ends with EXIT FUNCTION or GOBACK",
        ExitProgramInGlobalUse => "EXIT PROGRAM cannot be in a GLOBAL USE procedure",
        ExitFunctionInProgram => "EXIT FUNCTION belongs in a function",
        ExitPerformOutsideLoop => "EXIT PERFORM belongs in an inline PERFORM",
        ExitSectionOutsideSection => "EXIT SECTION belongs in a section",
        ZeroStep => "a step of zero would never change the variable",
        InvalidSubject => "ANY and THRU belong in a WHEN phrase",
        ObjectCountMismatch { subjects: usize, objects: usize } =>
            "EVALUATE has {subjects} subjects, and this WHEN has {objects}",
        InvalidRange => "THRU goes between two values",
        TruthAgainstValue => "TRUE and FALSE need a condition as the subject",
        RangeAgainstCondition => "a range needs a value as the subject",
    }
}

messages! {
    /// MOVE and CORRESPONDING.
    pub enum MoveMessage {
        TextToNumber { name: String } => "{name} is numeric, and this literal is not",
        NumberToText { name: String } => "{name} is alphanumeric, and this literal is a number",
        MayTruncate { source: String, name: String } => "{source} may not fit in {name}",
        Overlaps { name: String } => "{name} overlaps the item that is moved to it",
        MayOverlap { name: String } => "{name} may overlap the item that is moved to it",
        IncompatibleCategories { from: &'static str, name: String, to: &'static str } =>
            "{from} cannot be moved to {name}, which is {to}",
        NumberTruncated { value: String, name: String } => "{value} does not fit in {name}",
        TextTruncated { name: String } => "the literal is longer than {name}",
        CorrespondingNotGroup => "CORRESPONDING needs a group here",
        NothingCorresponds => "these groups have no items that correspond",
    }
}

messages! {
    /// The statements on files and devices.
    pub enum InputOutputMessage {
        WrongKindOfFile { verb: Origin, entry: &'static str, name: String } =>
            "{verb} needs a file with an {entry} entry here, which {name} is not",
        OpenedTwice { name: String } => "this OPEN names {name} twice",
        ObsoleteReversed => "OPEN REVERSED is obsolete",
        InvalidReversed => "REVERSED is for OPEN INPUT of a sequential file",
        DeleteLineSequential => "a record cannot be deleted from a LINE SEQUENTIAL file",
        PreviousNotKeyed => "READ PREVIOUS needs an INDEXED or RELATIVE file",
        KeyNotKeyed => "KEY needs an INDEXED or RELATIVE file",
        KeyOnSequentialRead => "KEY has no effect on a READ in sequence",
        InvalidKeyOnSequentialRead => "a sequential file has AT END, not INVALID KEY",
        AtEndOnReadByKey => "a READ by key is never AT END; it has INVALID KEY",
        LockPhraseWithAutomatic => "a file with LOCK MODE AUTOMATIC takes no LOCK phrase",
        ReturnWithoutAtEnd => "RETURN needs an AT END phrase",
        NotAKey { name: String, file: String } => "{name} is not a key of {file}, nor the start of one",
        StartNotAllowed => "START needs an INDEXED or RELATIVE file with SEQUENTIAL or DYNAMIC access",
        KeyLengthNotIndexed => "only the key of an INDEXED file has a SIZE or LENGTH",
        StartNotEqual => "START cannot look for a key that is NOT EQUAL",
        NotARecord { name: String } => "{name} is not a record of a file",
        WriteToReport { name: String } => "{name} holds a report, which only GENERATE writes",
        FileWithoutFrom => "the FILE phrase needs FROM",
        FileFromWithoutLength => "the FILE phrase needs a value with a length: an item, or a literal in quotes",
        EndOfPageWithoutLinage => "a file with no LINAGE clause has no END-OF-PAGE",
        InvalidKeyNotKeyed => "INVALID KEY needs an INDEXED or RELATIVE file",
        AdvancingNotSequential => "ADVANCING needs a sequential file",
        AdvancingNotPrinterFeature => "this mnemonic name is not a feature of a printer",
        AdvancingNegative => "ADVANCING cannot take a negative number of lines",
        NotAnInputDevice { name: String } => "{name} is not a device for input",
        NotAnOutputDevice => "the name after UPON is not a device for output",
        DisplayTakesOneOperand => "this form of DISPLAY takes one operand",
    }
}

messages! {
    /// SORT and MERGE.
    pub enum SortMessage {
        FileWithoutKey { verb: Origin } => "{verb} of a file needs a KEY",
        MissingInputOrOutput { verb: Origin } => "{verb} of a file needs both its input and its output",
        MergeNeedsTwoFiles => "MERGE needs USING with at least two files",
        NotFileOrTable => "a file with an SD entry, or a table to SORT, is needed here",
        TableWithInputOrOutput => "SORT of a table has no input or output phrase",
        KeyOutsideTable { name: String } => "the key {name} is not part of the table",
        TableWithoutKey => "SORT of a table needs a KEY, here or in the OCCURS clause",
    }
}

messages! {
    /// SEARCH.
    pub enum SearchMessage {
        AllWithExtraPhrases => "SEARCH ALL has one WHEN phrase and no VARYING",
        AllWithoutKey { table: String } => "SEARCH ALL needs a KEY phrase in the OCCURS clause of {table}",
        NotIndexed { operand: String } => "{operand} has no OCCURS clause with INDEXED BY",
        InvalidAllCondition => "the condition of SEARCH ALL tests keys for equality, joined by AND",
        NotAKey { operand: String, table: String } => "{operand} is not a KEY of {table}",
    }
}

messages! {
    /// XML GENERATE and JSON GENERATE.
    pub enum DocumentMessage {
        InvalidReceiver => "a document goes in an alphanumeric or national item that is not JUSTIFIED",
        SourceNotData => "a document is made from a data item",
        SourceModified { name: String } => "{name} cannot be reference-modified here, so it cannot become a document",
        SourceRenames { name: String } => "{name} has a RENAMES clause, so it cannot become a document",
        SourceIsPointer { name: String } => "{name} is a pointer, so it cannot become a document",
        SourceWithoutNames { name: String } => "{name} has no item with a name, so it cannot become a document",
        SourceWithRepeatedName { name: String } =>
            "{name} has two items of the same name in one group, so it cannot become a document",
        XmlPhraseInJson => "this phrase belongs to XML GENERATE, and has no effect on JSON",
        JsonPhraseInXml => "this phrase belongs to JSON",
        BooleanWithoutFalse => "a conversion from BOOLEAN needs a value for false: after AND, or in WHEN SET TO FALSE",
        UnusableIndicator => "an indicator is another item, which occurs no more often than the one that it is for",
        OmittedInnerName => "only the outermost name of JSON can be OMITTED",
        InvalidXmlName => "this is not an XML name",
        InvalidUri => "this is not a URI",
        PartNotAName => "a name alone is needed here",
        PartOutsideDocument { name: String, record: String } =>
            "{name} is not in the document that is made of {record}",
        PartNotElementary => "an elementary item within the record is needed here",
        RecordSuppressed => "the whole record cannot be suppressed",
    }
}

messages! {
    /// The other statements.
    pub enum StatementMessage {
        NotARecordName => "the name of a record is needed here",
        NotBased { name: String } => "{name} is neither BASED nor in the LINKAGE SECTION",
        NotARecord { name: String } => "{name} is not at level 01 or 77",
        AllocateWithoutReturning => "ALLOCATE CHARACTERS needs RETURNING",
        RemainderWithoutGiving => "REMAINDER needs GIVING with one item",
        ArithmeticReceiver { name: String, category: &'static str } =>
            "{name} is {category}, so it cannot receive a number",
        Communication { verb: Origin } =>
            "{verb} needs a message control system, and there is none: running it ends the program",
        FirstInTallying => "FIRST belongs in REPLACING, not in TALLYING",
        RepeatedBeforeOrAfter => "a phrase has at most one BEFORE and one AFTER",
        CharactersByLongerText => "CHARACTERS are replaced by one character",
        ReplacementLengthDiffers { old: usize, new: usize } => "{old} characters cannot be replaced by {new}",
        SetTruthOfNonCondition => "only a condition name can be set to TRUE or FALSE",
        SetFalseWithoutPhrase { name: String } => "{name} has no WHEN SET TO FALSE phrase",
        SetNumericToSpace { name: String } => "{name} is numeric, so it cannot be set to SPACE",
        SetNonSwitch => "only a switch can be set to ON or OFF",
    }
}
