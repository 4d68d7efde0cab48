//! JSON PARSE. Generated code walks the receiving record, and asks at each item whether the text has it.

use std::cell::{RefCell, RefMut};

use ferrocob_abi::exception::Exception;
use ferrocob_abi::operands::{Dynamic, JsonBegin, JsonEnd, JsonName};
use ferrocob_parsers::json::{Cursor, Fault, Remark};
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, exception};
use ferrocob_values::Field;
use ferrocob_values::unicode::CodePage;

use super::document::code_page;
use super::dynamic;

pub fn cursor(thread: &Thread) -> RefMut<'_, Cursor> {
    thread.attachments.get::<RefCell<Cursor>>().borrow_mut()
}

pub fn begin(thread: &Thread, JsonBegin { text, encoding }: JsonBegin<Operand>) {
    *cursor(thread) = match code_page(text, encoding) {
        Some(CodePage::Native | CodePage::Utf8) => text.region().read(Cursor::new),
        Some(page) => text.region().read(|bytes| Cursor::new(page.decode(bytes).as_bytes())),
        None => Cursor::failed(Fault::Encoding),
    };
}

pub fn enter(thread: &Thread, JsonName { name, exact }: JsonName<Operand>) -> bool {
    cursor(thread).enter_member(&CodePage::Native.decode(&name.region().to_vec()), exact.integer() != 0).is_some()
}

pub fn pass_over(thread: &Thread, JsonName { name, exact }: JsonName<Operand>) {
    cursor(thread).take_members(&CodePage::Native.decode(&name.region().to_vec()), exact.integer() != 0);
}

pub fn store(thread: &Thread, target: Dynamic<Operand>) {
    let cursor = &mut *cursor(thread);
    if target.cell.present().is_none() {
        target.item.write(|format, bytes| cursor.store(format, bytes));
    } else if let Some(text) = cursor.scalar()
        && !dynamic::replace(thread, target, &dynamic::converted(Field::text(&text), target.item.format()))
    {
        cursor.remark(Remark::TextLost);
    }
}

pub fn end(thread: &Thread, JsonEnd { code, status, detail }: JsonEnd<Operand>) -> bool {
    let (fault, remarks) = std::mem::take(&mut *cursor(thread)).finish();
    let number = fault.map_or(0, |fault| fault as i64);
    code.store_integer(number);
    status.store_integer(remarks);
    if detail.present().is_some() && number + remarks != 0 {
        error::warn(format_args!("JSON PARSE ends with JSON-CODE {number} and JSON-STATUS {remarks}"));
    }
    fault.inspect(|_| exception::raise(Exception::JsonImp)).is_none()
}
