//! Statements on files, with RELEASE and RETURN.

use super::block::{AT_END, INVALID_KEY, graphical, handlers};
use crate::ast::*;
use crate::condition::relation;
use crate::environment::sharing;
use crate::expression::{expression, identifier, operand};
use crate::parser::{Rule, flag, name, one_of, seq, words};

pub(crate) fn open_mode() -> Rule<OpenMode> {
    one_of(&[
        ("INPUT", OpenMode::Input),
        ("OUTPUT", OpenMode::Output),
        ("I-O", OpenMode::InputOutput),
        ("EXTEND", OpenMode::Extend),
    ])
}

fn retry() -> Rule<Option<Retry>> {
    let limited = seq(("FOR?" >> expression(), one_of(&[("SECONDS", true), ("TIMES", false)])))
        .map(|(amount, is_time)| if is_time { Retry::Seconds(amount) } else { Retry::Times(amount) });
    ("RETRY" >> (words("FOREVER").to(Retry::Forever) | limited)).opt()
}

pub(super) fn open() -> Rule<StatementKind> {
    let allowing = one_of(&[
        ("WITH|FOR? LOCK|MASS-UPDATE|BULK-ADDITION !THREAD", Sharing::NoOther),
        ("ALLOWING NO OTHERS?", Sharing::NoOther),
        ("ALLOWING READERS", Sharing::ReadOnly),
        ("ALLOWING ALL|WRITERS|UPDATERS", Sharing::AllOther),
    ]);
    let name = "!ALLOWING|MASS-UPDATE|BULK-ADDITION" >> name() << "LEAVE|REREAD|DISP?";
    let file = seq((name, allowing.clone().opt(), flag("REVERSED"), flag("WITH? NO REWIND"), allowing.opt()))
        .map(|(name, before, is_reversed, no_rewind, after)| (name, is_reversed, no_rewind, before.or(after)));
    let group = seq((flag("EXCLUSIVE"), open_mode(), sharing().opt(), retry(), file.some()));
    group.some().map(|groups| {
        let files = groups.into_iter().flat_map(|(is_exclusive, mode, sharing, retry, files)| {
            files.into_iter().map(move |(name, is_reversed, no_rewind, allowing)| {
                let sharing = sharing.or(allowing).or(is_exclusive.then_some(Sharing::NoOther));
                OpenFile { mode, sharing, retry: retry.clone(), name, is_reversed, no_rewind }
            })
        });
        StatementKind::Open(files.collect())
    })
}

pub(super) fn close() -> Rule<StatementKind> {
    let mode = one_of(&[
        ("REEL|UNIT FOR? REMOVAL", CloseMode::ReelForRemoval),
        ("REEL|UNIT WITH? NO REWIND", CloseMode::Reel),
        ("REEL|UNIT", CloseMode::Reel),
        ("WITH? NO REWIND", CloseMode::NoRewind),
        ("WITH? LOCK !THREAD", CloseMode::Lock),
        ("", CloseMode::Plain),
    ]);
    "WINDOW" >> graphical() | seq((name(), mode)).some().map(StatementKind::Close)
}

fn lock() -> Rule<(Option<Spanned<RecordLock>>, Option<Retry>)> {
    let lock = one_of(&[
        ("WITH? NO LOCK", RecordLock::NoLock),
        ("WITH? KEPT LOCK", RecordLock::KeptLock),
        ("WITH? IGNORE|IGNORING LOCK", RecordLock::Ignore),
        ("WITH? LOCK !THREAD", RecordLock::Lock),
        ("WITH? WAIT !FOR|THREAD|ANY|LAST", RecordLock::Wait),
        ("ADVANCING ON? LOCK", RecordLock::Skip),
    ]);
    seq((retry(), lock.spanned().opt(), retry())).map(|(before, lock, after)| (lock, before.or(after)))
}

pub(super) fn read() -> Rule<StatementKind> {
    let direction = one_of(&[("NEXT !SENTENCE", Direction::Next), ("PREVIOUS", Direction::Previous)]);
    let key = seq((lock(), ("KEY IS?" >> identifier()).opt(), lock()))
        .map(|(before, key, after)| (before.0.or(after.0), before.1.or(after.1), key));
    seq((
        name(),
        direction.opt() << "RECORD?",
        ("INTO" >> operand()).opt(),
        key,
        handlers(AT_END),
        handlers(INVALID_KEY) << "END-READ?",
    ))
    .map(|(file, direction, into, (lock, retry, key), at_end, invalid_key)| {
        StatementKind::Read(Box::new(Read { file, direction, into, lock, retry, key, at_end, invalid_key }))
    })
}

