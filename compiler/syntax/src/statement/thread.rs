//! ACUCOBOL's WAIT, SEND, RECEIVE and LOCK THREAD.

use super::block::{ON_EXCEPTION, communication, handlers};
use crate::ast::{Expression, StatementKind, Thread, ThreadChoice, WaitOption};
use crate::expression::{identifier, operand};
use crate::parser::{Rule, one_of, seq, words};

fn choice() -> Rule<ThreadChoice> {
    one_of(&[("LAST THREAD", ThreadChoice::Last), ("ANY|ALL THREAD|THREADS", ThreadChoice::Any)])
        | ("THREAD?" >> identifier()).map(ThreadChoice::Handle)
}

fn waiting(message: Rule<Option<Expression>>, terminator: &'static str) -> Rule<StatementKind> {
    let option = ("BEFORE? TIME" >> operand()).map(WaitOption::Timeout)
        | (words("WITH? NO WAIT") | words("TEST ONLY")).to(WaitOption::NoWait)
        | ("THREAD IN?" >> identifier()).map(WaitOption::Thread)
        | ("SIZE IN?" >> identifier()).map(WaitOption::Size)
        | ("STATUS IN?" >> identifier()).map(WaitOption::Status);
    seq((message, choice(), option.many(), handlers(ON_EXCEPTION) << terminator)).map(
        |(message, from, options, exception)| StatementKind::Thread(Thread::Wait { message, from, options, exception }),
    )
}

pub(super) fn wait() -> Rule<StatementKind> {
    waiting(words("FOR?").to(None), "END-WAIT?")
}

pub(super) fn receive() -> Rule<StatementKind> {
    waiting((identifier() << "FROM").map(Some), "END-RECEIVE?") | communication()
}

pub(super) fn send() -> Rule<StatementKind> {
    seq((operand(), "TO" >> choice().some())).map(|(message, to)| StatementKind::Thread(Thread::Send { message, to }))
        | communication()
}

pub(super) fn lock() -> Rule<StatementKind> {
    words("THREAD").to(StatementKind::Thread(Thread::Lock))
}
