//! Heap storage.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::argument::{integer, store_integer};
use super::condition::{Condition, Outcome};
use crate::system::call::Call;

/// The heaps that CEECRHP has made, which are numbered from 1, and the heap of each element that is in one of them.
#[derive(Default)]
struct Heaps {
    last: i64,
    live: FxHashSet<i64>,
    owners: FxHashMap<*mut u8, i64>,
}

fn heaps(call: Call) -> &'static RefCell<Heaps> {
    call.thread.unit.attachments.get()
}

fn allocate(call: Call, heap: i64, size: i64) -> Result<*mut u8, Condition> {
    let size = usize::try_from(size).ok().filter(|&size| size > 0).ok_or(Condition::Size)?;
    let storage =
        Some(call.thread.unit.allocate(size)).filter(|storage| !storage.is_null()).ok_or(Condition::NoStorage)?;
    heaps(call).borrow_mut().owners.extend((heap != 0).then_some((storage, heap)));
    Ok(storage)
}

pub fn get(call: Call) -> Outcome {
    let heap = integer(call, 0);
    if heap != 0 && !heaps(call).borrow().live.contains(&heap) {
        return Err(Condition::Heap);
    }
    allocate(call, heap, integer(call, 1)).map(|storage| call.arguments[2].store_pointer(storage))
}

pub fn free(call: Call) -> Outcome {
    let storage = call.arguments[0].pointer();
    heaps(call).borrow_mut().owners.remove(&storage);
    if call.thread.unit.deallocate(storage) { Ok(()) } else { Err(Condition::Address) }
}

pub fn resize(call: Call) -> Outcome {
    let old = call.arguments[0].pointer();
    let old_size = call.thread.unit.allocated_size(old).ok_or(Condition::Address)?;
    let heap = heaps(call).borrow().owners.get(&old).copied().unwrap_or(0);
    let size = integer(call, 1);
    let new = allocate(call, heap, size)?;
    // SAFETY: the two are separate allocations, each at least this long.
    unsafe { new.copy_from_nonoverlapping(old, old_size.min(size as usize)) };
    free(call).map(|()| call.arguments[0].store_pointer(new))
}

pub fn create(call: Call) -> Outcome {
    let heaps = &mut *heaps(call).borrow_mut();
    heaps.last += 1;
    heaps.live.insert(heaps.last);
    store_integer(call, 0, heaps.last);
    Ok(())
}

pub fn discard(call: Call) -> Outcome {
    let heaps = &mut *heaps(call).borrow_mut();
    let heap = integer(call, 0);
    if !heaps.live.remove(&heap) {
        return Err(if heap == 0 { Condition::InitialHeap } else { Condition::Heap });
    }
    heaps
        .owners
        .extract_if(|_, owner| *owner == heap)
        .for_each(|(storage, _)| _ = call.thread.unit.deallocate(storage));
    Ok(())
}
