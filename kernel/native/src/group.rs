//! Decides whether a function is closed, by trying to compile it and all that it reaches as such.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use scute_heap::{Symbol, Value};
use scute_lisp::{Function, Lisp, Outcome};

use crate::compiled::Compiled;
use crate::link::{Member, install};
use crate::lower::{Mode, Stop, lower};
use crate::runtime::Runtime;

pub fn compile(runtime: &Runtime, lisp: &mut Lisp, function: Function) -> Outcome<()> {
    // Whatever showed that it is not closed may change, and it is then worth another try.
    let mut relied_on = BTreeSet::new();
    if compile_closed(runtime, lisp, function, &mut relied_on)? {
        return Ok(());
    }
    let is_closed = |lisp: &mut Lisp, callee: Function| match Compiled::of(callee) {
        Some(compiled) => Ok(compiled.free.is_some()),
        None => compile_closed(runtime, lisp, callee, &mut BTreeSet::new()),
    };
    match lower(lisp, function, Mode::Open(&is_closed), &mut relied_on) {
        Ok(lowered) => {
            install(runtime, lisp, vec![Member { function, lowered, free: None, relied_on }])
        }
        Err(Stop::Unwind(unwind)) => Err(unwind),
        Err(Stop::NotClosed) => unreachable!("an analysed function can always be lowered as open"),
    }
}

/// Returns false, having compiled nothing, if the function is not closed.
fn compile_closed(
    runtime: &Runtime,
    lisp: &mut Lisp,
    root: Function,
    consulted: &mut BTreeSet<Value>,
) -> Outcome<bool> {
    let mut members: BTreeMap<Function, Member> = BTreeMap::new();
    let mut pending = vec![root];
    while !pending.is_empty() {
        while let Some(function) = pending.pop() {
            let free = members.remove(&function).and_then(|member| member.free).unwrap_or_default();
            let mut relied_on = BTreeSet::new();
            let lowered = lower(lisp, function, Mode::Closed(&free), &mut relied_on);
            consulted.extend(&relied_on);
            let lowered = match lowered {
                Ok(lowered) => lowered,
                Err(Stop::NotClosed) => return Ok(false),
                Err(Stop::Unwind(unwind)) => return Err(unwind),
            };
            for &callee in &lowered.callees {
                if callee != function
                    && callee.code().is_nil()
                    && !members.contains_key(&callee)
                    && !pending.contains(&callee)
                {
                    pending.push(callee);
                }
            }
            members.insert(function, Member { function, lowered, free: Some(free), relied_on });
        }
        spread_free_variables(&mut members);
        // Those that hid a variable that turns out to be used free must be lowered again.
        let is_mistaken = |member: &&Member| {
            member.free.as_ref().is_some_and(|free| !free.is_disjoint(&member.lowered.hidden))
        };
        pending = members.values().filter(is_mistaken).map(|member| member.function).collect();
    }
    install(runtime, lisp, members.into_values().collect()).and(Ok(true))
}

/// Gives each member the free variables of all that it reaches.
fn spread_free_variables(members: &mut BTreeMap<Function, Member>) {
    let functions: Vec<Function> = members.keys().copied().collect();
    let mut has_grown = true;
    while core::mem::take(&mut has_grown) {
        for function in &functions {
            let lowered = &members[function].lowered;
            let mut reached: BTreeSet<Symbol> = lowered.free.clone();
            for callee in &lowered.callees {
                match members.get(callee) {
                    Some(member) => reached.extend(member.free.iter().flatten()),
                    None => reached.extend(
                        Compiled::of(*callee)
                            .iter()
                            .flat_map(|compiled| compiled.free.iter().flatten()),
                    ),
                }
            }
            let free =
                members.get_mut(function).expect("it is a member").free.get_or_insert_default();
            has_grown |= !reached.is_subset(free);
            free.extend(reached);
        }
    }
}
