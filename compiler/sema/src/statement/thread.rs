//! ACUCOBOL's WAIT, SEND, RECEIVE, STOP THREAD, LOCK THREAD and UNLOCK THREAD.

use ferrocob_syntax::ast::{self, Thread, ThreadChoice, WaitOption};

use super::checker::StatementChecker;
use crate::context::Checking;
use crate::message::Unsupported;
use crate::model::{Action, Expression, Handlers, Service};
use crate::operand::OperandChecker;

pub fn thread(checker: &mut StatementChecker, thread: &Thread) -> Option<()> {
    match thread {
        Thread::Lock => checker.service(Service::LockThread, []),
        Thread::Unlock => checker.service(Service::UnlockThread, []),
        Thread::Stop(handle) => {
            let operands = vec![checker.optional(handle.as_ref(), |checker, written| checker.integer(written))?];
            checker.emit(Action::Service { service: Service::StopThread, operands, exception: Handlers::default() });
        }
        Thread::Send { message, to } => {
            let message = checker.value(message)?;
            for choice in to {
                let service = if matches!(choice, ThreadChoice::Last) { Service::SendToLast } else { Service::Send };
                let handle = chosen_thread(checker, choice)?;
                checker.service(service, [message.clone()].into_iter().chain(handle));
            }
        }
        Thread::Wait { message, from, options, exception } => {
            let operands = wait_operands(checker, message.as_ref(), from, options);
            let exception = checker.handlers(exception);
            let service = match (message, from) {
                (None, ThreadChoice::Last) => Service::WaitForLastThread,
                (None, _) => Service::WaitForThread,
                (Some(_), ThreadChoice::Last) => Service::ReceiveFromLast,
                (Some(_), _) => Service::Receive,
            };
            checker.emit(Action::Service { service, operands: operands?, exception });
        }
    }
    Some(())
}

fn chosen_thread(checker: &mut OperandChecker, choice: &ThreadChoice) -> Option<Option<Expression>> {
    if let ThreadChoice::Handle(handle) = choice { checker.integer(handle).map(Some) } else { Some(None) }
}

fn wait_operands(
    checker: &mut OperandChecker,
    message: Option<&ast::Expression>,
    from: &ThreadChoice,
    options: &[WaitOption],
) -> Option<Vec<Option<Expression>>> {
    let stored =
        |checker: &mut OperandChecker, written| checker.target(written).map(|target| Some(Expression::Data(target)));
    let mut timeout = None;
    let mut thread = None;
    let mut size = None;
    let mut status = None;
    for option in options {
        match option {
            WaitOption::Timeout(hundredths) => timeout = Some(checker.number(hundredths)?),
            WaitOption::NoWait => timeout = Some(Expression::integer(0)),
            WaitOption::Thread(item) => thread = stored(checker, item)?,
            WaitOption::Size(item) if message.is_none() => {
                return checker.unsupported(item.span, Unsupported::WaitSize);
            }
            WaitOption::Size(item) => size = stored(checker, item)?,
            WaitOption::Status(item) => status = stored(checker, item)?,
        }
    }
    let handle = chosen_thread(checker, from)?;
    Some(match message {
        Some(message) => vec![stored(checker, message)?, handle, timeout, thread, size, status],
        None => vec![handle, timeout, thread, status],
    })
}
