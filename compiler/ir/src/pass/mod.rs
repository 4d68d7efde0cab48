//! Passes that use what LLVM cannot know: which bytes are a number, and how large it can be.

mod forward;
mod narrow;
mod promote;
mod sweep;

use crate::Module;

/// Runs every pass. A debug build verifies the module before and after each.
pub fn optimize(module: &mut Module) {
    let passes: [fn(&mut Module); 7] =
        [sweep::run, promote::run, narrow::run, sweep::run, forward::run, narrow::run, sweep::run];
    debug_assert_eq!(crate::verify(module), Ok(()));
    for pass in passes {
        pass(module);
        debug_assert_eq!(crate::verify(module), Ok(()));
    }
}
