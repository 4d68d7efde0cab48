//! Failures, under Db2's SQLCODE and SQLSTATE.

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub struct Error {
    pub condition: Condition,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub code: i32,
    pub state: [u8; 5],
}

impl Condition {
    pub fn error(self, message: impl Into<String>) -> Error {
        Error { condition: self, message: message.into() }
    }

    pub fn fail<T>(self, message: impl Into<String>) -> Result<T> {
        Err(self.error(message))
    }

    /// One that Db2 has no counterpart for keeps its SQLSTATE.
    pub fn of_postgres(state: &str) -> Condition {
        let known = FROM_POSTGRES.iter().find(|(prefixes, _)| prefixes.iter().any(|prefix| state.starts_with(prefix)));
        known.map_or(Condition { state: state.as_bytes().try_into().unwrap_or(SYSTEM.state), ..SYSTEM }, |&(_, it)| it)
    }
}

macro_rules! conditions {
    ($($name:ident $code:literal $state:literal $($postgres:literal)*;)*) => {
        $(pub const $name: Condition = Condition { code: $code, state: *$state };)*

        const FROM_POSTGRES: &[(&[&str], Condition)] = &[$((&[$($postgres),*], $name)),*];
    };
}

// After Db2's own codes come the SQLSTATEs of PostgreSQL, or their classes, that mean the same. The first match counts.
conditions! {
    UNACCEPTABLE -84 b"42612";
    TOO_COMPLEX -101 b"54001" "54001";
    SYNTAX -104 b"42601" "42601";
    VALUE_COUNT -117 b"42802";
    NOT_GROUPED -122 b"42803" "42803";
    UNSUPPORTED -142 b"42612" "0A000";
    DATE_SYNTAX -180 b"22007" "22007";
    DATE_VALUE -181 b"22007" "22008";
    DATE_RANGE -183 b"22008";
    EMPTY_STATEMENT -198 b"42617";
    AMBIGUOUS -203 b"42702" "42702";
    UNDEFINED -204 b"42704" "42P01" "42704" "3F000";
    NO_COLUMN -206 b"42703" "42703";
    ROWSET_SIZE -246 b"42873";
    STRING_TOO_LONG -302 b"22001" "22001";
    NUMBER_TOO_LARGE -302 b"22003" "22003";
    INCOMPATIBLE_TARGET -303 b"42806";
    TARGET_TOO_SMALL -304 b"22003";
    NULL_WITHOUT_INDICATOR -305 b"22002";
    INVALID_DECIMAL -310 b"22023";
    INVALID_LENGTH -311 b"22501";
    PARAMETER_COUNT -313 b"07001";
    TOO_MANY_TARGETS -326 b"07002";
    UNTRANSLATABLE -330 b"22021" "22021" "22P05";
    INCOMPARABLE -401 b"42818" "42883";
    NULL_NOT_ALLOWED -407 b"23502" "23502";
    INCOMPATIBLE_COLUMN -408 b"42821" "42804";
    NOT_A_NUMBER -420 b"22018" "22P02";
    NO_FUNCTION -440 b"42884";
    CURSOR_NOT_OPEN -501 b"24501";
    CURSOR_OPEN -502 b"24502";
    POSITIONED_NOT_OPEN -507 b"24501";
    NOT_ON_ROW -508 b"24504";
    OTHER_TABLE -509 b"42827";
    READ_ONLY_CURSOR -510 b"42828";
    QUERY_NOT_UPDATABLE -511 b"42829";
    CURSOR_NOT_PREPARED -514 b"26501";
    NOT_A_QUERY -517 b"07005";
    NOT_PREPARED -518 b"07003";
    PREPARED_IN_USE -519 b"24506";
    NO_PARENT -530 b"23503" "23503";
    HAS_DEPENDENTS -532 b"23504";
    CHECK_FAILED -545 b"23513" "23514";
    NOT_AUTHORIZED -551 b"42501" "42501" "25006";
    ALREADY_EXISTS -601 b"42710" "42P07" "42P06" "42710";
    GENERATED_ALWAYS -798 b"428C9" "428C9";
    DIVISION_BY_ZERO -802 b"22012" "22012";
    DUPLICATE -803 b"23505" "23505";
    SEVERAL_ROWS -811 b"21000" "21000";
    CONNECTION_EXISTS -842 b"08002";
    NO_SUCH_CONNECTION -843 b"08003";
    NO_SAVEPOINT -880 b"3B001" "3B001";
    SAVEPOINT_EXISTS -881 b"3B501";
    SYSTEM -901 b"58004";
    NO_RESOURCE -904 b"57011" "53";
    ROLLED_BACK -911 b"40001" "40001" "40P01";
    BUSY -913 b"57033" "55P03";
    CANCELLED -952 b"57014" "57014";
    NOT_CONNECTED -1024 b"08003";
    NO_COMMUNICATION -30081 b"08001" "08";
    NOT_AUTHENTICATED -30082 b"08001";
}
