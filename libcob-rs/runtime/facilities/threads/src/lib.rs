//! The facility for ACUCOBOL threads: starting them, and the messages between them. Whose turn it is belongs to the
//! state floor, since every wait and the end of a run depend on that.

pub mod message;
pub mod spawn;
