//! Messages about the DATA DIVISION.

use ferrocob_source::messages;

messages! {
    /// Data description entries.
    pub enum DataMessage {
        RepeatedClause => "the entry already has a clause of this kind",
        ConditionNameWithOtherClause => "a level 88 entry has only a VALUE clause",
        ConditionNameWithoutValue => "a level 88 entry needs a VALUE clause",
        DependingWithoutOccurs => "DEPENDING ON needs OCCURS, or a PICTURE that starts with L",
        SecondCursor => "the program already has a CURSOR item",
        SecondCrtStatus => "the program already has a CRT STATUS item",
        MisplacedRenames => "RENAMES belongs in a level 66 entry",
        MisplacedFalse => "FALSE belongs in a level 88 entry",
        UnusableModel { name: String } => "{name} cannot be the model of this item",
        ModelledItemWithSubordinates => "an item that is described by another has no subordinate entries of its own",
        ModelledItemWithOwnClause => "an item that is described by another has no such clause of its own",
        Level77ModelledOnGroup => "a level 77 item cannot be a group",
        LikeResizesUsage => "LIKE cannot change the size of this usage",
        NoRecordBefore { level: u64 } => "level {level:02} needs a level 01 entry before it",
        SubordinateOfLevel77 => "a level 77 item has no subordinate items",
        ItemAfterLevel66 => "level 66 entries come at the end of their record",
        UnmatchedLevel { level: u64, sibling: u64 } =>
            "level {level:02} matches no level before it, and is taken as {sibling:02}",
        InvalidLevel => "a level number is 01 to 49, 66, 77, 78 or 88",
        TooManyItems { limit: usize } => "a source file may have {limit} data items",
        GroupWithPicture => "a group has no PICTURE of its own",
        GroupWithElementaryClause => "JUSTIFIED and BLANK WHEN ZERO are for elementary items",
        ItemTooLong { name: String, limit: usize } => "{name} has more than {limit} bytes",
        VariableRedefinition => "a redefinition cannot vary in length without -fcomplex-odo",
        LargerRedefinition { original: String } => "this is larger than {original}",
        RedefinesNotAName => "REDEFINES takes a name alone",
        RedefinesQualified => "the name after REDEFINES is not qualified",
        RedefinesOtherGroup { name: String } => "{name} is not at the same level of the same group",
        RedefinesNotAdjacent { name: String } => "a redefinition of {name} must come right after it",
        RedefinesRedefinition { name: String } => "{name} is itself a redefinition: name the item that it redefines",
        RedefinesOtherLevel { name: String } => "{name} has another level number",
        RedefinesAnyItem { name: String } => "{name} has ANY, so it cannot be redefined",
        RedefinesVariableItem { name: String } => "{name} varies in length, so it cannot be redefined",
        MisplacedExternal => "EXTERNAL is for records of WORKING-STORAGE",
        MisplacedBased => "BASED is for records outside the FILE SECTION",
        GlobalBelowRecord => "GLOBAL is for items at level 01",
        GlobalInLocalStorage => "an item of LOCAL-STORAGE cannot be GLOBAL",
        TypedefBelowRecord => "TYPEDEF is for items at level 01 or 77",
        AnyWithWrongPicture => "ANY LENGTH goes with PIC X, and ANY NUMERIC with PIC 9",
        DynamicWithWrongPicture => "an item of DYNAMIC LENGTH is elementary, redefines nothing and has PICTURE X, N or U",
        ByteLengthWithoutUtf8 => "BYTE-LENGTH goes with a PICTURE of one U",
        AnyWithValue => "an item with ANY has no VALUE",
        Level77InFileSection => "level 77 does not belong in the FILE SECTION",
        ExternalAndBased => "an item cannot be both EXTERNAL and BASED",
        ExternalOrBasedRedefinition => "a redefinition cannot be EXTERNAL or BASED",
        ItemWithoutName => "this item needs a name",
        MisplacedAny => "ANY is for parameters in the LINKAGE SECTION",
        AnyOnGroupOrTable => "an item with ANY is elementary and has no OCCURS",
        ConstantLevel => "a CONSTANT is at level 01",
        ConstantWithoutName => "a constant needs a name",
        ConstantWithoutValue => "a constant needs a VALUE",
        RenamesWithoutName => "a level 66 entry needs a name",
        Level66WithOtherClause => "a level 66 entry has a RENAMES clause and no other",
        RenamesRangeBackward => "the item after THRU must start and end after the one before it",
        RenamesPointer { name: String } => "the range holds the pointer {name}",
        RenamesNotAName => "RENAMES takes names alone",
        RenamesOtherRecord { name: String } => "{name} is not in the record just before this entry",
        RenamesTable { name: String } => "{name} is in a table or varies in length, so it cannot be renamed",
    }
}

