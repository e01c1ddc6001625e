//! Where variables live.
//!
//! In a function that is not closed, a dynamic variable starts out in a local. Only on a path
//! that calls out are the waiting variables bound, all together and in order, and from there on
//! they live in their symbols.

use alloc::{rc::Rc, vec, vec::Vec};

use scute_heap::{Flag, Kind, Symbol};
use scute_lisp::tree::{Storage, Variable};

use super::{Knowledge, Lowering, Mode, Step};
use crate::graph::{Op, Operand};

#[derive(Clone, Copy)]
enum Home {
    Operand(Operand),
    Cell(Operand),
    /// Its place among the dynamic variables.
    Dynamic(usize),
}

#[derive(Default)]
pub struct Scope {
    homes: Vec<(*const Variable, Home)>,
    /// Each has the operand that holds it until it is bound.
    dynamic: Vec<(Symbol, Operand)>,
    /// How many of those, from the first, are bound on this path.
    pub bound: usize,
    /// The first that has been bound since this was reset.
    pub lowest_bound: usize,
}

impl Scope {
    pub fn depth(&self) -> usize {
        self.dynamic.len()
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.dynamic.iter().map(|&(symbol, _)| symbol)
    }

    fn home(&self, variable: &Variable) -> Home {
        self.homes
            .iter()
            .rfind(|(other, _)| core::ptr::eq(*other, variable))
            .expect("it is in scope")
            .1
    }

    /// Where a backtrace can find a parameter.
    pub fn whereabouts(
        &self,
        variable: &Variable,
        arrived: Operand,
    ) -> (Operand, Option<(Symbol, usize)>) {
        match self.home(variable) {
            Home::Operand(operand) => (operand, None),
            Home::Cell(_) => (arrived, None),
            Home::Dynamic(index) => (self.dynamic[index].1, Some((variable.symbol, index))),
        }
    }
}

impl Lowering<'_> {
    /// Forgets afterwards the variables that `body` declares. It must leave by a goal.
    pub(super) fn scoped(&mut self, body: impl FnOnce(&mut Self) -> Step) -> Step {
        let (homes, dynamic) = (self.scope.homes.len(), self.scope.depth());
        body(self)?;
        self.scope.homes.truncate(homes);
        self.scope.dynamic.truncate(dynamic);
        self.scope.bound = self.scope.bound.min(dynamic);
        Ok(())
    }

    pub(super) fn declare_all(&mut self, variables: &[Rc<Variable>], values: &[Operand]) {
        let mut must_bind = false;
        for (variable, &value) in variables.iter().zip(values) {
            must_bind |= self.declare(variable, value);
        }
        if must_bind {
            self.bind_all();
        }
    }

    /// Returns whether the variable must be bound at once.
    fn declare(&mut self, variable: &Variable, value: Operand) -> bool {
        let (symbol, mut must_bind) = (variable.symbol, false);
        let home = match variable.storage.get() {
            Storage::Shared(_) => Home::Cell(self.compute(Op::Record(Kind::Cell), vec![value])),
            Storage::Slot(_) => Home::Operand(self.own_operand(variable, value)),
            Storage::Dynamic => {
                let operand = self.own_operand(variable, value);
                must_bind = symbol.has(Flag::System)
                    || matches!(self.mode, Mode::Closed(free) if free.contains(&symbol));
                if self.is_closed() && !must_bind {
                    self.out.hidden.insert(symbol);
                    Home::Operand(operand)
                } else {
                    self.scope.dynamic.push((symbol, operand));
                    Home::Dynamic(self.scope.depth() - 1)
                }
            }
        };
        self.scope.homes.push((variable, home));
        must_bind
    }

    fn own_operand(&mut self, variable: &Variable, value: Operand) -> Operand {
        if !variable.is_assigned.get() {
            return self.unchanging(value);
        }
        let local = self.new_local(Knowledge::Assigned);
        self.copy(local, value);
        Operand::Local(local)
    }

    /// `field` is what the closure holds: the value, or the cell that it is in.
    pub(super) fn declare_captured(&mut self, variable: &Variable, field: Operand) {
        let home = match variable.storage.get() {
            Storage::Shared(_) => Home::Cell(field),
            _ => Home::Operand(self.own_operand(variable, field)),
        };
        self.scope.homes.push((variable, home));
    }

    pub(super) fn capture(&mut self, variable: &Variable) -> Operand {
        match self.scope.home(variable) {
            Home::Operand(operand) | Home::Cell(operand) => self.unchanging(operand),
            Home::Dynamic(_) => unreachable!("a captured variable is lexical"),
        }
    }

    pub(super) fn read(&mut self, variable: &Variable) -> Operand {
        match self.scope.home(variable) {
            Home::Operand(operand) => operand,
            Home::Cell(cell) => self.compute(Op::Field(0), vec![cell]),
            Home::Dynamic(index) if index >= self.scope.bound => self.scope.dynamic[index].1,
            Home::Dynamic(_) => {
                self.compute(Op::Load { symbol: variable.symbol, is_bound: true }, Vec::new())
            }
        }
    }

    pub(super) fn assign(&mut self, variable: &Variable, value: Operand) -> Operand {
        let operand = match self.scope.home(variable) {
            Home::Operand(operand) => operand,
            Home::Dynamic(index) if index >= self.scope.bound => self.scope.dynamic[index].1,
            Home::Dynamic(_) => {
                self.perform(Op::Store(variable.symbol), vec![value]);
                return value;
            }
            Home::Cell(cell) => {
                self.perform(Op::SetField(0), vec![cell, value]);
                return value;
            }
        };
        self.copy(operand.local().expect("an assigned variable has a local"), value);
        operand
    }

    fn use_free(&mut self, symbol: Symbol) {
        self.out.free.insert(symbol);
        if self.scope.symbols().skip(self.scope.bound).any(|waiting| waiting == symbol) {
            self.bind_all();
        }
    }

    pub(super) fn read_free(&mut self, symbol: Symbol) -> Operand {
        self.use_free(symbol);
        self.compute(Op::Load { symbol, is_bound: false }, Vec::new())
    }

    pub(super) fn assign_free(&mut self, symbol: Symbol, value: Operand) -> Operand {
        self.use_free(symbol);
        self.perform(Op::Store(symbol), vec![value]);
        value
    }

    pub(super) fn bind_all(&mut self) {
        self.bind_up_to(self.scope.depth());
    }

    pub(super) fn bind_up_to(&mut self, count: usize) {
        if self.block.is_none() || count <= self.scope.bound {
            return;
        }
        self.scope.lowest_bound = self.scope.lowest_bound.min(self.scope.bound);
        self.perform(Op::Reserve(count - self.scope.bound), Vec::new());
        while self.scope.bound < count {
            let (symbol, value) = self.scope.dynamic[self.scope.bound];
            self.perform(Op::Bind(symbol), vec![value]);
            self.scope.bound += 1;
        }
    }

    pub(super) fn unbind_to(&mut self, depth: usize) {
        if self.scope.bound > depth {
            self.perform(Op::Unbind(self.scope.bound - depth), Vec::new());
            self.scope.bound = depth;
        }
    }

    /// Comes before anything that may run unknown code.
    pub(super) fn call_out(&mut self) -> Step {
        if self.is_closed() && self.block.is_some() {
            return Err(super::Stop::NotClosed);
        }
        self.bind_all();
        Ok(())
    }
}
