//! Messages about names and operands.

use ferrocob_source::messages;

messages! {
    /// Defining and resolving names.
    pub enum NameMessage {
        AlreadyDefined { name: String } => "{name} is already defined",
        Ambiguous { name: String } => "{name} is ambiguous",
        Undefined { name: String } => "{name} is not defined",
        WrongKind { name: String, kind: &'static str, wanted: &'static str } =>
            "{name} is {kind}, where {wanted} is needed",
        Indistinguishable { name: String } => "no qualification can tell this {name} from the other",
        DataNamedAsProgram { name: String, dialect: String } =>
            "{name} is the name of the program, so in -std={dialect} no item can have it",
        SectionNameTaken { name: String } => "a section shares its name with no other procedure, and {name} is taken",
        ProcedureNamedAsData { name: String } => "{name} is already the name of data, so no procedure can have it",
        UndefinedProcedure { name: String } => "there is no paragraph or section {name}",
        AmbiguousProcedure { name: String } => "several procedures are named {name}",
    }
}

messages! {
    /// Literals, identifiers and arithmetic expressions.
    pub enum OperandMessage {
        UndefinedDirectiveConstant { name: String } => "no >>DEFINE or -D gives {name} a value",
        NotConstant => "a literal, or arithmetic on literals that has a value, is needed here",
        NotACount { limit: i32 } => "an integer from 0 to {limit} is needed here",
        NotAlphanumericLiteral => "an alphanumeric literal is needed here",
        ConcatenatedNumber => "& joins alphanumeric or national literals, not numbers",
        ConcatenationTooLong => "a literal made with & has at most 1048576 bytes",
        KeywordAsValue => "this word cannot stand for a value",
        ItemNotANumber { name: String, category: &'static str } => "{name} is {category}, not a number",
        NotANumber { operand: String } => "{operand} is not a number",
        NotAnInteger { operand: String } => "{operand} is not an integer",
        NoAddress => "only a data item has an address",
        ConstantReceiver => "a constant cannot receive a value",
        ReceiverNotData => "only a data item can receive a value",
        ReceiverNotNumeric { name: String, category: &'static str } =>
            "{name} is {category}, where a numeric one is needed",
        TableElementInClause { name: String } => "{name} is in a table, so it cannot be used here",
        SubscriptWithoutTable { name: String } => "{name} is not in a table, so it takes no subscript",
        NeedsOneSubscript { name: String } => "{name} needs one subscript",
        NeedsSubscripts { name: String, needed: usize } => "{name} needs {needed} subscripts",
        SubscriptOutOfRange { name: String, greatest: usize, value: i64 } =>
            "{name} has elements 1 to {greatest}, so there is no element {value}",
        PositionNotNumeric { operand: String } => "{operand} is not numeric",
        ReceiverNotInteger { name: String } => "{name} is not an integer item",
        StartOutOfRange { name: String, first: i64 } => "{name} has no character {first}",
        LengthOutOfRange { count: i64, name: String } => "a length of {count} does not fit in {name}",
        NotAPointer { name: String } => "{name} is not a pointer",
        NotUsageDisplay { name: String } => "{name} is not USAGE DISPLAY, so it has no characters",
        NumberAsCharacters => "characters are needed here, so a literal has quotes",
    }
}

messages! {
    /// Conditions.
    pub enum ConditionMessage {
        UnopenedParenthesis => "this parenthesis was never opened",
        MissingConnective => "AND or OR is missing before this",
        AndWithinOr => "AND binds more tightly than OR; parentheses would show that",
        NestedTooDeep { limit: usize } => "the parentheses of a condition may nest {limit} deep",
        UnclosedParenthesis => "this parenthesis is never closed",
        MissingCondition => "a condition is missing here",
        NotACondition { operand: String } => "{operand} is not a condition: compare it with something",
        MissingSubject => "an operand is missing before this",
        MissingObject => "an operand is missing after this",
        MissingOperator => "a relational operator, such as =, is missing before this",
        MissingOperatorOrClass => "a relational operator or the name of a class is missing here",
        OmittedNotParameter => "only a parameter can be OMITTED",
        ClassOfExpression => "a class condition tests a data item, not an expression",
        ConstantComparison => "this comparison always has the same result",
        BeyondPicture { name: String } => "whatever {name} holds, this comparison has the same result",
        ExpressionAgainstText => "an arithmetic expression can be compared only with a number",
    }
}

messages! {
    /// Calls of functions.
    pub enum FunctionMessage {
        ModifiedNumber { name: String } => "FUNCTION {name} gives a number, which cannot be reference-modified",
        Unknown { name: String } => "there is no FUNCTION {name}",
        AllSubscriptNotAllowed { name: &'static str } =>
            "FUNCTION {name} takes a fixed number of arguments, so no ALL subscript",
        ArgumentCount { name: &'static str, count: String, plural: &'static str } =>
            "FUNCTION {name} takes {count} argument{plural}",
        UnpairedArguments { name: &'static str } => "FUNCTION {name} takes a text and then pairs of arguments",
        ArgumentClass { name: &'static str, wanted: &'static str } => "FUNCTION {name} takes {wanted}",
        DateFormat { name: &'static str, kind: &'static str } => "FUNCTION {name} needs the ISO 8601 format of {kind}",
        NoPrototype => "no definition or prototype of this function comes before, so its arguments are not checked",
        TooManyArguments { parameters: usize } => "the function has {parameters} parameters",
    }
}