messages! {
    /// PICTURE, USAGE and the clauses that go with them.
    pub enum PictureMessage {
        UsageTakesNoPicture => "an item of this USAGE has no PICTURE",
        SignClauseNotAllowed => "SIGN needs USAGE DISPLAY and an S in the PICTURE",
        JustifiedNotAllowed => "a numeric or edited item cannot be JUSTIFIED",
        BlankWhenZeroNotAllowed => "BLANK WHEN ZERO needs an edited or unsigned numeric PICTURE and USAGE DISPLAY",
        LongPicture { limit: String } => "a PICTURE of more than {limit} characters is not portable",
        MissingPicture => "an elementary item needs a PICTURE",
        ImpliedPicture { text: String } => "this item has no PICTURE, so it is taken as {text}",
        MissingPictureWithValue { text: String } => "an elementary item needs a PICTURE, such as {text}",
        BlankWhenZeroWithAsterisk => "BLANK WHEN ZERO cannot go with * in the PICTURE",
        BinaryTooManyBytes => "a binary item has at most 8 bytes",
        UsageNeedsNumericPicture => "an item of this USAGE needs a numeric PICTURE",
        BinaryTooManyDigits => "a binary item has at most 18 digits",
        Malformed { reason: String } => "{reason}",
    }
}

messages! {
    /// The OCCURS clause.
    pub enum TableMessage {
        ItemAfterVariableTable { name: String } => "{name} varies in length, so nothing may follow it in its record",
        ToWithoutDepending => "OCCURS with TO needs DEPENDING ON",
        UnboundedNotBased => "UNBOUNDED is for BASED and LINKAGE items",
        EqualBounds => "the number after TO must be greater than the one before it",
        NestedVariableTables => "a table with DEPENDING ON can be in another such table only with -fodoslide",
        NoElements => "a table has at least one element",
        ReversedBounds => "the number before TO is the greater one",
        UnboundedWithoutDepending => "UNBOUNDED needs DEPENDING ON",
        StepOutsideReport => "STEP belongs in the REPORT SECTION",
        TooManyDimensions => "a table has at most 16 dimensions",
        VariableTableInTable { name: String } =>
            "{name} holds a table with DEPENDING ON, so it cannot be a table itself",
        KeyOutsideTable { name: String, table: String } => "the key {name} is not part of {table}",
        SizeNotInteger { name: String } => "{name} must be an integer item to give the size of a table",
        SizeNotGlobal { name: String } => "{name} must be GLOBAL, like its table",
        SizeAfterTable { name: String } => "{name} comes after its table, where it has no fixed place",
        SizeInTable { name: String } => "{name} is in a table, so it cannot give the size of one",
    }
}

messages! {
    /// The VALUE clause.
    pub enum ValueMessage {
        RangeOrTooMany => "a range, or more values than occurrences, belongs in a level 88 entry",
        NotInitial => "in a redefinition or an EXTERNAL record, VALUE serves only INITIALIZE",
        ZeroForAlphabetic { name: String } => "{name} is alphabetic, so its VALUE cannot be ZERO",
        SpaceForNumeric { name: String } => "{name} is numeric, so its VALUE cannot be SPACE",
        PointerNotNull => "the VALUE of a pointer is NULL",
        NegativeForUnsigned { name: String } => "{name} has no sign, so its VALUE cannot be negative",
        NumberDoesNotFit { name: String } => "this VALUE does not fit the PICTURE of {name}",
        NumberForText { name: String } => "{name} is not numeric, but its VALUE is",
        TextForNumber { name: String } => "{name} is numeric, but its VALUE is not",
        TextTooLong { length: usize, name: String, capacity: usize } =>
            "this VALUE has {length} bytes, and {name} only {capacity}",
    }
}

