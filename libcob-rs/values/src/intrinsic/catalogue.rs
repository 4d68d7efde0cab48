//! The names, argument counts and result classes of the intrinsic functions.

#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub least_arguments: usize,
    pub most_arguments: usize,
    pub returns: Returns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    /// An integer that 32 bits hold.
    Integer,
    Numeric,
    Text,
    National,
    Utf8,
    /// One of the arguments.
    Argument,
}

impl Intrinsic {
    /// The function with this upper-case name.
    pub fn named(name: &str) -> Option<Intrinsic> {
        Intrinsic::ALL.iter().copied().find(|function| function.signature().name == name)
    }
}

const MANY: usize = usize::MAX;

macro_rules! catalogue {
    ($($function:ident $name:literal $least:tt $most:tt $returns:ident,)*) => {
        /// Compiled modules hold these numbers, so a new function goes at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u32)]
        pub enum Intrinsic {
            $($function,)*
        }

        impl Intrinsic {
            pub const ALL: &[Intrinsic] = &[$(Intrinsic::$function,)*];

            #[inline]
            pub fn signature(self) -> Signature {
                let (name, least_arguments, most_arguments, returns) = match self {
                    $(Intrinsic::$function => ($name, $least, $most, Returns::$returns),)*
                };
                Signature { name, least_arguments, most_arguments, returns }
            }
        }
    };
}

