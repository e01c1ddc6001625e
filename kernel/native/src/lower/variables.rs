//! Where variables live.
//!
//! In a function that is not closed, a dynamic variable starts out in a local. Only on a path
//! that calls out are the waiting variables bound, all together and in order, and from there on
//! they live in their symbols.

use alloc::{rc::Rc, vec::Vec};

use scute_heap::{Flag, Kind, Symbol};
use scute_lisp::tree::{Storage, Variable};
use smallvec::smallvec;

use super::{Knowledge, Lowering, Mode, Step};
use crate::graph::{Home, Named, Op, Operand, Operands};

#[derive(Default)]
pub struct Scope {
    homes: Vec<(*const Variable, Home)>,
    /// The last of those, among the graph's variables.
    pub innermost: Option<u32>,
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
}

impl Lowering<'_> {
    /// Forgets afterwards the variables that `body` declares. It must leave by a goal.
    pub(super) fn scoped(&mut self, body: impl FnOnce(&mut Self) -> Step) -> Step {
        let homes = self.scope.homes.len();
        let dynamic = self.scope.depth();
        let innermost = self.scope.innermost;
        body(self)?;
        self.scope.innermost = innermost;
        self.scope.homes.truncate(homes);
        self.scope.dynamic.truncate(dynamic);
        self.scope.bound = self.scope.bound.min(dynamic);
        Ok(())
    }

    pub(super) fn declare_all(
        &mut self,
        variables: &[Rc<Variable>],
        values: &[Operand],
        are_parameters: bool,
    ) {
        let all = || variables.iter().zip((0..).map(|index| are_parameters.then_some(index)));
        let outer = self.scope.innermost;
        // Making their cells may stop for the debugger, which must find them meanwhile.
        if self.keeps_variables {
            for ((variable, parameter), &value) in all().zip(values) {
                self.describe(variable, Home::Operand(value), parameter);
            }
        }
        let first = self.scope.homes.len();
        for (variable, &value) in variables.iter().zip(values) {
            let home = self.make_home(variable, value);
            self.scope.homes.push((Rc::as_ptr(variable), home));
        }
        // Or a handler would be given the first value of a dynamic variable, not its present one.
        self.scope.innermost = outer;
        let mut must_bind = false;
        for ((variable, parameter), index) in all().zip(first..self.scope.homes.len()) {
            let (_, home) = self.scope.homes[index];
            must_bind |=
                matches!(home, Home::Dynamic(..)) && self.must_bind_at_once(variable.symbol);
            self.describe(variable, home, parameter);
        }
        if must_bind {
            self.bind_all();
        }
    }

    fn describe(&mut self, variable: &Variable, home: Home, parameter: Option<u32>) {
        let has_name = variable.has_name.get();
        let Some(frame) = self.frame.filter(|_| has_name || parameter.is_some()) else { return };
        let variables = &mut self.out.graph.variables;
        let outer = self.scope.innermost.replace(variables.len() as u32);
        let is_dynamic = variable.storage.get() == Storage::Dynamic;
        let symbol = variable.symbol;
        variables.push(Named { symbol, has_name, parameter, is_dynamic, home, frame, outer });
    }

    /// Whether code that this cannot foresee, such as a handler, is likely to use the variable.
    fn must_bind_at_once(&self, symbol: Symbol) -> bool {
        let is_common = self.instances.last().is_some_and(|it| it.function.is_common());
        self.keeps_variables
            || is_common
            || [Flag::System, Flag::Fluid, Flag::Global].into_iter().any(|flag| symbol.has(flag))
            || matches!(self.mode, Mode::Closed(free) if !self.hides_variables || free.contains(&symbol))
    }

    fn make_home(&mut self, variable: &Variable, value: Operand) -> Home {
        let symbol = variable.symbol;
        match variable.storage.get() {
            Storage::Shared(_) => self.new_cell(value),
            Storage::Slot(_) => self.lexical_home(variable, value),
            Storage::Dynamic if self.is_closed() && !self.must_bind_at_once(symbol) => {
                self.out.hidden.insert(symbol);
                Home::Operand(self.own_operand(variable, value))
            }
            Storage::Dynamic => {
                let operand = self.own_operand(variable, value);
                self.scope.dynamic.push((symbol, operand));
                Home::Dynamic(self.scope.depth() - 1, operand)
            }
        }
    }

    /// Nothing is assumed of what a cell holds, so the debugger may change that.
    fn lexical_home(&mut self, variable: &Variable, value: Operand) -> Home {
        let is_the_users = self.instances.len() == 1;
        match self.keeps_variables && is_the_users {
            true => self.new_cell(value),
            false => Home::Operand(self.own_operand(variable, value)),
        }
    }

    fn new_cell(&mut self, value: Operand) -> Home {
        let cell = self.compute(Op::Record(Kind::Cell), smallvec![value]);
        self.kept_cell(cell)
    }

    fn kept_cell(&mut self, cell: Operand) -> Home {
        if let Some(local) = cell.local().filter(|_| self.keeps_variables) {
            let graph = &mut self.out.graph;
            graph.is_pinned.resize(graph.locals as usize, false);
            graph.is_pinned[local as usize] = true;
        }
        Home::Cell(cell)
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
            Storage::Shared(_) => self.kept_cell(field),
            _ => self.lexical_home(variable, field),
        };
        self.scope.homes.push((variable, home));
        self.describe(variable, home, None);
    }

    pub(super) fn capture(&mut self, variable: &Variable) -> Operand {
        match self.scope.home(variable) {
            Home::Cell(_) if matches!(variable.storage.get(), Storage::Slot(_)) => {
                self.read(variable)
            }
            Home::Operand(operand) | Home::Cell(operand) => self.unchanging(operand),
            Home::Dynamic(..) => unreachable!("a captured variable is lexical"),
        }
    }

    pub(super) fn read(&mut self, variable: &Variable) -> Operand {
        match self.scope.home(variable) {
            Home::Operand(operand) => operand,
            Home::Cell(cell) => self.compute(Op::Field(0), smallvec![cell]),
            Home::Dynamic(index, operand) if index >= self.scope.bound => operand,
            Home::Dynamic(..) => {
                self.compute(Op::Load { symbol: variable.symbol, is_bound: true }, Operands::new())
            }
        }
    }

    pub(super) fn assign(&mut self, variable: &Variable, value: Operand) -> Operand {
        let operand = match self.scope.home(variable) {
            Home::Operand(operand) => operand,
            Home::Dynamic(index, operand) if index >= self.scope.bound => operand,
            Home::Dynamic(..) => {
                self.perform(
                    Op::Store { symbol: variable.symbol, is_bound: true },
                    smallvec![value],
                );
                return value;
            }
            Home::Cell(cell) => {
                self.perform(Op::SetField(0), smallvec![cell, value]);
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
        self.compute(Op::Load { symbol, is_bound: false }, Operands::new())
    }

    pub(super) fn assign_free(&mut self, symbol: Symbol, value: Operand) -> Operand {
        self.use_free(symbol);
        self.perform(Op::Store { symbol, is_bound: false }, smallvec![value]);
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
        self.perform(Op::Reserve(count - self.scope.bound), Operands::new());
        while self.scope.bound < count {
            let (symbol, value) = self.scope.dynamic[self.scope.bound];
            self.perform(Op::Bind(symbol), smallvec![value]);
            self.scope.bound += 1;
        }
    }

    pub(super) fn unbind_to(&mut self, depth: usize) {
        if self.scope.bound > depth {
            self.perform(Op::Unbind(self.scope.bound - depth), Operands::new());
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
