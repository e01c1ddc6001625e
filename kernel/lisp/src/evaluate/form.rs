//! Evaluating a form, which is to make a function of it and call that.

use scute_heap::Value;

use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::code::function::{Function, FunctionKind, Trait};
use crate::data::list::Items;

impl Lisp {
    pub fn eval(&mut self, form: Value) -> Outcome {
        self.eval_with(form, Value::NIL, &[])
    }

    /// A `progn` is taken form by form, so that one may define a macro for the next.
    pub(crate) fn eval_with(&mut self, form: Value, lines: Value, traits: &[Trait]) -> Outcome {
        self.safe_point()?;
        let is_stepping = traits.contains(&Trait::Stepping);
        let Some(pair) = form.as_pair() else {
            if traits.contains(&Trait::Common) {
                return self.eval_common(form, lines, Value::NIL, false);
            }
            return form.as_symbol().map_or(Ok(form), |symbol| self.value_of(symbol));
        };
        let definition = pair.car().as_symbol().and_then(|name| Function::of(name.function()));
        match (definition.filter(|_| !is_stepping), Items::of(pair.cdr())) {
            (Some(definition), _) if definition.untraced().kind() == FunctionKind::Macro => {
                let expansion = self.expand(definition, form)?;
                // Not a tail call, or a macro that expands to itself would loop for ever.
                core::hint::black_box(self.eval_with(expansion, lines, traits))
            }
            (Some(definition), Some(mut forms))
                if self.world.names.progn.built_in() == definition.into() =>
            {
                forms.try_fold(Value::NIL, |_, form| self.eval_with(form, lines, traits))
            }
            _ => {
                let source = self.list([self.world.names.lambda.into(), Value::NIL, form])?;
                let function = self.new_lambda(Value::NIL, source)?;
                traits.iter().for_each(|&quality| function.set(quality, true));
                self.run_once(function, lines)
            }
        }
    }

    /// Calls the function that has been made of a form.
    #[inline(always)]
    pub(super) fn run_once(&mut self, function: Function, lines: Value) -> Outcome {
        function.set(Trait::Fleeting, true);
        function.set_lines(lines);
        self.heap.machine_stack().scrub();
        self.scoped(|lisp| lisp.run_form(function))
    }

    /// Most forms free their tree at once. Were it left to the collector, a loop round `eval` would
    /// collect often, however much was live.
    #[inline(never)]
    fn run_form(&mut self, function: Function) -> Outcome {
        let Some(tree) = self.analysed_for_one_call(function)? else {
            return self.call(function.into(), []);
        };
        let outcome = self.interpret(&tree, function.into(), self.heap.stack.len());
        drop(tree);
        if outcome == Err(Unwind::TailCall) { self.finish_tail_call() } else { outcome }
    }
}
