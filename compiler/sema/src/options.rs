//! What the command line says to this stage, beyond the dialect.

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `-debug`: every run-time check is on.
    pub debug: bool,
    /// `-fec` and `-fno-ec`, in order.
    pub exception_checks: Vec<(String, bool)>,
    /// `-fdump`: the sections whose data a run-time error shows.
    pub dumped: Vec<Section>,
    /// `-ftraceall`.
    pub traces_statements: bool,
    /// `-fstack-extended`.
    pub records_performs: bool,
    /// The first program is that of an executable.
    pub main: bool,
    /// The name of a program that has no PROGRAM-ID.
    pub file_stem: String,
    /// As FUNCTION WHEN-COMPILED gives it.
    pub compiled: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    File,
    #[default]
    Working,
    Local,
    Linkage,
}
