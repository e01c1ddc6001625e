//! The rest of a loop that the evaluator has begun: see `kernel/lisp/src/evaluate/sequel.rs`.

use alloc::{rc::Rc, vec::Vec};

use scute_lisp::Function;
use scute_lisp::tree::{Label, Node, Storage, Tree, Variable};
use smallvec::smallvec;

use super::builder::Goal;
use super::{Lowering, Step, survey};
use crate::graph::{Op, Operand};

pub struct Sequel {
    /// Its fields are the sequel, the slots of the evaluator's frame, and the way out.
    closure: Operand,
    exit_field: usize,
    /// The variables that were bound before the loop.
    outer: Vec<Rc<Variable>>,
}

fn field_of(variable: &Variable) -> Option<usize> {
    match variable.storage.get() {
        Storage::Slot(slot) | Storage::Shared(slot) => Some(1 + slot as usize),
        Storage::Dynamic => None,
    }
}

impl Lowering<'_> {
    pub(super) fn sequel(
        &mut self,
        function: Function,
        tree: &Tree,
        start: Label,
        closure: Operand,
    ) -> Step {
        let prog = survey::find_prog(&tree.body, start.prog).expect("the evaluator was in it");
        let Node::Prog(id, segments) = prog else { unreachable!("that is what was found") };
        let outer = survey::outer_variables(prog);
        self.out.kept.insert(function.into());
        self.enter_frame(function, None);
        for variable in &outer {
            if let Some(field) = field_of(variable) {
                let value = self.compute(Op::Field(field), smallvec![closure]);
                self.declare_captured(variable, value);
            }
        }
        self.sequel = Some(Sequel { closure, exit_field: 1 + tree.slots, outer });
        self.prog(*id, segments, start.segment as usize, Goal::Return)
    }

    /// `None` unless the evaluator bound the variable.
    fn sequel_with(&self, variable: &Rc<Variable>) -> Option<&Sequel> {
        let sequel = self.sequel.as_ref().filter(|_| self.instances.len() == 1)?;
        sequel.outer.iter().any(|outer| Rc::ptr_eq(outer, variable)).then_some(sequel)
    }

    /// If so, it is used as a free variable would be.
    pub(super) fn is_bound_by_evaluator(&self, variable: &Rc<Variable>) -> bool {
        variable.storage.get() == Storage::Dynamic && self.sequel_with(variable).is_some()
    }

    /// The evaluator must find each new value, however the loop is left.
    pub(super) fn tell_evaluator(&mut self, variable: &Rc<Variable>, value: Operand) {
        if let (Some(sequel), Storage::Slot(slot)) =
            (self.sequel_with(variable), variable.storage.get())
        {
            self.perform(Op::SetField(1 + slot as usize), smallvec![sequel.closure, value]);
        }
    }

    /// Leaves for a `prog` that the evaluator is running.
    pub(super) fn leave_sequel(&mut self, label: Label, value: Operand) {
        let sequel = self.sequel.as_ref().expect("any other jump is inside its prog");
        let operands = smallvec![sequel.closure, Operand::Constant(label.into())];
        self.perform(Op::SetField(sequel.exit_field), operands);
        self.deliver(value, Goal::Return);
    }
}
