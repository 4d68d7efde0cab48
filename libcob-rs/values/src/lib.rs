//! The rules for COBOL data.
