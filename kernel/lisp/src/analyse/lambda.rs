//! Lambdas: what they capture, and the making of their trees.
//!
//! An inner lambda's function records what it captures, as a list of `(name is-shared . prog)`,
//! so that it can be analysed again, or saved, without the definition round it.

use alloc::{boxed::Box, rc::Rc, vec::Vec};

use scute_heap::{Foreign, Value};

use super::Analyser;
use super::parameters::LambdaList;
use super::scope::{Position, Role};
use crate::function::Trait;
use crate::list::pairs;
use crate::tree::{Arity, Closure, Node, Storage, Tree};
use crate::{Dependant, Function, FunctionKind, ListBuilder, Outcome, Part};

/// Roughly the Rust memory that a tree takes for each binding or constant.
const WEIGHT: usize = 256;

pub struct Draft {
    function: Function,
    arity: Arity,
    parameters: Vec<usize>,
    pub captures: Vec<usize>,
    pub has_loop: bool,
    body: Node,
}

impl Analyser<'_> {
    pub(super) fn definition(&mut self) -> Outcome<Foreign> {
        let mut source = self.lisp.source(self.root)?;
        if self.is_common() {
            source = self.lisp.lowered(source)?;
        }
        self.open_lambda(self.root)?;
        if !self.root.is_built_in() {
            self.restore_captures()?;
        }
        self.fill_lambda(source)?;
        self.place_variables();
        self.seal()
    }

    fn open_lambda(&mut self, function: Function) -> Outcome<()> {
        self.keep(function.into())?;
        self.position = Position { lambda: self.lambdas.len(), ..self.position };
        let (parameters, captures) = (Vec::new(), Vec::new());
        let arity = Arity::default();
        self.lambdas.push(Draft {
            function,
            arity,
            parameters,
            captures,
            has_loop: false,
            body: Node::NIL,
        });
        Ok(())
    }

    fn fill_lambda(&mut self, source: Value) -> Outcome<()> {
        let LambdaList { parameters, arity, body } = self.lisp.parse_lambda_list(source)?;
        let parameters =
            parameters.into_iter().map(|name| self.declare(name)).collect::<Outcome<_>>()?;
        let mut body = self.body(body)?;
        if self.position.lambda == 0 && self.root.has(Trait::Values) {
            self.want_values(&mut body)?;
        }
        super::tail::mark_tail_calls(&mut body);
        let draft = &mut self.lambdas[self.position.lambda];
        (draft.parameters, draft.arity, draft.body) = (parameters, arity, body);
        Ok(())
    }

    /// An inner lambda, as a value.
    pub(super) fn closure(&mut self, name: Value, source: Value) -> Outcome<Node> {
        self.lisp.check_lambda_list(source)?;
        let function = self.lisp.new_function(FunctionKind::Lambda, name, source)?;
        for quality in [Trait::Lexical, Trait::Library, Trait::Common] {
            function.set(quality, self.root.has(quality));
        }
        let (outside, visible) = (self.position, self.scope.len());
        self.open_lambda(function)?;
        self.fill_lambda(source)?;
        let inner = core::mem::replace(&mut self.position, outside).lambda;
        self.scope.truncate(visible);

        self.lambdas[inner].captures.sort_by_key(|&view| self.bindings[view].origin);
        let captured: Box<[_]> = (self.lambdas[inner].captures.clone().into_iter())
            .map(|view| self.reach(self.bindings[view].origin))
            .collect();
        Ok(match captured.is_empty() {
            true => Node::Constant(function.into()),
            false => Node::Closure(Box::new(Closure { function, captured })),
        })
    }

    fn record_captures(&mut self, lambda: usize) -> Outcome<()> {
        let mut record = ListBuilder::default();
        for view in self.lambdas[lambda].captures.clone() {
            let origin = &self.bindings[self.bindings[view].origin];
            let prog = match &origin.prog {
                Some(prog) => prog.describe(self.lisp)?,
                None => self.lisp.list(origin.role.describe(lambda))?,
            };
            let entry = self
                .lisp
                .list_onto([origin.variable.symbol.into(), origin.is_shared().into()], prog)?;
            record.push(self.lisp, entry)?;
        }
        self.lambdas[lambda].function.set_detail(record.finish());
        Ok(())
    }

    fn restore_captures(&mut self) -> Outcome<()> {
        let record = self.root.detail();
        for entry in self.parts(record, record)? {
            let mut entry = self.parts(entry, record)?;
            let name =
                entry.next().and_then(Value::as_symbol).ok_or_else(|| self.malformed(record))?;
            let index = self.declare(name)?;
            let binding = &mut self.bindings[index];
            binding.is_lexical = true;
            binding.settled_sharing = entry.next().map(Value::is_true);
            binding.prog = super::prog::ProgScope::described_by(entry);
            binding.role = Role::described_by(entry.next());
            self.lambdas[0].captures.push(index);
        }
        Ok(())
    }

    /// Gives every lexical variable a slot: parameters first, then captures, then the others.
    fn place_variables(&mut self) {
        let mut slots: Vec<Option<usize>> = self.bindings.iter().map(|_| None).collect();
        let mut used: Vec<usize> = Vec::new();
        for draft in &self.lambdas {
            let arriving = draft.parameters.iter().chain(&draft.captures);
            arriving.enumerate().for_each(|(slot, &binding)| slots[binding] = Some(slot));
            used.push(draft.parameters.len() + draft.captures.len());
        }
        for (binding, slot) in self.bindings.iter().zip(slots) {
            let origin = &self.bindings[binding.origin];
            binding.variable.is_assigned.set(origin.variable.is_assigned.get());
            if origin.is_lexical {
                let slot = slot.unwrap_or_else(|| {
                    used[binding.lambda] += 1;
                    used[binding.lambda] - 1
                }) as u32;
                let storage =
                    if origin.is_shared() { Storage::Shared(slot) } else { Storage::Slot(slot) };
                binding.variable.storage.set(storage);
            }
        }
    }

    /// Gives each lambda its tree, and returns the holder of the outermost.
    fn seal(&mut self) -> Outcome<Foreign> {
        // The form that lets go of a hoard must still run, and so must the library that it calls.
        let leaves_nothing = self.root.has(Trait::Fleeting) && self.lambdas.len() == 1;
        if !leaves_nothing && !self.root.has(Trait::Library) {
            self.lisp.require_working_space()?;
        }
        let mut slots: Vec<usize> =
            self.lambdas.iter().map(|draft| draft.parameters.len()).collect();
        for binding in &self.bindings {
            if let Storage::Slot(slot) | Storage::Shared(slot) = binding.variable.storage.get() {
                slots[binding.lambda] = slots[binding.lambda].max(slot as usize + 1);
            }
        }
        for lambda in (1..self.lambdas.len()).rev() {
            self.record_captures(lambda)?;
            self.seal_lambda(lambda, slots[lambda], 0)?;
        }
        let weight =
            WEIGHT * (1 + self.bindings.len() + pairs(self.kept).count() + self.relied_on.len());
        let holder = self.seal_lambda(0, slots[0], weight)?;
        // Its callers may have been compiled while nothing was known of it.
        self.lisp.changed(self.root.into(), Part::Code);
        Ok(holder)
    }

    fn seal_lambda(&mut self, lambda: usize, slots: usize, weight: usize) -> Outcome<Foreign> {
        let body = core::mem::replace(&mut self.lambdas[lambda].body, Node::NIL);
        let Draft { function, arity, has_loop, ref parameters, ref captures, .. } =
            self.lambdas[lambda];
        let variables = |bindings: &[usize]| {
            bindings.iter().map(|&binding| self.variable_of(binding)).collect()
        };
        let (parameters, captured) = (variables(parameters), variables(captures));
        let dependant = Rc::new(Dependant::new(function, Part::Tree));
        let tree = Rc::new(Tree {
            arity,
            parameters,
            captured,
            slots,
            body,
            depth: self.deepest,
            has_loop,
            dependant,
            program: Default::default(),
        });
        let holder = self.lisp.heap.foreign(tree.clone(), self.kept, weight)?;
        tree.dependant.object.set(holder.into());
        function.set_tree_holder(holder.into());
        // A form that is being evaluated has no second call to be ready for.
        if function.name().is_true() {
            self.relied_on.iter().for_each(|&subject| self.lisp.rely_on(subject, &tree.dependant));
        }
        Ok(holder)
    }
}
