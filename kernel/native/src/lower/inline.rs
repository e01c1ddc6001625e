//! The body of a function: the one being compiled, or one that is inlined in it.

use alloc::{format, rc::Rc, vec::Vec};

use scute_lisp::limits::COMPILED_NODES;
use scute_lisp::tree::Tree;
use scute_lisp::{Function, Lisp};
use smallvec::smallvec;

use super::builder::Goal;
use super::control::Region;
use super::{Knowledge, Lowering, Step, Stop, survey};
use crate::graph::{BlockId, Frame, Local, Op, Operand, Operands, REGISTER_ARGUMENTS, Version};

/// The nodes that may be inlined in one function, beyond those of the tiny.
const ALLOWANCE: usize = 400;
/// A big program has more to lose by compiling, and gains less.
const ALLOWANCE_IN_BIG_PROGRAM: usize = SMALL;
/// No bigger than the call that it replaces.
const TINY: usize = 8;
const MODEST: usize = 24;
const SMALL: usize = 40;
/// Worth much more, since a function that is passed to it becomes known.
const HIGHER_ORDER: usize = 150;
const DEEPEST: usize = 8;
/// The machine stack that each level of a tree may take, here and in later passes.
const STACK_FOR_A_LEVEL: usize = 2048;

pub fn allowance(lisp: &Lisp) -> usize {
    if lisp.compiles_patiently() { ALLOWANCE_IN_BIG_PROGRAM } else { ALLOWANCE }
}

#[derive(Clone)]
pub struct Repeat {
    top: BlockId,
    region: Region,
    /// Each with whether it is a local that a jump may set.
    arguments: Vec<(Operand, bool)>,
}

pub struct Instance {
    pub function: Function,
    /// If it makes tail calls of itself, how they become jumps.
    repeat: Option<Repeat>,
    depth: usize,
}

