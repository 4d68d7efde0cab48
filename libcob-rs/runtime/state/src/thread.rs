//! The state of one thread of one run unit, and the chain of its active programs.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::program::{self as abi, Frame, Location};
use ferrocob_os::control::Escape;
use ferrocob_os::{control, stack, stdio};
use ferrocob_values::display::Style;
use ferrocob_values::document;

use crate::attachments::Attachments;
use crate::decimals::Stack;
use crate::operand::Operand;
use crate::program::Program;
use crate::raised::Raised;
use crate::run_unit::RunUnit;
use crate::{program, scheduler};

/// The stack that is kept for reporting runaway recursion, and for what the deepest program calls.
const STACK_RESERVE: usize = 256 * 1024;

#[repr(C)]
pub struct Thread {
    /// What generated code sees.
    head: UnsafeCell<abi::Thread>,
    pub unit: &'static RunUnit,
    /// Its handle among the ACUCOBOL threads of the run unit.
    pub handle: scheduler::Handle,
    /// Where [`Self::escape`] returns to. It is set while [`Self::enclose`] runs.
    base: Escape,
    /// The activation that was the innermost there.
    base_frame: Cell<*mut Frame>,
    pub attachments: Attachments,

    pub decimals: RefCell<Stack>,
    pub exception: RefCell<Option<Raised>>,
    /// What is told of each change of `exception`, once C can see that.
    pub(crate) watcher: Cell<Option<fn(&Thread)>>,
    pub document: RefCell<document::Builder>,
    /// Working storage that DISPLAY and INSPECT reuse, so that they need not allocate.
    pub text: RefCell<Vec<u8>>,
    pub marks: RefCell<Vec<u64>>,
    stack_bottom: usize,
}

