//! The statements that only hand fields to the runtime.

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::function::Stream;
use ferrocob_abi::service::Service;
use ferrocob_os::raw::slice;
use ferrocob_os::stdio;
use ferrocob_state::thread::Thread;
use ferrocob_verbs::statement::{display, service};

use super::given::Given;

/// C's parameters are in parentheses, and the service's operands in brackets.
macro_rules! services {
    ($($function:ident($($parameter:ident),*) $service:ident [$($operand:ident),*];)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $function($($parameter: *const Descriptor),*) {
            $(let $parameter = unsafe { Given::at($parameter) };)*
            service::serve(Thread::current(), Service::$service, &[$($operand.operand()),*]);
        }
    )*};
}

services! {
    cob_accept(field) AcceptLine [field];
    cob_accept_arg_number(field) AcceptArgumentNumber [field];
    cob_accept_arg_value(field) AcceptArgumentValue [field];
    cob_accept_command_line(field) AcceptCommandLine [field];
    cob_accept_date(field) AcceptDate [field];
    cob_accept_date_yyyymmdd(field) AcceptDateWithCentury [field];
    cob_accept_day(field) AcceptDay [field];
    cob_accept_day_yyyyddd(field) AcceptDayWithCentury [field];
    cob_accept_day_of_week(field) AcceptDayOfWeek [field];
    cob_accept_environment(field) AcceptEnvironmentValue [field];
    cob_accept_escape_key(field) AcceptEscapeKey [field];
    cob_accept_exception_status(field) AcceptExceptionStatus [field];
    cob_accept_time(field) AcceptTime [field];
    cob_accept_microsecond_time(field) AcceptMicrosecondTime [field];
    cob_accept_user_name(field) AcceptUserName [field];
    cob_display_arg_number(field) DisplayArgumentNumber [field];
    cob_display_command_line(field) DisplayCommandLine [field];
    cob_display_environment(name) DisplayEnvironmentName [name];
    cob_display_env_value(value) DisplayEnvironmentValue [value];
    cob_get_environment(name, receiver) AcceptEnvironment [receiver, name];
    cob_set_environment(name, value) SetEnvironment [name, value];
    cob_continue_after(seconds) Sleep [seconds];
    cob_commit() Commit [];
    cob_rollback() Rollback [];
}

/// `cob_display`, once its arguments are in a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ferrocob_display_list(
    device: i32,
    ends_line: i32,
    count: i32,
    fields: *const *const Descriptor,
) {
    let stream = match device {
        1 => Stream::Error,
        2 => Stream::Printer,
        3 => Stream::Punch,
        _ => Stream::Output,
    };
    let given: Vec<_> = unsafe { slice(fields, count as usize).iter().map(|&field| Given::at(field)) }.collect();
    display::show(Thread::current(), stream, &given.iter().map(Given::operand).collect::<Vec<_>>(), ends_line != 0);
    stdio::flush();
}
