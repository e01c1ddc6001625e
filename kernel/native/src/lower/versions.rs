//! Arguments that are known functions, for which a callee is worth inlining or compiling anew.

use scute_lisp::Function;
use scute_lisp::tree::Tree;
use smallvec::smallvec;

use super::{Knowledge, Lowering, Step, Stop, survey};
use crate::graph::{Given, Op, Operand};

impl Lowering<'_> {
    /// The first such argument of a call.
    pub(super) fn given(&self, callee: &Tree, arguments: &[Operand]) -> Option<(usize, Given)> {
        let given = |(parameter, &argument)| {
            if let Knowledge::Closure(function, _) = self.knowledge(argument) {
                return Some(Given::ClosureOf(*function));
            }
            let value = argument.value()?;
            // A name is often just data.
            let is_name =
                self.is_closed() && value.as_symbol().is_some_and(|name| name.function().is_true());
            (Function::of(value).is_some() || is_name && survey::may_call(&callee.body, parameter))
                .then_some(Given::Constant(value))
        };
        callee
            .parameters
            .iter()
            .zip(arguments)
            .map(given)
            .enumerate()
            .find_map(|(index, given)| Some((index, given?)))
    }

    /// What to use for a parameter that every caller gives the same function.
    pub(super) fn assume(&mut self, parameter: Operand, given: Given) -> Step<Operand> {
        let function = match given {
            Given::Constant(value) => return Ok(Operand::Constant(value)),
            Given::ClosureOf(function) => function,
        };
        let count = self.tree_of(function)?.ok_or(Stop::NotClosed)?.captured.len();
        let captured =
            (1..=count).map(|field| self.compute(Op::Field(field), smallvec![parameter])).collect();
        let local = parameter.local().expect("a parameter arrives in a local");
        self.knowledge[local as usize] = Knowledge::Closure(function, captured);
        Ok(parameter)
    }
}