messages! {
    /// Report Writer.
    pub enum ReportMessage {
        NotReportOrGroup { name: String } => "{name} is neither a report nor a report group of this program",
        UseOnReport => "USE BEFORE REPORTING names a report group, not a report",
        SecondUseProcedure { name: String } => "{name} already has a USE BEFORE REPORTING procedure",
        GroupForReport { name: String } => "{name} is a report group, where a report is needed",
        NotDetail { name: String } => "{name} is not a DETAIL group",
        MisplacedSuppress => "SUPPRESS belongs in a USE BEFORE REPORTING procedure",
        NotDescribed { name: String } => "the report {name} has no RD entry",
        WithoutFile { name: String } => "no FD entry has {name} in its REPORT clause",
        FileNotSequential => "a report needs a sequential file",
        RegionsWithoutPageLimit => "HEADING, FIRST DETAIL and LAST CH have no effect without a PAGE limit",
        RegionsOutOfOrder =>
            "HEADING, FIRST DETAIL, LAST DETAIL, FOOTING and the PAGE limit must rise from 1 in that order",
        NotUsageDisplay => "an item of a report is USAGE DISPLAY",
        RepeatedType => "the report already has a group of this TYPE",
        LineWiderThanPage { width: usize, columns: i64 } =>
            "a line has {width} columns, and is cut to the page's {columns}",
        StepTooSmall => "STEP must be no less than the size of the entry",
        TooManyFields { limit: usize } => "a report may have {limit} fields",
        PresentAfterNonControl => "an item that is not a control of the report never has a break",
        NotAControl { name: String } => "{name} is not in the CONTROL clause of the report",
        LinePastPageLimit { line: usize } => "line {line} is past the PAGE limit",
        AlignmentWithRelativeColumn => "LEFT, RIGHT and CENTER need an absolute column",
        PlusOnFirstField => "PLUS has no effect on the first field of a line",
        ColumnOutOfRange { limit: usize } => "a column is from 1 to {limit}",
        SumNotNumeric => "an entry with SUM needs a numeric or numeric-edited PICTURE",
        AddendNotNumeric { operand: String } => "{operand} is not a number, so it cannot be summed",
    }
}

messages! {
    /// Screen items and their attributes.
    pub enum ScreenMessage {
        RepeatedAttribute => "this attribute is given twice",
        ContradictoryAttribute => "this attribute contradicts an earlier one",
        AttributeNotShown => "a terminal cannot show this attribute",
        InvalidAt => "AT takes a line and a column, as a number of 4 or 6 digits",
        SetAttributeOfNonScreen => "SET ATTRIBUTE needs a screen item",
        HighlightAndLowlight => "HIGHLIGHT and LOWLIGHT are one attribute: set only one of them",
        DataClauseOnGroup => "FROM, TO and USING are for elementary items",
        OccurrencesInOnePlace => "the occurrences would all be in one place: give LINE or COLUMN with PLUS",
        InvalidUsage => "a screen item is USAGE DISPLAY or NATIONAL",
        MissingPicture => "this screen item needs a PICTURE",
        DataClauseWithoutPicture => "FROM, TO and USING need a PICTURE",
        PictureWithoutDataOrValue => "a PICTURE needs FROM, TO, USING or a numeric VALUE",
        PictureWithoutData => "a PICTURE needs FROM, TO or USING",
        NumericValue => "the VALUE of this screen item cannot be a number",
        NoAdvancing => "NO ADVANCING has no meaning for a screen item",
        MixedOperands => "screen items and other operands need separate DISPLAY statements",
        TooManyFields { limit: usize } => "a screen may have {limit} fields",
        AcceptFromOtherDevice => "screen items and attributes are only for ACCEPT from the screen",
        DisplayUponOtherDevice => "screen items and attributes are only for DISPLAY on the screen",
    }
}
