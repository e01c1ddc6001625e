//! Who relied on what, so that a change sends them back to be analysed or compiled again.
//!
//! What is relied on is a symbol, for its definition or its declarations, or a function, for its
//! tree or its code. Dependants are held weakly, so a dead one costs nothing for long.

use alloc::collections::BTreeMap;
use alloc::rc::{Rc, Weak};
use alloc::{vec, vec::Vec};

use scute_heap::Value;

use crate::Lisp;
use crate::code::dependant::{Dependant, Part};

#[derive(Default)]
pub(crate) struct Dependants {
    by_subject: BTreeMap<Value, Vec<Weak<Dependant>>>,
    added_since_pruning: usize,
    kept_by_pruning: usize,
}

impl Dependants {
    fn prune(&mut self) {
        self.by_subject.retain(|_, dependants| {
            dependants.retain(|dependant| dependant.upgrade().is_some_and(|it| it.is_current()));
            dependants.shrink_to(2 * dependants.len());
            !dependants.is_empty()
        });
        self.kept_by_pruning = self.by_subject.values().map(Vec::len).sum();
        self.added_since_pruning = 0;
    }
}

impl Lisp {
    /// The subject that stands for every definition at once.
    pub(crate) const ANY_DEFINITION: Value = Value::NIL;

    /// What a tree relies on if it can be made again with no macro run twice, and so may be
    /// discarded to make room.
    pub(crate) const PLENTY_OF_ROOM: Value = Value::count(1);

    /// Collects garbage, and forgets the dependants that died of it.
    pub(crate) fn reclaim(&mut self) {
        self.heap.collect();
        self.world.dependants.prune();
    }

    pub fn rely_on(&mut self, subject: Value, dependant: &Rc<Dependant>) {
        let dependants = &mut self.world.dependants;
        dependants.by_subject.entry(subject).or_default().push(Rc::downgrade(dependant));
        dependants.added_since_pruning += 1;
        if dependants.added_since_pruning > dependants.kept_by_pruning + 4096 {
            dependants.prune();
        }
    }

    /// Discards the code that relied on `subject`, and if `part` says so the trees too.
    pub fn changed(&mut self, subject: Value, part: Part) {
        let mut pending = vec![(subject, part)];
        while let Some((subject, part)) = pending.pop() {
            let Some(mut dependants) = self.world.dependants.by_subject.remove(&subject) else {
                continue;
            };
            dependants.retain(|dependant| {
                let Some(dependant) = dependant.upgrade().filter(|it| it.is_current()) else {
                    return false;
                };
                if let (Part::Assumptions, Some(compiler)) = (dependant.part, self.world.compiler) {
                    compiler.drop_assumptions(dependant.object.replace(Value::UNBOUND));
                    return false;
                }
                if dependant.part == Part::Tree {
                    if part == Part::Code {
                        return true;
                    }
                    dependant.function.set_tree_holder(Value::NIL);
                }
                dependant.function.set_code(Value::NIL, self.default_entry());
                pending.push((dependant.function.into(), Part::Code));
                false
            });
            if !dependants.is_empty() {
                self.world.dependants.by_subject.insert(subject, dependants);
            }
        }
    }
}
