//! What is refused by name.

use ferrocob_source::messages;

messages! {
    /// Valid COBOL that cannot be compiled.
    pub enum Unsupported {
        AllNationalLiteral => "ALL with a national literal is not supported",
        NationalUsagePicture => "USAGE NATIONAL with a PICTURE that is neither N nor numeric is not supported",
        FloatingPointPicture => "a floating-point PICTURE is not supported",
        NationalEdited => "a national-edited item is not supported",
        NationalInAlphabet => "a national character in an alphabet or a class is not supported",
        LongCurrencySign => "a currency sign of several characters is not supported",
        LongSuppressWhen => "SUPPRESS WHEN with several characters is not supported",
        FunctionKeyword { name: &'static str } => "this word in FUNCTION {name} is not supported",
        EntryReturning => "RETURNING on an ENTRY is not supported",
        ModifiedNationalNumber => "reference modification of a number of USAGE NATIONAL is not supported",
        ReportOfContainingProgram => "using a report of a containing program is not supported",
        ProgramResultType => "a program that returns anything but a number or a pointer is not supported",
        NestedEntry => "an ENTRY within another statement is not supported",
        DocumentEncoding => "the ENCODING phrase is not supported",
        WaitSize => "SIZE IN on WAIT is not supported",
        Function { name: String } => "FUNCTION {name} is not supported",
    }
}
