//! Once a whole definition has been seen: places its variables, and makes each lambda's tree.
//!
//! A tree is in the Rust heap. Its *holder* is the Lisp object that owns it, so that it dies with
//! its function.

use alloc::{rc::Rc, vec::Vec};

use scute_heap::{Foreign, Value};

use super::Analyser;
use super::lambda::Draft;
use crate::Lisp;
use crate::base::error::Outcome;
use crate::code::dependant::{Dependant, Part};
use crate::code::function::Trait;
use crate::code::tree::{Node, Storage, Tree};
use crate::data::list::pairs;

/// Roughly the Rust memory that a tree takes for each binding or constant.
const WEIGHT: usize = 256;

impl Analyser<'_> {
    /// Gives every lexical variable a slot: parameters first, then captures, then the others.
    pub(super) fn place_variables(&mut self) -> Outcome<()> {
        let mut slots: Vec<Option<usize>> = self.lisp.gather(self.bindings.iter().map(|_| None))?;
        for draft in &mut self.lambdas {
            let arriving = draft.parameters.iter().chain(&draft.captures);
            arriving.enumerate().for_each(|(slot, &binding)| slots[binding] = Some(slot));
            draft.slots = draft.parameters.len() + draft.captures.len();
        }
        for (index, (binding, slot)) in self.bindings.iter().zip(slots).enumerate() {
            let origin = &self.bindings[binding.origin];
            binding.variable.is_assigned.set(origin.variable.is_assigned.get());
            if !origin.role.is_operator() && origin.variable.symbol.can_be_read() {
                binding.variable.has_name.set(true);
                let variables = &mut self.lambdas[binding.lambda].variables;
                self.lisp.reserve(variables, 1)?;
                variables.push(index);
            }
            if origin.is_lexical {
                let slot = slot.unwrap_or_else(|| {
                    let used = &mut self.lambdas[binding.lambda].slots;
                    core::mem::replace(used, *used + 1)
                }) as u32;
                let storage =
                    if origin.is_shared() { Storage::Shared(slot) } else { Storage::Slot(slot) };
                binding.variable.storage.set(storage);
            }
        }
        Ok(())
    }

    /// Whether the tree would not be worth compiling, and no closure can outlive its call.
    pub(super) fn is_throwaway(&self) -> bool {
        matches!(self.lambdas[..], [Draft { has_loop: false, .. }])
    }

    /// Gives each lambda its tree, and returns the holder of the outermost.
    pub(super) fn seal(&mut self) -> Outcome<Foreign> {
        // The form that lets go of a hoard must still run, and so must the library that it calls.
        let leaves_nothing = self.root.has(Trait::Fleeting) && self.lambdas.len() == 1;
        if !leaves_nothing && !self.root.has(Trait::Library) {
            self.lisp.require_working_space()?;
        }
        if self.is_common() && !self.is_library() {
            self.relied_on.insert(Lisp::PLENTY_OF_ROOM);
        }
        for lambda in (1..self.lambdas.len()).rev() {
            self.record_captures(lambda)?;
            self.give_tree(lambda, 0)?;
        }
        let parts = 1 + self.bindings.len() + pairs(self.kept).count() + self.relied_on.len();
        let holder = self.give_tree(0, WEIGHT * parts)?;
        // Its callers may have been compiled while nothing was known of it.
        self.lisp.changed(self.root.into(), Part::Code);
        Ok(holder)
    }

    pub(super) fn tree(&mut self, lambda: usize) -> Outcome<Tree> {
        let body = core::mem::replace(&mut self.lambdas[lambda].body, Node::NIL);
        let draft = &self.lambdas[lambda];
        let mut variables = |bindings: &[usize]| {
            let variables = bindings.iter().map(|&binding| self.bindings[binding].variable.clone());
            self.lisp.gather(variables).map(Vec::into_boxed_slice)
        };
        Ok(Tree {
            arity: draft.arity,
            parameters: variables(&draft.parameters)?,
            captured: variables(&draft.captures)?,
            variables: variables(&draft.variables)?,
            slots: draft.slots,
            may_break: self.may_break,
            body,
            depth: self.deepest,
            has_loop: draft.has_loop,
            dependant: Rc::new(Dependant::new(draft.function, Part::Tree)),
            heat: Default::default(),
            is_surely_open: Default::default(),
            program: Default::default(),
        })
    }

    fn give_tree(&mut self, lambda: usize, weight: usize) -> Outcome<Foreign> {
        self.lisp.poll()?;
        let function = self.lambdas[lambda].function;
        let tree = Rc::new(self.tree(lambda)?);
        let holder = self.lisp.heap.foreign(tree.clone(), self.kept, weight)?;
        tree.dependant.object.set(holder.into());
        function.set_tree_holder(holder.into());
        // A form that is being evaluated has no second call to be ready for.
        if function.name().is_true() {
            for &subject in &self.relied_on {
                // A tree that some change would pass by must not be kept.
                self.lisp.poll().inspect_err(|_| function.set_tree_holder(Value::NIL))?;
                self.lisp.rely_on(subject, &tree.dependant);
            }
        }
        Ok(holder)
    }
}