catalogue! {
    Abs "ABS" 1 1 Numeric,
    Acos "ACOS" 1 1 Numeric,
    Annuity "ANNUITY" 2 2 Numeric,
    Asin "ASIN" 1 1 Numeric,
    Atan "ATAN" 1 1 Numeric,
    BitOf "BIT-OF" 1 1 Text,
    BitToChar "BIT-TO-CHAR" 1 1 Text,
    ByteLength "BYTE-LENGTH" 1 1 Integer,
    Char "CHAR" 1 1 Text,
    CombinedDatetime "COMBINED-DATETIME" 2 2 Numeric,
    Concat "CONCAT" 1 MANY Text,
    Concatenate "CONCATENATE" 1 MANY Text,
    ContentLength "CONTENT-LENGTH" 1 1 Integer,
    ContentOf "CONTENT-OF" 1 2 Text,
    Cos "COS" 1 1 Numeric,
    CurrencySymbol "CURRENCY-SYMBOL" 0 0 Text,
    CurrentDate "CURRENT-DATE" 0 0 Text,
    DateOfInteger "DATE-OF-INTEGER" 1 1 Integer,
    DateToYyyymmdd "DATE-TO-YYYYMMDD" 1 3 Integer,
    DayOfInteger "DAY-OF-INTEGER" 1 1 Integer,
    DayToYyyyddd "DAY-TO-YYYYDDD" 1 3 Integer,
    E "E" 0 0 Numeric,
    ExceptionFile "EXCEPTION-FILE" 0 0 Text,
    ExceptionLocation "EXCEPTION-LOCATION" 0 0 Text,
    ExceptionStatement "EXCEPTION-STATEMENT" 0 0 Text,
    ExceptionStatus "EXCEPTION-STATUS" 0 0 Text,
    Exp "EXP" 1 1 Numeric,
    Exp10 "EXP10" 1 1 Numeric,
    Factorial "FACTORIAL" 1 1 Numeric,
    FormattedCurrentDate "FORMATTED-CURRENT-DATE" 1 1 Text,
    FormattedDate "FORMATTED-DATE" 2 2 Text,
    FormattedDatetime "FORMATTED-DATETIME" 3 4 Text,
    FormattedTime "FORMATTED-TIME" 2 3 Text,
    FractionPart "FRACTION-PART" 1 1 Numeric,
    HexOf "HEX-OF" 1 1 Text,
    HexToChar "HEX-TO-CHAR" 1 1 Text,
    HighestAlgebraic "HIGHEST-ALGEBRAIC" 1 1 Numeric,
    Integer "INTEGER" 1 1 Numeric,
    IntegerOfDate "INTEGER-OF-DATE" 1 1 Integer,
    IntegerOfDay "INTEGER-OF-DAY" 1 1 Integer,
    IntegerOfFormattedDate "INTEGER-OF-FORMATTED-DATE" 2 2 Integer,
    IntegerPart "INTEGER-PART" 1 1 Numeric,
    Length "LENGTH" 1 1 Integer,
    LengthAn "LENGTH-AN" 1 1 Integer,
    LocaleCompare "LOCALE-COMPARE" 2 3 Text,
    LocaleDate "LOCALE-DATE" 1 2 Text,
    LocaleTime "LOCALE-TIME" 1 2 Text,
    LocaleTimeFromSeconds "LOCALE-TIME-FROM-SECONDS" 1 2 Text,
    Log "LOG" 1 1 Numeric,
    Log10 "LOG10" 1 1 Numeric,
    LowerCase "LOWER-CASE" 1 1 Text,
    LowestAlgebraic "LOWEST-ALGEBRAIC" 1 1 Numeric,
    Max "MAX" 1 MANY Argument,
    Mean "MEAN" 1 MANY Numeric,
    Median "MEDIAN" 1 MANY Numeric,
    Midrange "MIDRANGE" 1 MANY Numeric,
    Min "MIN" 1 MANY Argument,
    Mod "MOD" 2 2 Numeric,
    ModuleCallerId "MODULE-CALLER-ID" 0 0 Text,
    ModuleDate "MODULE-DATE" 0 0 Integer,
    ModuleFormattedDate "MODULE-FORMATTED-DATE" 0 0 Text,
    ModuleId "MODULE-ID" 0 0 Text,
    ModulePath "MODULE-PATH" 0 0 Text,
    ModuleSource "MODULE-SOURCE" 0 0 Text,
    ModuleTime "MODULE-TIME" 0 0 Integer,
    MonetaryDecimalPoint "MONETARY-DECIMAL-POINT" 0 0 Text,
    MonetaryThousandsSeparator "MONETARY-THOUSANDS-SEPARATOR" 0 0 Text,
    NumericDecimalPoint "NUMERIC-DECIMAL-POINT" 0 0 Text,
    NumericThousandsSeparator "NUMERIC-THOUSANDS-SEPARATOR" 0 0 Text,
    Numval "NUMVAL" 1 1 Numeric,
    NumvalC "NUMVAL-C" 1 2 Numeric,
    NumvalF "NUMVAL-F" 1 1 Numeric,
    Ord "ORD" 1 1 Integer,
    OrdMax "ORD-MAX" 1 MANY Integer,
    OrdMin "ORD-MIN" 1 MANY Integer,
    Pi "PI" 0 0 Numeric,
    PresentValue "PRESENT-VALUE" 2 MANY Numeric,
    Random "RANDOM" 0 MANY Numeric,
    Range "RANGE" 1 MANY Numeric,
    Rem "REM" 2 2 Numeric,
    Reverse "REVERSE" 1 1 Text,
    SecondsFromFormattedTime "SECONDS-FROM-FORMATTED-TIME" 2 2 Numeric,
    SecondsPastMidnight "SECONDS-PAST-MIDNIGHT" 0 0 Integer,
    Sign "SIGN" 1 1 Integer,
    Sin "SIN" 1 1 Numeric,
    Sqrt "SQRT" 1 1 Numeric,
    StandardDeviation "STANDARD-DEVIATION" 1 MANY Numeric,
    StoredCharLength "STORED-CHAR-LENGTH" 1 1 Integer,
    Substitute "SUBSTITUTE" 3 MANY Text,
    SubstituteCase "SUBSTITUTE-CASE" 3 MANY Text,
    Sum "SUM" 1 MANY Numeric,
    Tan "TAN" 1 1 Numeric,
    TestDateYyyymmdd "TEST-DATE-YYYYMMDD" 1 1 Integer,
    TestDayYyyyddd "TEST-DAY-YYYYDDD" 1 1 Integer,
    TestFormattedDatetime "TEST-FORMATTED-DATETIME" 2 2 Integer,
    TestNumval "TEST-NUMVAL" 1 1 Integer,
    TestNumvalC "TEST-NUMVAL-C" 1 2 Integer,
    TestNumvalF "TEST-NUMVAL-F" 1 1 Integer,
    Trim "TRIM" 1 1 Text,
    UpperCase "UPPER-CASE" 1 1 Text,
    Variance "VARIANCE" 1 MANY Numeric,
    WhenCompiled "WHEN-COMPILED" 0 0 Text,
    YearToYyyy "YEAR-TO-YYYY" 1 3 Integer,
    // A keyword among the arguments makes a function of its own, which no program can name.
    TrimLeading "TRIM LEADING" 1 1 Text,
    TrimTrailing "TRIM TRAILING" 1 1 Text,
    FormattedDatetimeSystemOffset "FORMATTED-DATETIME SYSTEM-OFFSET" 3 3 Text,
    FormattedTimeSystemOffset "FORMATTED-TIME SYSTEM-OFFSET" 2 2 Text,
    BooleanOfInteger "BOOLEAN-OF-INTEGER" 2 2 Text,
    Baseconvert "BASECONVERT" 3 3 Text,
    CharNational "CHAR-NATIONAL" 1 1 National,
    DisplayOf "DISPLAY-OF" 1 2 Text,
    ExceptionFileN "EXCEPTION-FILE-N" 0 0 National,
    ExceptionLocationN "EXCEPTION-LOCATION-N" 0 0 National,
    FindString "FIND-STRING" 2 2 Integer,
    IntegerOfBoolean "INTEGER-OF-BOOLEAN" 1 1 Numeric,
    NationalOf "NATIONAL-OF" 1 2 National,
    Ulength "ULENGTH" 1 1 Integer,
    Upos "UPOS" 2 2 Integer,
    Usubstr "USUBSTR" 3 3 Text,
    Usupplementary "USUPPLEMENTARY" 1 1 Integer,
    Uuid4 "UUID4" 0 0 Text,
    Uvalid "UVALID" 1 1 Integer,
    Uwidth "UWIDTH" 2 2 Integer,
    // Sema writes a function of national or UTF-8 data with these.
    LowerCaseUnicode "LOWER-CASE UNICODE" 1 1 Text,
    UpperCaseUnicode "UPPER-CASE UNICODE" 1 1 Text,
    ReverseUnicode "REVERSE UNICODE" 1 1 Text,
    Utf8Of "UTF-8 OF" 1 1 Utf8,
    Utf8Offset "UTF-8 OFFSET" 2 2 Integer,
}
