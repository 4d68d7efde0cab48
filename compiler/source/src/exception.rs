//! The names of exception conditions, for `>>TURN`, `-fec` and RAISE.

/// Each group, and then the rest of its members' names.
const GROUPS: &[&str] = &[
    "EC-ARGUMENT FUNCTION IMP",
    "EC-BOUND FUNC-RET-VALUE IMP ODO OVERFLOW PTR REF-MOD SET SUBSCRIPT TABLE-LIMIT",
    "EC-CONTINUE IMP LESS-THAN-ZERO",
    "EC-DATA CONVERSION IMP INCOMPATIBLE NOT-FINITE OVERFLOW PTR-NULL",
    "EC-EXTERNAL DATA-MISMATCH FILE-MISMATCH FORMAT-CONFLICT IMP",
    "EC-FLOW APPLY-COMMIT COMMIT GLOBAL-EXIT GLOBAL-GOBACK IMP RELEASE REPORT RETURN ROLLBACK SEARCH USE",
    "EC-FUNCTION ARG-OMITTED IMP NOT-FOUND PTR-INVALID PTR-NULL",
    "EC-I-O AT-END EOP EOP-OVERFLOW FILE-SHARING IMP INVALID-KEY LINAGE LOGIC-ERROR PERMANENT-ERROR \
     RECORD-CONTENT RECORD-OPERATION RECORD-WARNING",
    "EC-IMP ACCEPT DISPLAY UTC-UNKNOWN FEATURE-DISABLED FEATURE-MISSING",
    "EC-LOCALE IMP INCOMPATIBLE INVALID INVALID-PTR MISSING SIZE",
    "EC-MCS ABNORMAL-TERMINATION IMP INVALID-TAG MESSAGE-LENGTH NO-REQUESTER NO-SERVER NORMAL-TERMINATION \
     REQUESTOR-FAILED",
    "EC-OO ARG-OMITTED CONFORMANCE EXCEPTION IMP METHOD NULL RESOURCE UNIVERSAL",
    "EC-ORDER IMP NOT-SUPPORTED",
    "EC-OVERFLOW IMP STRING UNSTRING",
    "EC-PROGRAM ARG-MISMATCH ARG-OMITTED CANCEL-ACTIVE IMP NOT-FOUND PTR-NULL RECURSIVE-CALL RESOURCES",
    "EC-RAISING IMP NOT-SPECIFIED",
    "EC-RANGE IMP INDEX INSPECT-SIZE INVALID PERFORM-VARYING PTR SEARCH-INDEX SEARCH-NO-MATCH",
    "EC-REPORT ACTIVE COLUMN-OVERLAP FILE-MODE IMP INACTIVE LINE-OVERLAP NOT-TERMINATED PAGE-LIMIT PAGE-WIDTH \
     SUM-SIZE VARYING",
    "EC-SCREEN FIELD-OVERLAP IMP ITEM-TRUNCATED LINE-NUMBER STARTING-COLUMN",
    "EC-SIZE ADDRESS EXPONENTIATION IMP OVERFLOW TRUNCATION UNDERFLOW ZERO-DIVIDE",
    "EC-SORT-MERGE ACTIVE FILE-OPEN IMP RELEASE RETURN SEQUENCE",
    "EC-STORAGE IMP NOT-ALLOC NOT-AVAIL",
    "EC-USER",
    "EC-VALIDATE CONTENT FORMAT IMP RELATION VARYING",
    "EC-XML CODESET CODESET-CONVERSION COUNT DOCUMENT-TYPE IMPLICIT-CLOSE INVALID NAMESPACE STACKED-OPEN RANGE \
     IMP",
    "EC-JSON IMP",
];

pub fn groups() -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)> {
    GROUPS.iter().map(|row| row.split(' ')).filter_map(|mut words| Some((words.next()?, words)))
}

/// The group that an upper-case name is, or starts with.
pub fn group_of(name: &str) -> Option<&'static str> {
    let starts = |group: &&str| name.strip_prefix(*group).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    groups().map(|(group, _)| group).find(starts)
}

/// Whether it names one condition. Any name in the groups for users and implementors does.
pub fn is_condition(name: &str) -> bool {
    groups().any(|(group, mut members)| {
        let rest = name.strip_prefix(group).and_then(|rest| rest.strip_prefix('-'));
        rest.is_some_and(|rest| group == "EC-USER" || group == "EC-IMP" || members.any(|member| member == rest))
    })
}

/// Whether it names a condition, a group, or all.
pub fn is_name(name: &str) -> bool {
    name == "EC-ALL" || group_of(name) == Some(name) || is_condition(name)
}
