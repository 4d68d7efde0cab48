//! COBOL file organizations and sorting.