/// What WRITE and REWRITE have in common.
fn output(advancing: Rule<Option<Spanned<Advancing>>>, end_of_page: Rule<Handlers>) -> Rule<Box<Write>> {
    let target = ("FILE" >> name()).map(WriteTarget::File) | identifier().map(WriteTarget::Record);
    seq((target, ("FROM" >> operand()).opt(), advancing, lock(), end_of_page, handlers(INVALID_KEY))).map(
        |(target, from, advancing, (lock, retry), end_of_page, invalid_key)| {
            Box::new(Write { target, from, advancing, lock, retry, end_of_page, invalid_key })
        },
    )
}

pub(super) fn write() -> Rule<StatementKind> {
    let when = one_of(&[("BEFORE ADVANCING?", true), ("AFTER ADVANCING?", false)]);
    let amount = words("PAGE").to(None) | (operand() << "LINE|LINES?").map(Some);
    let advancing = seq((when, amount)).map(|(is_before, amount)| Advancing { is_before, amount });
    (output(advancing.spanned().opt(), handlers("AT? END-OF-PAGE")) << "END-WRITE?").map(StatementKind::Write)
}

pub(super) fn rewrite() -> Rule<StatementKind> {
    (output(words("").to(None), words("").to(Handlers::default())) << "END-REWRITE?").map(StatementKind::Rewrite)
}

pub(super) fn delete() -> Rule<StatementKind> {
    let record = seq((name() << "RECORD?", retry(), handlers(INVALID_KEY)));
    (("FILE" >> name().some()).map(StatementKind::DeleteFiles)
        | record.map(|(file, retry, invalid_key)| StatementKind::Delete { file, retry, invalid_key }))
        << "END-DELETE?"
}

pub(super) fn start() -> Rule<StatementKind> {
    let relation = seq((flag("NOT"), relation()))
        .map(|(is_negated, relation)| if is_negated { relation.negated() } else { relation });
    let position = one_of(&[("FIRST", StartPosition::First), ("LAST", StartPosition::Last)])
        | seq(("KEY IS?" >> (relation | words("").to(Relation::Equal)).spanned(), identifier()))
            .map(|(relation, key)| StartPosition::Key { relation, key });
    seq((
        name(),
        position.opt(),
        ("WITH? SIZE|LENGTH IS?" >> expression()).opt(),
        handlers(INVALID_KEY) << "END-START?",
    ))
    .map(|(file, position, length, invalid_key)| StatementKind::Start { file, position, length, invalid_key })
}

pub(super) fn unlock() -> Rule<StatementKind> {
    words("THREAD").to(StatementKind::Thread(Thread::Unlock))
        | (name() << "ALL? RECORD|RECORDS?").map(StatementKind::Unlock)
}

pub(super) fn commit() -> Rule<StatementKind> {
    words("TRANSACTION?").to(StatementKind::Commit)
}

pub(super) fn rollback() -> Rule<StatementKind> {
    words("TRANSACTION?").to(StatementKind::Rollback)
}

pub(super) fn release() -> Rule<StatementKind> {
    seq((identifier(), ("FROM" >> operand()).opt())).map(|(record, from)| {
        let end_of_page = Handlers::default();
        let invalid_key = Handlers::default();
        let target = WriteTarget::Record(record);
        StatementKind::Release(Box::new(Write {
            target,
            from,
            advancing: None,
            lock: None,
            retry: None,
            end_of_page,
            invalid_key,
        }))
    })
}

pub(super) fn return_statement() -> Rule<StatementKind> {
    seq((name() << "RECORD?", ("INTO" >> operand()).opt(), handlers(AT_END) << "END-RETURN?")).map(
        |(file, into, at_end)| {
            let invalid_key = Handlers::default();
            StatementKind::Return(Box::new(Read {
                retry: None,
                file,
                direction: None,
                into,
                lock: None,
                key: None,
                at_end,
                invalid_key,
            }))
        },
    )
}