impl Thread {
    /// The thread that is running, if it has joined a run unit.
    #[inline]
    pub fn attached() -> Option<&'static Thread> {
        // SAFETY: only `attach` sets the pointer, and a thread is detached before it is freed.
        unsafe { control::control_thread().cast::<Thread>().as_ref() }
    }

    /// Makes the running thread a new thread of `unit`.
    pub fn start(unit: &'static RunUnit, handle: scheduler::Handle) -> &'static Thread {
        let stack_bottom = Self::attached().map_or_else(stack::bottom, |outer| outer.stack_bottom);
        let stack_limit = std::ptr::without_provenance(stack_bottom + STACK_RESERVE);
        let thread = Box::leak(Box::new(Thread {
            head: UnsafeCell::new(abi::Thread {
                frame: null_mut(),
                epoch: program::epoch(),
                stack_limit,
                interest: abi::Interest::default(),
            }),
            unit,
            handle,
            base: Escape::default(),
            base_frame: Cell::default(),
            attachments: Attachments::default(),
            decimals: RefCell::default(),
            exception: RefCell::default(),
            watcher: Cell::default(),
            document: RefCell::default(),
            text: RefCell::default(),
            marks: RefCell::default(),
            stack_bottom,
        }));
        Self::attach(Some(thread));
        thread
    }

    /// Frees the thread, and goes back to being `outer`.
    ///
    /// # Safety
    /// No reference to the thread is used again.
    pub(crate) unsafe fn free(&'static self, outer: Option<&'static Thread>) {
        Self::attach(outer);
        // SAFETY: `start` leaked the box.
        drop(unsafe { Box::from_raw(std::ptr::from_ref(self).cast_mut()) });
    }

    fn attach(thread: Option<&'static Thread>) {
        // SAFETY: a thread is detached before it is freed.
        unsafe { control::control_set_thread(thread.map_or(null_mut(), Thread::head)) };
    }

    pub fn head(&self) -> *mut abi::Thread {
        self.head.get()
    }

    /// From now on generated code reports its calls and returns, and `watcher` is told of each exception.
    pub fn watch(&self, watcher: fn(&Thread)) {
        self.watcher.set(Some(watcher));
        // SAFETY: only this thread uses its head.
        unsafe { (*self.head()).interest.is_watched = 1 };
    }

    /// Makes every call site look its target up again, if a module has been unloaded.
    pub fn refresh_epoch(&self) {
        // SAFETY: only this thread uses its head.
        unsafe { (*self.head()).epoch = program::epoch() };
    }

    /// Whether an address is near the end of this thread's stack, and not on some other stack that C has switched to.
    pub fn is_near_stack_bottom(&self, address: usize) -> bool {
        address.abs_diff(self.stack_bottom) <= STACK_RESERVE
    }

    #[inline]
    pub fn top(&self) -> *mut Frame {
        // SAFETY: only this thread uses its head.
        unsafe { (*self.head()).frame }
    }

    pub fn set_top(&self, frame: *mut Frame) {
        // SAFETY: only this thread uses its head.
        unsafe { (*self.head()).frame = frame };
    }

    /// The activations, innermost first.
    #[inline]
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        // SAFETY: each frame in the chain is on the stack of a function that has not returned.
        unsafe { program::frames(self.top()) }
    }

    /// The activations of COBOL programs, innermost first.
    #[inline]
    pub fn activations(&self) -> impl Iterator<Item = (Program, &Frame)> {
        // SAFETY: an active program's module is loaded.
        self.frames().filter_map(|frame| Some((unsafe { Program::at(frame.program) }?, frame)))
    }

    #[inline]
    pub fn program(&self) -> Option<Program> {
        self.activations().next().map(|(program, _)| program)
    }

    /// The statement that is running, if its program records that.
    pub fn location(&self) -> Option<&Location> {
        // SAFETY: a location is a constant of an active program.
        unsafe { self.activations().next()?.1.location.as_ref() }
    }

    /// The same, if the program may learn it. Without `-debug` or `-fsource-location` it is only for messages.
    pub fn visible_location(&self) -> Option<&Location> {
        self.location().filter(|_| self.program().is_some_and(|program| program.has(abi::flag::CHECKED)))
    }

    /// The arguments of the latest CALL.
    ///
    /// # Safety
    /// They are not used after that CALL returns, and no region is lending its bytes.
    pub unsafe fn arguments(&self) -> &[Operand<'_>] {
        // SAFETY: the caller's promise.
        self.frames().next().map_or(&[], |frame| unsafe { Operand::list(frame.arguments, frame.argument_count) })
    }

    /// How the running program shows numbers.
    pub fn display_style(&self) -> Style {
        let program = self.program();
        Style {
            pretty: program.is_none_or(|program| program.has(abi::flag::PRETTY_DISPLAY)),
            decimal_point: Program::running_symbols().decimal_point,
        }
    }

    /// Calls an error or exit procedure.
    pub(crate) fn call_procedure(&self, function: *const c_void, arguments: &[*mut u8]) -> i32 {
        let outer = self.unit.is_in_procedure.replace(true);
        // SAFETY: the program installed it as an entry point.
        let result = unsafe { self.call_plainly(function, arguments) };
        self.unit.is_in_procedure.set(outer);
        result
    }

    /// Calls a function as C would. Only the number of the arguments is recorded.
    ///
    /// # Safety
    /// `function` is a function whose parameters are all pointers.
    pub unsafe fn call_plainly(&self, function: *const c_void, arguments: &[*mut u8]) -> i32 {
        // SAFETY: the caller's promise.
        self.in_frame(null(), null(), arguments.len(), || unsafe { control::call(function, arguments.iter().copied()) })
    }

    /// Calls a function as a COBOL program would.
    ///
    /// # Safety
    /// As for [`Self::call_plainly`].
    pub unsafe fn call_described(&self, function: *const c_void, arguments: &[Descriptor]) -> i32 {
        // SAFETY: the caller's promise.
        let call = || unsafe { control::call(function, arguments.iter().map(|argument| argument.data)) };
        self.in_frame(function, arguments.as_ptr(), arguments.len(), call)
    }

    fn in_frame(
        &self,
        target: *const c_void,
        arguments: *const Descriptor,
        count: usize,
        call: impl FnOnce() -> i32,
    ) -> i32 {
        // SAFETY: only this thread uses its head.
        if unsafe { std::mem::take(&mut (*self.head()).interest.held_output) } > 0 {
            stdio::flush();
        }
        let parent = self.top();
        let mut frame = Frame {
            parent,
            program: null(),
            instance: null_mut(),
            target,
            arguments,
            argument_count: count,
            location: null(),
            local_storage: null_mut(),
        };
        self.set_top(&raw mut frame);
        let result = call();
        self.set_top(parent);
        result
    }

    /// Runs `body`, which [`Self::escape`] may cut short.
    pub fn enclose(&self, body: &mut dyn FnMut()) {
        let outer = self.base_frame.replace(self.top());
        self.base.enclose(body);
        self.base_frame.set(outer);
    }

    pub fn is_enclosed(&self) -> bool {
        self.base.is_set()
    }

    /// Ends the programs that the innermost [`Self::enclose`] has called, and returns from that.
    ///
    /// # Safety
    /// As for [`Escape::take`].
    pub unsafe fn escape(&self) -> ! {
        // The frames are on the stack, so they must be read before the jump.
        self.abandon_frames(self.base_frame.get());
        // SAFETY: the caller's promise.
        unsafe { self.base.take() }
    }

    /// Ends every activation above `survivor`, as its epilogue would have.
    pub fn abandon_frames(&self, survivor: *mut Frame) {
        for frame in self.frames().take_while(|&frame| !std::ptr::eq(frame, survivor)) {
            // SAFETY: the frame's instance is alive while it is active, and its storage is the runtime's to free.
            unsafe {
                if let Some(instance) = frame.instance.as_mut() {
                    instance.depth = instance.depth.saturating_sub(1);
                }
                libc::free(frame.local_storage.cast());
            }
        }
        self.set_top(survivor);
        self.decimals.borrow_mut().clear();
    }
}
