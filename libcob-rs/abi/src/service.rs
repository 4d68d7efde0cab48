//! Statements that only hand fields to the runtime.

/// What `ferrocob_service` does. Each comment lists the operands; any that is `[optional]` may be omitted. A service
/// fails when its statement's ON EXCEPTION phrase is to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Service {
    /// A line of standard input: [receiver].
    AcceptLine,
    /// These take: receiver.
    AcceptDate,
    AcceptDateWithCentury,
    AcceptDay,
    AcceptDayWithCentury,
    AcceptDayOfWeek,
    AcceptTime,
    AcceptMicrosecondTime,
    AcceptCommandLine,
    AcceptArgumentNumber,
    AcceptArgumentValue,
    AcceptEnvironmentValue,
    AcceptExceptionStatus,
    AcceptUserName,
    AcceptLines,
    AcceptColumns,
    AcceptEscapeKey,
    /// ACCEPT FROM ENVIRONMENT: receiver, name.
    AcceptEnvironment,
    /// These take: value.
    DisplayCommandLine,
    DisplayArgumentNumber,
    DisplayEnvironmentName,
    DisplayEnvironmentValue,
    /// name, value.
    SetEnvironment,
    /// number (0 to 36), state (0 or 1).
    SetSwitch,
    /// number. Fails when the switch is off.
    TestSwitch,
    /// Fails unless COB_SET_DEBUG enables the USE FOR DEBUGGING procedures.
    TestDebugging,
    /// SET LAST EXCEPTION TO OFF.
    ClearException,
    /// RAISE: the name of an exception, and perhaps a warning to give.
    Raise,
    /// CONTINUE AFTER: seconds.
    Sleep,
    /// STOP literal, after its DISPLAY: waits for a line.
    Pause,
    /// STOP ERROR: ends the run with a run-time error.
    StopError,
    /// CANCEL: name.
    Cancel,
    CancelAll,
    Commit,
    Rollback,
    /// ALLOCATE: pointer that receives the address or null, length, [what INITIALIZED repeats].
    Allocate,
    /// FREE: pointer, which becomes null if it came from ALLOCATE.
    Free,
    /// One item of CHAINING: receiver, position from 1.
    Chaining,
    /// WAIT FOR THREAD: [handle, or any thread], [timeout in hundredths of a second], [THREAD IN], [STATUS IN].
    WaitForThread,
    /// WAIT FOR LAST THREAD: as `WaitForThread`, with the handle omitted.
    WaitForLastThread,
    /// STOP THREAD: [handle, or this thread].
    StopThread,
    /// SEND: message, then handles. With none it goes to all threads.
    Send,
    /// SEND TO LAST THREAD: message.
    SendToLast,
    /// RECEIVE: receiver, [handle, or any thread], [timeout], [THREAD IN], [SIZE IN], [STATUS IN].
    Receive,
    /// RECEIVE FROM LAST THREAD: as `Receive`, with the handle omitted.
    ReceiveFromLast,
    LockThread,
    UnlockThread,
    /// ACCEPT FROM THREAD HANDLE: receiver.
    AcceptThreadHandle,
    /// READY TRACE or RESET TRACE: state (0 or 1).
    Trace,
    /// Adds a field to the statement on the screen: the parts of [`crate::screen::Part`].
    ScreenField,
    /// Shows the fields. Fails if one is off the screen.
    ScreenDisplay,
    /// Shows the fields and has the user fill them in: [TIMEOUT], [CURSOR].
    ScreenAccept,
    /// Stores the next input field: receiver.
    ScreenResult,
    /// Stores the CRT STATUS in each operand. Fails unless it is zero.
    ScreenStatus,
    /// SET ATTRIBUTE: a screen item, the flags that its fields gain, and those that they lose.
    ScreenAttributes,
    /// Before a plain ACCEPT or DISPLAY under CONSOLE IS CRT: uses the screen, if standard output is a terminal.
    ScreenPrefer,
    /// These begin a part of an XML or JSON document, which `DocumentEnd` ends: [name].
    DocumentGroup,
    DocumentTable,
    DocumentEnd,
    /// These add an elementary item to the document: [name], item.
    DocumentElement,
    DocumentAttribute,
    DocumentContent,
    /// Stores the document: receiver, JSON-CODE, [COUNT IN], decimal point.
    GenerateJson,
    /// As `GenerateJson`, and then: [anything, for XML-DECLARATION], [NAMESPACE], [NAMESPACE-PREFIX].
    GenerateXml,
    /// Starts the list of records that this activation shows after a run-time error.
    ForgetRecords,
    /// Adds to that list, or changes an address in it: the record's number, its address, its [`crate::dump`] layout.
    WatchRecord,
}

impl Service {
    pub fn makes_document(self) -> bool {
        (Service::DocumentGroup as u32..=Service::GenerateXml as u32).contains(&(self as u32))
    }
}
