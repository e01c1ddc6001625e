//! Puts the code of some functions in the heap, joins it up, and makes it theirs.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, rc::Rc, vec::Vec};

use scute_heap::{Code, Symbol, Value};
use scute_lisp::{Compiler, Dependant, Function, Lisp, Outcome, Part};

use crate::assembler::Assembly;
use crate::compiled::{Compiled, MOST_COUNTED, direct_entry};
use crate::emit::{ENTRY_BYTES, emit};
use crate::lower::Lowered;
use crate::optimise::optimise;
use crate::runtime::{Runtime, publish};

/// Roughly the Rust memory that is kept for each word of code.
const WEIGHT: usize = 16;

pub struct Member {
    pub function: Function,
    pub lowered: Lowered,
    /// `None` unless it is closed.
    pub free: Option<BTreeSet<Symbol>>,
    pub relied_on: BTreeSet<Value>,
}

struct Placed {
    code: Code,
    assembly: Assembly,
    callees: BTreeSet<Function>,
    relied_on: BTreeSet<Value>,
}

/// Either all the members get their code, or none does.
pub fn install(runtime: &Runtime, lisp: &mut Lisp, members: Vec<Member>) -> Outcome<()> {
    lisp.scoped(|lisp| {
        let mut placed = BTreeMap::new();
        for member in members {
            placed.insert(member.function, place(runtime, lisp, member)?);
        }
        for Placed { code, callees, .. } in placed.values() {
            let code_of =
                |callee: &Function| placed.get(callee).map_or(callee.code(), |it| it.code.into());
            let codes = lisp.list(callees.iter().map(code_of))?;
            let kept = code.kept().as_foreign().and_then(|compiled| compiled.kept().as_pair());
            kept.expect("it has just been made").set_car(codes);
        }
        let starts: BTreeMap<Function, usize> =
            placed.iter().map(|(&function, placed)| (function, placed.code.span().start)).collect();
        for (function, Placed { code, mut assembly, relied_on, .. }) in placed {
            let start = starts[&function];
            assembly.link(start, |callee| {
                starts
                    .get(&callee)
                    .map_or_else(|| direct_entry(callee), |start| start + ENTRY_BYTES)
            });
            publish(code, &assembly.words);

            let arity = function.tree().expect("it has just been lowered").arity;
            let counts_arguments = arity.is_fixed() && arity.required <= MOST_COUNTED;
            function.set_code(
                code.into(),
                if counts_arguments { Value::count(start / 8) } else { runtime.default_entry() },
            );
            let dependant = &Compiled::of_code(code).expect("it has just been made").dependant;
            dependant.object.set(code.into());
            // A form that is being evaluated has no second call to be ready for.
            for subject in relied_on.into_iter().filter(|_| function.name().is_true()) {
                lisp.rely_on(subject, dependant);
            }
        }
        Ok(())
    })
}

/// Leaves the code, which is still blank, on the heap's stack.
fn place(
    runtime: &Runtime,
    lisp: &mut Lisp,
    Member { function, lowered, free, relied_on }: Member,
) -> Outcome<Placed> {
    let Lowered { mut graph, kept, callees, .. } = lowered;
    lisp.poll()?;
    optimise(&mut graph);
    lisp.poll()?;
    let arity = function.tree().expect("it has just been lowered").arity;
    let Some((assembly, map)) = emit(&graph, arity, &runtime.stubs) else {
        let name = lisp.brief(function.name());
        return Err(lisp.error(format!(
            "{name} has too many values in hand at once to compile: split it, or turn off !*comp"
        )));
    };
    let dependant = Rc::new(Dependant::new(function, Part::Code));
    let compiled = Compiled {
        function,
        free,
        map,
        frames: graph.frames,
        contexts: graph.contexts,
        length: assembly.instructions,
        dependant,
    };
    // The first place is for the code that this calls directly, which must last as long as it does.
    let kept = lisp.list([Value::NIL].into_iter().chain(kept))?;
    let compiled = lisp.heap.foreign(Rc::new(compiled), kept, WEIGHT * assembly.words.len())?;
    let code = lisp.heap.code(compiled.into(), assembly.words.len())?;
    lisp.heap.stack.push(code.into())?;
    Ok(Placed { code, assembly, callees, relied_on })
}