impl Lowering<'_> {
    /// `None` if analysing the function would run the user's macros before their time.
    pub(super) fn tree_of(&mut self, function: Function) -> Step<Option<Rc<Tree>>> {
        self.relied_on.insert(function.into());
        let Some(holder) = self.lisp.analysed_early(function)? else { return Ok(None) };
        self.out.kept.insert(holder.into());
        let tree = holder.get::<Tree>();
        self.lisp.require_stack(tree.as_ref().map_or(0, |tree| tree.depth) * STACK_FOR_A_LEVEL)?;
        Ok(tree)
    }

    pub(super) fn root(&mut self, Version { function, given }: Version) -> Step {
        let tree = self.tree_of(function)?.ok_or(Stop::NotClosed)?;
        if !survey::can_be_compiled(&tree) {
            let message = format!(
                "a definition of more than {COMPILED_NODES} parts is too big to compile: split it, or turn off !*comp"
            );
            let is_under_way = self.lisp.compiles_patiently() || function.sequel_of().is_some();
            return Err(if self.is_closed() || is_under_way {
                Stop::NotClosed
            } else {
                self.lisp.error(message).into()
            });
        }
        self.keeps_variables = self.keeps(function, &tree);
        if self.keeps_variables && self.is_closed() {
            return Err(Stop::NotClosed);
        }
        // A loop may live to call a new definition, which must see its variables.
        self.hides_variables =
            self.follows_names() || self.is_closed() && !survey::loops_over_names(&tree);
        let entry = self.out.graph.new_block();
        self.enter(entry);
        let closure = self.new_local(Knowledge::Unchanging);
        self.out.graph.closure = Some(closure);
        if let Some(start) = function.sequel_of() {
            return self.sequel(function, &tree, start, Operand::Local(closure));
        }
        let count = tree.parameters.len();
        self.out.graph.parameters = (0..count.min(REGISTER_ARGUMENTS))
            .map(|_| self.new_local(Knowledge::Unchanging))
            .collect();
        let mut arguments: Operands =
            self.out.graph.parameters.iter().copied().map(Operand::Local).collect();
        let pushed: Operands =
            (arguments.len()..count).map(|_| self.compute(Op::Pop, Operands::new())).collect();
        arguments.extend(pushed.into_iter().rev());
        if let Some((index, given)) = given {
            arguments[index] = self.assume(arguments[index], given)?;
        }
        let captured: Operands = (1..=tree.captured.len())
            .map(|field| self.compute(Op::Field(field), smallvec![Operand::Local(closure)]))
            .collect();
        self.instance(function, &tree, arguments, &captured, Goal::Return)
    }

    pub(super) fn keeps(&mut self, function: Function, tree: &Tree) -> bool {
        if !function.is_library() {
            self.relied_on.insert(Lisp::KEEPING_OF_VARIABLES);
        }
        self.lisp.keeps_variables(function, tree)
    }

    /// Takes from the allowance if the answer is yes.
    pub(super) fn should_inline(
        &mut self,
        function: Function,
        tree: &Tree,
        arguments: &[Operand],
        is_closure: bool,
    ) -> bool {
        if self.keeps(function, tree) {
            return false;
        }
        let instances =
            self.instances.iter().filter(|instance| instance.function == function).count();
        // Recursion is unrolled once, and only in the function's own code.
        let is_unrolling = instances == 1
            && self.instances.len() == 1
            && !tree.has_loop
            && !self.lisp.compiles_patiently();
        if self.instances.len() > DEEPEST || instances > 0 && !is_unrolling && !is_closure {
            return false;
        }
        let limit = match self.is_closed() {
            _ if instances == 0 && (is_closure || self.given(tree, arguments).is_some()) => {
                HIGHER_ORDER
            }
            true => SMALL,
            false if function.is_library() => MODEST,
            false => TINY,
        };
        let is_always_worthwhile = instances == 0 && function.is_library();
        let allowance = self.allowance.max(if is_always_worthwhile { TINY } else { 0 });
        let size = survey::size(&tree.body, limit.min(allowance));
        size.inspect(|&size| self.allowance = self.allowance.saturating_sub(size)).is_some()
    }

    /// Lowers a function's body. The present frame is the one that a backtrace shows next.
    pub(super) fn instance(
        &mut self,
        function: Function,
        tree: &Tree,
        mut arguments: Operands,
        captured: &[Operand],
        goal: Goal,
    ) -> Step {
        let mut repeat = None;
        if let Some(changes) = survey::changing_parameters(tree, function, self.follows_names())
            .filter(|_| captured.is_empty())
        {
            // What is known of an argument that is only passed on holds all the way round.
            let mut locals = Vec::new();
            for (argument, changes) in arguments.iter_mut().zip(changes) {
                *argument = if changes {
                    self.compute(Op::Move, smallvec![*argument])
                } else {
                    self.unchanging(*argument)
                };
                locals.push((*argument, changes));
            }
            let region = self.begin_region(core::slice::from_ref(&tree.body));
            let top = self.out.graph.new_block();
            self.leave(Op::Jump, Operands::new(), &[top]);
            self.enter(top);
            repeat = Some(Repeat { top, region, arguments: locals });
        }
        let outside = self.enter_frame(function, repeat);
        self.scoped(|lowering| {
            tree.captured
                .iter()
                .zip(captured)
                .for_each(|(variable, &field)| lowering.declare_captured(variable, field));
            lowering.declare_all(&tree.parameters, &arguments, true);
            lowering.at(function.first_line(), |lowering| lowering.flow(&tree.body, goal))
        })?;
        self.frame = outside;
        self.instances.pop();
        Ok(())
    }

    /// Gives the frame that was the present one.
    pub(super) fn enter_frame(
        &mut self,
        function: Function,
        repeat: Option<Repeat>,
    ) -> Option<u32> {
        self.instances.push(Instance { function, repeat, depth: self.scope.depth() });
        let frame = self.out.graph.frames.len();
        self.out.graph.frames.push(Frame { function, caller: self.frame, callers_line: self.line });
        self.frame.replace(frame as u32)
    }

    /// Makes a tail call into a jump, if it is of the function that it is in.
    pub(super) fn try_to_repeat(&mut self, function: Function, arguments: &[Operand]) -> bool {
        let instance = self.instances.last().expect("there is always the root");
        let Repeat { top, region, arguments: before } = match &instance.repeat {
            Some(repeat)
                if instance.function == function && instance.depth == self.scope.depth() =>
            {
                repeat.clone()
            }
            _ => return false,
        };
        let changed = || before.iter().zip(arguments).filter(|((old, _), new)| old != *new);
        if changed().any(|((_, may_change), _)| !may_change) {
            return false;
        }
        self.check_region(region);
        // All are read before any is set.
        let changes: Vec<(Local, Operand)> = changed()
            .filter_map(|((old, _), &new)| {
                Some((old.local()?, self.compute(Op::Move, smallvec![new])))
            })
            .collect();
        changes.into_iter().for_each(|(local, value)| self.copy(local, value));
        self.leave(Op::Repeat, Operands::new(), &[top]);
        true
    }
}
