//! The typed intermediate representation.
