//! Work on as many threads as there are processors.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::failure::{Failure, Result};

/// The stages recurse over the source's nesting. Only what is used of this becomes memory.
const STACK_SIZE: usize = 512 << 20;

/// The results of `work` for each index below `count`, in order.
pub fn in_parallel<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indexes =
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&index| index < count);
        indexes.map(|index| (index, work(index))).collect::<Vec<_>>()
    };
    let workers =
        if count > 1 { std::thread::available_parallelism().map_or(1, usize::from).min(count) } else { count };
    std::thread::scope(|scope| {
        // Under a limit on address space, a smaller stack will do for all but the deepest nesting.
        let spawn =
            |size| std::thread::Builder::new().name("compiler".into()).stack_size(size).spawn_scoped(scope, worker);
        let threads: Vec<_> = (0..workers).map(|_| spawn(STACK_SIZE).or_else(|_| spawn(STACK_SIZE / 16))).collect();
        let joined: Vec<_> = threads.into_iter().map(|thread| thread.map(|thread| thread.join())).collect();
        let mut results = Vec::new();
        for outcome in joined {
            let fault = |_| Failure::new("internal error of the compiler; please report it, with the source");
            results.extend(outcome.map_err(Failure::new)?.map_err(fault)?);
        }
        results.sort_by_key(|&(index, _)| index);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    })
}
