//! The constructs that dialects accept, frown on or refuse.

/// How a dialect takes a [`Feature`], from most to least welcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    #[default]
    Ok,
    Warning,
    Archaic,
    Obsolete,
    /// It has no effect.
    Skip,
    /// It has no effect, and a warning says so.
    Ignore,
    Error,
    Unconformable,
}

macro_rules! features {
    ($($variant:ident $option:literal $description:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($variant,)*
        }

        impl Feature {
            pub const ALL: &[Feature] = &[$(Feature::$variant,)*];

            pub fn option_name(self) -> &'static str {
                [$($option,)*][self as usize]
            }

            pub fn description(self) -> &'static str {
                [$($description,)*][self as usize]
            }
        }
    };
}

features! {
    LargerRedefines "larger-redefines" "a REDEFINES that is larger than what it redefines",
    AlterStatement "alter-statement" "ALTER",
    CommentParagraphs "comment-paragraphs" "a comment paragraph",
    ControlDivision "control-division" "CONTROL DIVISION",
    PartialReplaceWhenLiteralSrc "partial-replace-when-literal-src" "partial replacing with a literal",
    CallOverflow "call-overflow" "ON OVERFLOW in CALL",
    DataRecordsClause "data-records-clause" "DATA RECORDS",
    DebuggingMode "debugging-mode" "DEBUGGING MODE or a debugging line",
    UseForDebugging "use-for-debugging" "USE FOR DEBUGGING",
    ListingStatements "listing-statements" "EJECT or SKIP",
    TitleStatement "title-statement" "TITLE",
    EntryStatement "entry-statement" "ENTRY",
    GotoStatementWithoutName "goto-statement-without-name" "GO TO without a procedure name",
    LabelRecordsClause "label-records-clause" "LABEL RECORDS",
    MemorySizeClause "memory-size-clause" "MEMORY SIZE",
    MoveNonintegerToAlphanumeric "move-noninteger-to-alphanumeric" "MOVE of a number with decimal places to an alphanumeric item",
    MoveFigurativeConstantToNumeric "move-figurative-constant-to-numeric" "MOVE of a figurative constant to a numeric item",
    MoveFigurativeSpaceToNumeric "move-figurative-space-to-numeric" "MOVE of SPACE to a numeric item",
    MoveFigurativeQuoteToNumeric "move-figurative-quote-to-numeric" "MOVE of QUOTE to a numeric item",
    MultipleFileTapeClause "multiple-file-tape-clause" "MULTIPLE FILE TAPE",
    NextSentencePhrase "next-sentence-phrase" "NEXT SENTENCE",
    OdoWithoutTo "odo-without-to" "OCCURS DEPENDING ON without a TO phrase",
    PaddingCharacterClause "padding-character-clause" "PADDING CHARACTER",
    SectionSegments "section-segments" "a segment number",
    StopLiteralStatement "stop-literal-statement" "STOP with a literal",
    StopIdentifierStatement "stop-identifier-statement" "STOP with an identifier",
    StopErrorStatement "stop-error-statement" "STOP ERROR",
    SameAsClause "same-as-clause" "SAME AS",
    TypeToClause "type-to-clause" "TYPE TO",
    UsageType "usage-type" "USAGE with a type name",
    SynchronizedClause "synchronized-clause" "SYNCHRONIZED",
    SyncLeftRight "sync-left-right" "SYNCHRONIZED LEFT or RIGHT",
    SpecialNamesClause "special-names-clause" "SPECIAL-NAMES in a data description",
    TopLevelOccursClause "top-level-occurs-clause" "OCCURS at level 01 or 77",
    ValueOfClause "value-of-clause" "VALUE OF",
    NumericBoolean "numeric-boolean" "a boolean literal",
    HexadecimalBoolean "hexadecimal-boolean" "a hexadecimal boolean literal",
    NationalLiterals "national-literals" "a national literal",
    HexadecimalNationalLiterals "hexadecimal-national-literals" "a hexadecimal national literal",
    NationalCharacterLiterals "national-character-literals" "an NC literal",
    AcuLiterals "acu-literals" "a B#, O#, H# or X# literal",
    HpOctalLiterals "hp-octal-literals" "a % octal literal",
    WordContinuation "word-continuation" "continuation of a word",
    NotExceptionBeforeException "not-exception-before-exception" "a NOT phrase before the phrase it negates",
    AcceptDisplayExtensions "accept-display-extensions" "a non-standard ACCEPT or DISPLAY",
    RenamesUncommonLevels "renames-uncommon-levels" "RENAMES of a level 01, 66 or 77 item",
    SymbolicConstant "symbolic-constant" "SYMBOLIC CONSTANT",
    Constant78 "constant-78" "level 78",
    Constant01 "constant-01" "01 CONSTANT",
    PerformVaryingWithoutBy "perform-varying-without-by" "PERFORM VARYING without BY",
    ReferenceOutOfDeclaratives "reference-out-of-declaratives" "a reference from DECLARATIVES to a procedure outside them",
    ProgramPrototypes "program-prototypes" "a program prototype",
    CallConventionMnemonic "call-convention-mnemonic" "a calling convention given by name",
    CallConventionLinkage "call-convention-linkage" "WITH ... LINKAGE",
    UsingOptional "using-optional" "an OPTIONAL parameter",
    NumericValueForEditedItem "numeric-value-for-edited-item" "a numeric VALUE for an edited item",
    IncorrectConfSecOrder "incorrect-conf-sec-order" "this order of the CONFIGURATION SECTION paragraphs",
    DefineConstantDirective "define-constant-directive" ">>DEFINE CONSTANT",
    FreeRedefinesPosition "free-redefines-position" "REDEFINES that does not follow the data name",
    RecordsMismatchRecordClause "records-mismatch-record-clause" "a record whose size disagrees with the RECORD clause",
    RecordDelimiter "record-delimiter" "RECORD DELIMITER",
    SequentialDelimiters "sequential-delimiters" "RECORD DELIMITER LINE-SEQUENTIAL or BINARY-SEQUENTIAL",
    RecordDelimWithFixedRecs "record-delim-with-fixed-recs" "RECORD DELIMITER on a file of fixed-length records",
    MissingStatement "missing-statement" "a phrase without a statement",
    MissingPeriod "missing-period" "a missing period",
    ZeroLengthLiterals "zero-length-literals" "an empty literal",
    XmlGenerateExtraPhrases "xml-generate-extra-phrases" "this phrase of XML GENERATE",
    ContinueAfter "continue-after" "CONTINUE AFTER",
    GotoEntry "goto-entry" "GO TO ENTRY",
    AssignVariable "assign-variable" "ASSIGN to a data item",
    AssignUsingVariable "assign-using-variable" "ASSIGN USING",
    AssignExtDyn "assign-ext-dyn" "ASSIGN EXTERNAL or DYNAMIC",
    AssignDiskFrom "assign-disk-from" "ASSIGN TO DISK FROM",
    VsamStatus "vsam-status" "a second FILE STATUS item",
    SelfCallRecursive "self-call-recursive" "a CALL of a program by itself without RECURSIVE",
    RecordContainsDependingClause "record-contains-depending-clause" "RECORD CONTAINS with DEPENDING",
    PictureL "picture-l" "the PICTURE symbol L",
}
