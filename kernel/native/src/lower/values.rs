//! Bundles of multiple values. One that is made and taken apart in the same code is never built.

use scute_heap::{Kind, Value};
use scute_lisp::primitives::Shortcut;
use smallvec::smallvec;

use super::{Knowledge, Lowering};
use crate::graph::{Op, Operand, Operands, Test};

/// A later value is found by a stub.
const MOST_IN_LINE: usize = 2;

impl Lowering<'_> {
    pub(super) fn bundle(&mut self, values: &[Operand]) -> Operand {
        let values: Operands = values.iter().map(|&value| self.unchanging(value)).collect();
        let list = self.list(&values, Operand::NIL);
        let bundle = self.compute(Op::Record(Kind::Cell), smallvec![list]);
        if let Some(local) = bundle.local() {
            self.knowledge[local as usize] = Knowledge::Bundle(values);
        }
        bundle
    }

    pub(super) fn value_at(&mut self, result: Operand, index: Operand) -> Operand {
        let position = index.value().and_then(Value::as_count);
        match (self.knowledge(result), position) {
            (Knowledge::Bundle(values), Some(at)) => {
                values.get(at).copied().unwrap_or(Operand::NIL)
            }
            (_, Some(0)) if result.value().is_some() => result,
            (_, Some(at)) if at < MOST_IN_LINE => self.take_value(result, at),
            _ => {
                let primitive = self.lisp.primitive_named("VALUE-AT");
                self.compute_as(
                    Op::Shortcut(Shortcut::ValueAt),
                    primitive,
                    smallvec![result, index],
                )
            }
        }
    }

    fn take_value(&mut self, result: Operand, position: usize) -> Operand {
        let [bundled, single, missing, done] = [(); 4].map(|()| self.new_join());
        self.branch(Test::IsKind(Kind::Cell), None, smallvec![result], bundled, single);
        self.place(bundled);
        let mut rest = self.compute(Op::Field(0), smallvec![result]);
        for step in 0..=position {
            let more = self.new_join();
            self.branch(Test::IsPair, None, smallvec![rest], more, missing);
            self.place(more);
            let half = self.lisp.primitive_named(if step == position { "car" } else { "cdr" });
            rest = self.compute_as(Op::Half((step != position).into()), half, smallvec![rest]);
        }
        self.arrive(done, rest);
        self.place(single);
        self.arrive(done, if position == 0 { result } else { Operand::NIL });
        self.place(missing);
        self.arrive(done, Operand::NIL);
        self.place(done)
    }
}
