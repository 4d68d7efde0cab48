//! XML PARSE. Generated code performs the processing procedure for as long as there is a next event.

use std::cell::{RefCell, RefMut};

use ferrocob_abi::exception::Exception;
use ferrocob_abi::operands::{XmlBegin, XmlEvent};
use ferrocob_parsers::xml::{Event, Fault, Options, Parser};
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::unicode::CodePage;
use rustc_hash::FxHashMap;

use super::document::code_page;
use super::dynamic::bind;

/// The XML-CODE with which the procedure says that the document's item holds another segment, and that it ends the parse.
const MORE_INPUT: i64 = 1;
const ABANDONED: i64 = -1;

struct Parse {
    parser: Parser,
    options: Options,
    /// That of the document.
    page: CodePage,
    /// The start of a character that the next segment completes.
    unread: Vec<u8>,
    last: Event,
    /// What the registers show: the text, the namespace and the prefix.
    shown: [Vec<u8>; 3],
}

/// By the address of an item of the statement's own, since the procedure may call a program that parses.
fn parses(thread: &Thread) -> RefMut<'_, FxHashMap<*mut u8, Parse>> {
    thread.attachments.get::<RefCell<FxHashMap<*mut u8, Parse>>>().borrow_mut()
}

/// Takes the whole characters out of the bytes.
fn decode(page: CodePage, unread: &mut Vec<u8>) -> String {
    let incomplete = match (page, &unread[..]) {
        (CodePage::Utf16, [.., 0xD8..=0xDB, _]) => 2,
        (CodePage::Native | CodePage::Utf8, bytes) => bytes.utf8_chunks().last().map_or(0, |last| last.invalid().len()),
        _ => 0,
    };
    let rest = unread.split_off(unread.len() - incomplete);
    page.decode(&std::mem::replace(unread, rest)).into_owned()
}

pub fn begin(thread: &Thread, XmlBegin { handle, document, encoding, xmlss, national }: XmlBegin<Operand>) {
    let mut unread = document.region().to_vec();
    let is_utf8 = || str::from_utf8(&unread).err().is_none_or(|fault| fault.error_len().is_none());
    let known = code_page(document, encoding);
    let page = known.filter(|&page| page != CodePage::Native || is_utf8()).unwrap_or(CodePage::Latin1);
    let options =
        Options { is_xmlss: xmlss.integer() != 0, page: if national.integer() != 0 { CodePage::Utf16 } else { page } };
    let mut parser = Parser::new(&decode(page, &mut unread), options);
    if known.is_none() {
        parser.fail(Fault::Encoding);
    }
    let parse = Parse { parser, options, page, unread, last: Event::default(), shown: Default::default() };
    parses(thread).insert(handle.address(), parse);
}

/// Heeds the XML-CODE that the procedure has left, and sets the registers. False when the parse is over.
pub fn next(
    thread: &Thread,
    operands: &[Operand],
    XmlEvent { handle, document, code, event, information }: XmlEvent<Operand>,
) -> bool {
    let cells = &operands[5..];
    cells.iter().for_each(|&cell| bind(cell, b" ".as_ptr(), 0));
    let mut parses = parses(thread);
    let Some(parse) = parses.get_mut(&handle.address()) else { return false };
    let is_xmlss = parse.options.is_xmlss;
    let stopped = match (parse.last.name, parse.last.fault, code.integer()) {
        ("", ..) => None,
        (_, Some(fault), 0) if fault.is_warning() => None,
        (_, Some(fault), _) => Some(fault.code(is_xmlss)),
        ("END-OF-INPUT", _, MORE_INPUT) => {
            parse.unread.extend(document.region().to_vec());
            parse.parser.extend(&decode(parse.page, &mut parse.unread));
            None
        }
        ("END-OF-INPUT", _, 0) => {
            parse.parser.end_input();
            None
        }
        (.., answer) => (answer != 0).then_some(ABANDONED),
    };
    let Some(next) = stopped.is_none().then(|| parse.parser.next_event()).flatten() else {
        parses.remove(&handle.address());
        code.store_integer(stopped.unwrap_or(0));
        stopped.inspect(|_| exception::raise(Exception::XmlImp));
        return false;
    };
    let page = if next.is_national { CodePage::Utf16 } else { parse.options.page };
    parse.shown = [&next.text, &next.namespace, &next.prefix].map(|text| page.encode(text));
    let cells = &cells[if page == CodePage::Utf16 { 3 } else { 0 }..];
    cells.iter().zip(&parse.shown).for_each(|(&cell, bytes)| bind(cell, bytes.as_ptr(), bytes.len()));
    code.store_integer(next.fault.map_or(0, |fault| fault.code(is_xmlss)));
    event.store_text(next.name.as_bytes());
    information.store_integer(next.information);
    parse.last = next;
    true
}
