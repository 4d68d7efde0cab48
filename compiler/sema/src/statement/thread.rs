//! ACUCOBOL's WAIT, SEND, RECEIVE, STOP THREAD, LOCK THREAD and UNLOCK THREAD.

use ferrocob_syntax::ast::{self, Thread, ThreadChoice, WaitOption};

use crate::checker::Checker;
use crate::message::Unsupported;
use crate::model::{Action, Expression, Handlers, Service};

impl Checker<'_> {
    pub(super) fn thread(&mut self, thread: &Thread) -> Option<()> {
        match thread {
            Thread::Lock => self.service(Service::LockThread, []),
            Thread::Unlock => self.service(Service::UnlockThread, []),
            Thread::Stop(handle) => {
                let operands = vec![self.optional(handle.as_ref(), Self::integer)?];
                self.emit(Action::Service { service: Service::StopThread, operands, exception: Handlers::default() });
            }
            Thread::Send { message, to } => {
                let message = self.value(message)?;
                for choice in to {
                    let service =
                        if matches!(choice, ThreadChoice::Last) { Service::SendToLast } else { Service::Send };
                    let handle = self.chosen_thread(choice)?;
                    self.service(service, [message.clone()].into_iter().chain(handle));
                }
            }
            Thread::Wait { message, from, options, exception } => {
                let operands = self.wait_operands(message.as_ref(), from, options);
                let exception = self.handlers(exception);
                let service = match (message, from) {
                    (None, ThreadChoice::Last) => Service::WaitForLastThread,
                    (None, _) => Service::WaitForThread,
                    (Some(_), ThreadChoice::Last) => Service::ReceiveFromLast,
                    (Some(_), _) => Service::Receive,
                };
                self.emit(Action::Service { service, operands: operands?, exception });
            }
        }
        Some(())
    }

    fn chosen_thread(&mut self, choice: &ThreadChoice) -> Option<Option<Expression>> {
        if let ThreadChoice::Handle(handle) = choice { self.integer(handle).map(Some) } else { Some(None) }
    }

    fn wait_operands(
        &mut self,
        message: Option<&ast::Expression>,
        from: &ThreadChoice,
        options: &[WaitOption],
    ) -> Option<Vec<Option<Expression>>> {
        let stored = |this: &mut Self, written| this.target(written).map(|target| Some(Expression::Data(target)));
        let mut timeout = None;
        let mut thread = None;
        let mut size = None;
        let mut status = None;
        for option in options {
            match option {
                WaitOption::Timeout(hundredths) => timeout = Some(self.number(hundredths)?),
                WaitOption::NoWait => timeout = Some(Expression::integer(0)),
                WaitOption::Thread(item) => thread = stored(self, item)?,
                WaitOption::Size(item) if message.is_none() => {
                    return self.unsupported(item.span, Unsupported::WaitSize);
                }
                WaitOption::Size(item) => size = stored(self, item)?,
                WaitOption::Status(item) => status = stored(self, item)?,
            }
        }
        let handle = self.chosen_thread(from)?;
        Some(match message {
            Some(message) => vec![stored(self, message)?, handle, timeout, thread, size, status],
            None => vec![handle, timeout, thread, status],
        })
    }
}
