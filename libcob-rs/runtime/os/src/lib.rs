//! The lowest floor of the runtime: signals, standard streams, the clock and the environment. It knows nothing of
//! programs. What a signal has to do on the floors above comes to it as a [`signal::Ending`].

pub mod clock;
pub mod control;
pub mod environment;
pub mod exclusive;
pub mod raw;
pub mod signal;
pub mod stack;
pub mod stdio;
