//! The run unit and the C API.
