//! What is sure to be true of a local's type, because it has been made, tested or used as one.

use alloc::{vec, vec::Vec};

use scute_heap::Kind;
use scute_lisp::primitives::{Operation, Shortcut};

use crate::graph::{
    Arithmetic, Fact, Graph, Instruction, Local, Op, Operand, Operands, Slot, Test,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Known {
    Is(Fact),
    /// That slot and those before it.
    Has(Slot),
}

#[derive(Clone, Default)]
struct Facts(Vec<(Local, Known)>);

impl Facts {
    fn about(&self, operand: Operand) -> Option<Fact> {
        match operand.value() {
            Some(value) if value.is_pair() => Some(Fact::Pair),
            Some(value) if value.is(Kind::Vector) => Some(Fact::Vector),
            Some(value) => value.as_fixnum().map(|_| Fact::Fixnum),
            None => self.0.iter().find_map(|&(local, known)| match known {
                Known::Is(fact) if operand == Operand::Local(local) => Some(fact),
                _ => None,
            }),
        }
    }

    /// The last slot that the operand is known to have, by a check like that for `wanted`.
    fn known_slot(&self, operand: Operand, wanted: Slot) -> Option<Slot> {
        self.0.iter().find_map(|&(local, fact)| match fact {
            Known::Has(slot) if operand == Operand::Local(local) => {
                Some(slot).filter(|slot| Slot { index: wanted.index, ..*slot } == wanted)
            }
            _ => None,
        })
    }

    fn set(&mut self, operand: Operand, fact: Option<Fact>) {
        self.replace(operand, fact.map(Known::Is));
    }

    fn replace(&mut self, operand: Operand, fact: Option<Known>) {
        if let Some(local) = operand.local() {
            self.0.retain(|&(other, _)| other != local);
            self.0.extend(fact.map(|fact| (local, fact)));
        }
    }

    fn result_of(&self, instruction: &Instruction) -> Option<Fact> {
        use Arithmetic::*;
        let are_fixnums = instruction.facts[..2] == [Some(Fact::Fixnum); 2];
        match instruction.op {
            Op::Move => instruction.facts[0],
            Op::List => Some(Fact::Pair),
            Op::Record(Kind::Vector) => Some(Fact::Vector),
            Op::Shortcut(Shortcut::Length | Shortcut::CharacterCode) => Some(Fact::Fixnum),
            Op::Arithmetic(And)
                if instruction.operands[1].fixnum().is_some_and(|mask| mask >= 0) =>
            {
                Some(Fact::Fixnum)
            }
            Op::Arithmetic(
                And | Or | Xor | ShiftRight | Remainder | Modulus | Maximum | Minimum,
            ) if are_fixnums => Some(Fact::Fixnum),
            Op::WidePrimitive(_)
                if instruction
                    .primitive
                    .is_some_and(|primitive| primitive.does(Operation::GiveVector)) =>
            {
                Some(Fact::Vector)
            }
            _ => None,
        }
    }

    /// Tells an instruction what is known before it, and learns what is known after it.
    fn pass(&mut self, instruction: &mut Instruction) {
        let operands = &instruction.operands;
        instruction.facts = [0, 1, 2].map(|index| self.about(*operands.get(index)?));
        match instruction.op {
            Op::Half(_) | Op::SetHalf(_) => self.set(operands[0], Some(Fact::Pair)),
            Op::Item | Op::SetItem => {
                self.set(operands[0], Some(Fact::Vector));
                self.set(operands[1], Some(Fact::Fixnum));
            }
            Op::CheckSlot(slot) | Op::Accessor(slot) => {
                let known = self.known_slot(operands[0], slot);
                instruction.last_known_slot = known.map(|known| known.index);
                let last = known.filter(|known| known.index > slot.index).unwrap_or(slot);
                self.replace(operands[0], Some(Known::Has(last)));
            }
            _ => {}
        }
        if !matches!(instruction.op, Op::Branch(_)) {
            let last_uses = operands
                .iter()
                .enumerate()
                .filter(|(index, _)| instruction.last_uses >> index & 1 == 1);
            last_uses.for_each(|(_, &operand)| self.set(operand, None));
        }
        if let Some(result) = instruction.result {
            self.set(Operand::Local(result), self.result_of(instruction));
        }
    }
}

/// The fact that a test is for.
fn sought(op: Op) -> Option<Fact> {
    match op {
        Op::Branch(Test::IsPair) => Some(Fact::Pair),
        Op::Branch(Test::IsFixnum) => Some(Fact::Fixnum),
        Op::Branch(Test::IsKind(Kind::Vector)) => Some(Fact::Vector),
        _ => None,
    }
}

/// Says whether that has settled any branch.
pub fn find(graph: &mut Graph) -> bool {
    let mut on_entry: Vec<Option<Facts>> = vec![None; graph.blocks.len()];
    let mut is_stale = vec![false; graph.blocks.len()];
    (on_entry[graph.order[0]], is_stale[graph.order[0]]) = (Some(Facts::default()), true);
    while is_stale.contains(&true) {
        for &block in &graph.order {
            if !core::mem::take(&mut is_stale[block]) {
                continue;
            }
            let mut facts = on_entry[block].clone().unwrap_or_default();
            graph.blocks[block]
                .instructions
                .iter_mut()
                .for_each(|instruction| facts.pass(instruction));
            let last = graph.blocks[block].instructions.last().expect("a block has an end");
            let successors = &graph.blocks[block].successors;
            for (index, &next) in successors.iter().enumerate() {
                let mut facts = match index + 1 == successors.len() {
                    true if last.op == Op::Guard => Facts::default(),
                    true => core::mem::take(&mut facts),
                    false => facts.clone(),
                };
                if let (0, Some(fact)) = (index, sought(last.op)) {
                    facts.set(last.operands[0], Some(fact));
                }
                facts.0.retain(|(local, _)| graph.blocks[next].live.binary_search(local).is_ok());
                is_stale[next] |= meet(&mut on_entry[next], facts);
            }
        }
    }
    settle_branches(graph)
}

/// Keeps what is true both ways, and returns whether that changes anything.
fn meet(known: &mut Option<Facts>, arriving: Facts) -> bool {
    let Some(Facts(known)) = known else { return known.replace(arriving).is_none() };
    let before = known.len();
    known.retain(|fact| arriving.0.contains(fact));
    known.len() != before
}

fn settle_branches(graph: &mut Graph) -> bool {
    let mut is_any_settled = false;
    for &block in &graph.order {
        let block = &mut graph.blocks[block];
        let last = block.instructions.last_mut().expect("a block has an end");
        let holds = match (last.op, last.facts[0]) {
            (op, Some(fact)) if sought(op).is_some() => sought(op) == Some(fact),
            (Op::Branch(Test::Identical), Some(_)) if last.operands[1] == Operand::NIL => false,
            _ => continue,
        };
        (last.op, last.operands) = (Op::Jump, Operands::new());
        block.successors.remove(usize::from(holds));
        is_any_settled = true;
    }
    is_any_settled
}
