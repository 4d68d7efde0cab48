//! The exception conditions that FUNCTION EXCEPTION-STATUS reports.

macro_rules! exceptions {
    ($($variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u32)]
        pub enum Exception {
            $($variant,)*
        }

        impl Exception {
            pub const ALL: &[Exception] = &[$(Exception::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Exception::$variant => $name,)*
                }
            }
        }
    };
}

exceptions! {
    ArgumentFunction "EC-ARGUMENT-FUNCTION",
    ArgumentImp "EC-ARGUMENT-IMP",
    BoundOdo "EC-BOUND-ODO",
    BoundPtr "EC-BOUND-PTR",
    BoundRefMod "EC-BOUND-REF-MOD",
    BoundSubscript "EC-BOUND-SUBSCRIPT",
    DataIncompatible "EC-DATA-INCOMPATIBLE",
    DataPtrNull "EC-DATA-PTR-NULL",
    FunctionNotFound "EC-FUNCTION-NOT-FOUND",
    IoAtEnd "EC-I-O-AT-END",
    IoEop "EC-I-O-EOP",
    IoFileSharing "EC-I-O-FILE-SHARING",
    IoImp "EC-I-O-IMP",
    IoInvalidKey "EC-I-O-INVALID-KEY",
    IoLinage "EC-I-O-LINAGE",
    IoLogicError "EC-I-O-LOGIC-ERROR",
    IoPermanentError "EC-I-O-PERMANENT-ERROR",
    IoRecordContent "EC-I-O-RECORD-CONTENT",
    IoRecordOperation "EC-I-O-RECORD-OPERATION",
    ImpAccept "EC-IMP-ACCEPT",
    ImpDisplay "EC-IMP-DISPLAY",
    JsonImp "EC-JSON-IMP",
    OverflowString "EC-OVERFLOW-STRING",
    OverflowUnstring "EC-OVERFLOW-UNSTRING",
    ProgramArgMismatch "EC-PROGRAM-ARG-MISMATCH",
    ProgramArgOmitted "EC-PROGRAM-ARG-OMITTED",
    ProgramNotFound "EC-PROGRAM-NOT-FOUND",
    ProgramRecursiveCall "EC-PROGRAM-RECURSIVE-CALL",
    RangeInspectSize "EC-RANGE-INSPECT-SIZE",
    SizeExponentiation "EC-SIZE-EXPONENTIATION",
    SizeOverflow "EC-SIZE-OVERFLOW",
    SizeTruncation "EC-SIZE-TRUNCATION",
    SizeZeroDivide "EC-SIZE-ZERO-DIVIDE",
    StorageNotAlloc "EC-STORAGE-NOT-ALLOC",
    StorageNotAvail "EC-STORAGE-NOT-AVAIL",
    XmlImp "EC-XML-IMP",
}
