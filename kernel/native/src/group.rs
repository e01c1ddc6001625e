//! Decides whether a function is closed, by trying to compile it and all that it reaches as such.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use scute_heap::{Symbol, Value};
use scute_lisp::{Function, Lisp, Outcome};

use crate::compiled::Compiled;
use crate::graph::Version;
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
    match lower(lisp, function.into(), Mode::Open(&is_closed), &mut relied_on) {
        Ok(lowered) => install(
            runtime,
            lisp,
            [(function.into(), Member { lowered, free: None, relied_on })].into(),
        ),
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
    let mut members: BTreeMap<Version, Member> = BTreeMap::new();
    let mut pending = vec![Version::from(root)];
    while !pending.is_empty() {
        while let Some(version) = pending.pop() {
            let free = members.remove(&version).and_then(|member| member.free).unwrap_or_default();
            let mut relied_on = BTreeSet::new();
            let lowered = lower(lisp, version, Mode::Closed(&free), &mut relied_on);
            consulted.extend(&relied_on);
            let lowered = match lowered {
                Ok(lowered) => lowered,
                Err(Stop::NotClosed) => return Ok(false),
                Err(Stop::Unwind(unwind)) => return Err(unwind),
            };
            for &callee in &lowered.callees {
                if callee != version
                    && (callee.given.is_some() || callee.function.code().is_nil())
                    && !members.contains_key(&callee)
                    && !pending.contains(&callee)
                {
                    pending.push(callee);
                }
            }
            members.insert(version, Member { lowered, free: Some(free), relied_on });
        }
        spread_free_variables(&mut members);
        // Those that hid a variable that turns out to be used free must be lowered again.
        let is_mistaken = |member: &Member| {
            member.free.as_ref().is_some_and(|free| !free.is_disjoint(&member.lowered.hidden))
        };
        pending = members
            .iter()
            .filter(|(_, member)| is_mistaken(member))
            .map(|(&version, _)| version)
            .collect();
    }
    // A special version belongs to no function, so its callers answer for what it relies on.
    let special = members.iter().filter(|(version, _)| version.given.is_some());
    let subjects: BTreeSet<Value> =
        special.flat_map(|(_, member)| &member.relied_on).copied().collect();
    for member in members
        .values_mut()
        .filter(|member| member.lowered.callees.iter().any(|callee| callee.given.is_some()))
    {
        member.relied_on.extend(&subjects);
    }
    install(runtime, lisp, members).and(Ok(true))
}

/// Gives each member the free variables of all that it reaches.
fn spread_free_variables(members: &mut BTreeMap<Version, Member>) {
    let versions: Vec<Version> = members.keys().copied().collect();
    let mut has_grown = true;
    while core::mem::take(&mut has_grown) {
        for version in &versions {
            let lowered = &members[version].lowered;
            let mut reached: BTreeSet<Symbol> = lowered.free.clone();
            for callee in &lowered.callees {
                match members.get(callee) {
                    Some(member) => reached.extend(member.free.iter().flatten()),
                    None => reached.extend(
                        Compiled::of(callee.function)
                            .iter()
                            .flat_map(|compiled| compiled.free.iter().flatten()),
                    ),
                }
            }
            let free =
                members.get_mut(version).expect("it is a member").free.get_or_insert_default();
            has_grown |= !reached.is_subset(free);
            free.extend(reached);
        }
    }
}
