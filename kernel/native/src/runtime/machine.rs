//! All that touches the processor itself: the stubs, the caches, and jumping into generated code.

use scute_heap::{Code, Value};
use scute_lisp::Lisp;

use super::dispatch::Call;
use super::{Runtime, Stub};
use crate::assembler::External;
use crate::graph::Order;

/// The names of the stubs in stubs.s, in the order of their numbers.
macro_rules! with_stub_names {
    ($user:ident) => {
        $user!(
            scute_enter,
            scute_entered,
            scute_chain_end,
            scute_primitive,
            scute_wide_primitive,
            scute_slow,
            scute_equal,
            scute_add,
            scute_subtract,
            scute_multiply,
            scute_divide,
            scute_less,
            scute_less_or_equal,
            scute_same_number,
            scute_greater_or_equal,
            scute_greater,
            scute_chain,
            scute_call_value,
            scute_dispatch,
            scute_end
        )
    };
}
macro_rules! as_text {
    ($($name:ident),*) => { [$(stringify!($name)),*] };
}
const NAMES: [&str; 20] = with_stub_names!(as_text);

/// The addresses of the copies.
pub struct Stubs([usize; NAMES.len()]);

impl Stubs {
    pub fn install(lisp: &mut Lisp) -> Option<Stubs> {
        let (originals, words) = processor::stubs()?;
        let code = lisp.heap.code(Value::NIL, words.len()).ok()?;
        lisp.heap.stack.push(code.into()).ok()?;
        publish(code, words);
        Some(Stubs(originals.map(|address| address - originals[0] + code.span().start)))
    }

    pub fn location(&self, stub: Stub) -> usize {
        self.0[match stub {
            Stub::Primitive => 3,
            Stub::WidePrimitive => 4,
            Stub::Slow => 5,
            Stub::Equal => 6,
            Stub::Add => 7,
            Stub::Subtract => 8,
            Stub::Multiply => 9,
            Stub::Divide => 10,
            Stub::Compare(order) => 11 + order as usize - Order::Less as usize,
            Stub::Chain => 16,
            Stub::CallValue => 17,
            Stub::Dispatch => 18,
        }]
    }

    pub fn address(&self, stub: Stub) -> External {
        External::Address(self.location(stub))
    }

    /// Where the outermost compiled call returns to.
    pub fn entered(&self) -> usize {
        self.0[1]
    }

    /// Where a chain of tail calls returns to.
    pub fn chain_end(&self) -> usize {
        self.0[2]
    }

    pub fn name_at(&self, address: usize) -> Option<&'static str> {
        let index = self.0.iter().zip(NAMES).filter(|&(&start, _)| start <= address).max()?.1;
        index.strip_prefix("scute_").filter(|&name| name != "end")
    }

    pub fn enter(&self, call: &Call, lisp: &mut Lisp, runtime: &Runtime) -> Value {
        type Enter = extern "C" fn(&Call, &mut Lisp, &Runtime) -> Value;
        // SAFETY: this is the published copy of `enter`, which keeps the C convention, and which
        // the heap's stack keeps alive. A `Call` is aimed at code that the compiler made.
        let enter = unsafe { core::mem::transmute::<usize, Enter>(self.0[0]) };
        enter(call, lisp, runtime)
    }
}

/// Fills in code, and makes sure that the processor will run what is now there.
pub fn publish(code: Code, words: &[u32]) {
    code.write(words);
    processor::synchronise(code.span());
}

#[cfg(all(target_arch = "aarch64", target_os = "none"))]
mod processor {
    use core::arch::{asm, global_asm};
    use core::mem::offset_of;
    use core::ops::Range;

    use scute_heap::layout::{header, symbol};
    use scute_heap::{Bindings, Heap, Kind, Value};
    use scute_lisp::{Function, Lisp};

    use super::{NAMES, Runtime};

    /// Both kinds of core have lines of this size in both caches.
    const CACHE_LINE: usize = 64;

    const _: () =
        assert!(offset_of!(Lisp, heap) == 0 && Heap::LIMIT_OFFSET == Heap::POINTER_OFFSET + 8);

    global_asm!(
        include_str!("stubs.s"),
        heap_pointer = const Heap::POINTER_OFFSET,
        bindings_top = const offset_of!(Heap, bindings) + Bindings::TOP_OFFSET,
        bindings_end = const offset_of!(Heap, bindings) + Bindings::END_OFFSET,
        tripwire = const offset_of!(Runtime, tripwire),
        call_primitive = const offset_of!(Runtime, call_primitive),
        call_wide_primitive = const offset_of!(Runtime, call_wide_primitive),
        dispatch = const offset_of!(Runtime, dispatch),
        unwind = const offset_of!(Runtime, unwind),
        merge = const offset_of!(Runtime, merge),
        chain_slack = const 16 * Bindings::SLACK,
        nil = const Value::NIL.bits(),
        t = const Value::T.bits(),
        failed = const crate::runtime::FAILED.bits(),
        float_header = const header(Kind::Float, 8),
        symbol = const Kind::Symbol as u8,
        function = const Kind::Function as u8,
        closure = const Kind::Closure as u8,
        value = const 8 * symbol::VALUE - 1,
        definition = const 8 * symbol::FUNCTION - 1,
        entry = const 8 * (1 + Function::ENTRY) - 1,
    );

    macro_rules! addresses {
        ($($name:ident),*) => {{
            unsafe extern "C" { $(static $name: u32;)* }
            [$(&raw const $name as usize),*]
        }};
    }

    pub fn stubs() -> Option<([usize; NAMES.len()], &'static [u32])> {
        let addresses = with_stub_names!(addresses);
        let length = (addresses[NAMES.len() - 1] - addresses[0]) / 4;
        // SAFETY: the first and the last name are at the two ends of one read-only section.
        Some((addresses, unsafe {
            core::slice::from_raw_parts(addresses[0] as *const u32, length)
        }))
    }

    /// Writes the data cache out to where instructions are fetched from, then drops any old ones.
    pub fn synchronise(span: Range<usize>) {
        let lines = (span.start / CACHE_LINE * CACHE_LINE..span.end).step_by(CACHE_LINE);
        // SAFETY: cleaning and invalidating mapped lines, and waiting for that, changes no data.
        unsafe {
            lines.clone().for_each(|line| asm!("dc cvau, {}", in(reg) line, options(nostack)));
            asm!("dsb ish", options(nostack));
            lines.for_each(|line| asm!("ic ivau, {}", in(reg) line, options(nostack)));
            asm!("dsb ish", "isb", options(nostack));
        }
    }
}

/// On the desktop there are no stubs, so there is no compiler and nothing is ever published.
#[cfg(not(all(target_arch = "aarch64", target_os = "none")))]
mod processor {
    pub fn stubs() -> Option<([usize; super::NAMES.len()], &'static [u32])> {
        None
    }

    pub fn synchronise(_span: core::ops::Range<usize>) {}
}
