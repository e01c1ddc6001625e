//! Expanding each of Common Lisp's macro calls once, however often its function is analysed.
//!
//! A function has a *context*, `(package environment entry...)`, which its twin shares. An entry,
//! `(form maker result entry...)`, records an expansion, and then those that were made inside its
//! result. An analysis meets the same forms in the same order, so it need only look at the next
//! entry. If the maker differs, the macro has been redefined, and that form is expanded anew.

use scute_heap::{Pair, Symbol, Value};

use super::environment::Namespace;
use super::{Analyser, Caution};
use crate::Lisp;
use crate::base::error::{Outcome, Unwind};
use crate::code::function::{Function, FunctionKind, Trait};
use crate::code::tree::Node;
use crate::data::list::pairs;

#[derive(Clone, Copy, Default)]
pub struct Expansions {
    /// The entries of the last analysis that have yet to be met.
    earlier: Option<Pair>,
    /// The last link of the entries of this one.
    pub latest: Option<Pair>,
}

impl Lisp {
    /// A function that is defined now, in the present package, and is not yet analysed.
    pub(crate) fn common_function(
        &mut self,
        name: Value,
        source: Value,
        environment: Value,
    ) -> Outcome<Function> {
        let function = self.new_function(FunctionKind::Lambda, name, source)?;
        function.set(Trait::Lexical, true);
        function.set(Trait::Common, true);
        function.set(Trait::Keeping, self.defines_for_debugging());
        function.set_era(Some(self.present_era()?));
        let package = Some(self.world.names.package.value()).filter(|&it| it != Value::UNBOUND);
        function.set_context(self.list([package.unwrap_or(Value::NIL), environment])?);
        Ok(function)
    }

    /// Expands a call of a macro, by way of `*macroexpand-hook*`.
    pub(crate) fn expand_in(
        &mut self,
        definition: Function,
        form: Value,
        within: Value,
    ) -> Outcome {
        let hook = self.world.names.macroexpand_hook.value();
        let funcall = self.heap.intern("FUNCALL")?;
        if [Value::UNBOUND, funcall.into(), funcall.built_in()].contains(&hook)
            || self.is_library_environment(within)
        {
            return self.call_expander(definition, form, within);
        }
        let by_hook = self.heap.intern("EXPAND-BY-HOOK")?.built_in();
        self.call(by_hook, [definition.into(), form, within])
    }

    /// An expander takes only the form, in both dialects. It finds the environment in a variable.
    pub(crate) fn call_expander(&mut self, of: Function, form: Value, within: Value) -> Outcome {
        if of.name() == self.world.names.backquote.into() && of.is_built_in() {
            return self.expand_backquote(form, self.is_library_environment(within), "QUOTE");
        }
        self.scoped(|lisp| {
            lisp.bind(lisp.world.names.environment, within)?;
            lisp.expand(of, form)
        })
    }
}

impl Analyser<'_> {
    /// Takes up the root's context. Gives the link that this analysis's entries will follow.
    pub(super) fn open_context(&mut self) -> Outcome<Pair> {
        let mut links = pairs(self.lisp.context_of(self.root)?);
        let [package, environment] = [(); 2].map(|()| links.next().map_or(Value::NIL, Pair::car));
        let variable = self.lisp.world.names.package;
        if package.is_true() && package != variable.value() {
            self.lisp.bind(variable, package)?;
        }
        self.position.environment = match environment {
            Value::NIL if self.is_library() => {
                self.lisp.with_meaning(Namespace::Library, Value::NIL, Value::T, Value::NIL)?
            }
            _ => environment,
        };
        let start = self.lisp.cons(Value::NIL, Value::NIL).and_then(|it| self.lisp.pair(it))?;
        self.expansions = Expansions { earlier: links.next(), latest: Some(start) };
        Ok(start)
    }

    pub(super) fn close_context(&mut self, start: Pair) {
        pairs(self.root.context()).nth(1).inspect(|link| link.set_cdr(start.cdr()));
    }

    /// The context of a function that is written here, with the entries that follow `start`.
    pub(super) fn inner_context(&mut self, start: Option<Pair>) -> Outcome {
        let package = self.root.context().as_pair().map_or(Value::NIL, Pair::car);
        let entries = start.map_or(Value::NIL, Pair::cdr);
        self.lisp.list_onto([package, self.position.environment], entries)
    }

    /// What `make` gave for `form` the last time, unless `maker` has changed since.
    pub(super) fn once(
        &mut self,
        form: Value,
        maker: Value,
        make: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        if self.expansions.latest.is_none() {
            return make(self);
        }
        let result = match self.recall(form, maker) {
            Some(link) => link.car(),
            None => make(self)?,
        };
        self.record(form, maker, result).and(Ok(result))
    }

    /// Analyses the expansion of a macro call. One that `is_steady` is not made again.
    pub(super) fn expansion_node(
        &mut self,
        form: Value,
        maker: Value,
        is_steady: bool,
        expand: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome<Node> {
        if self.expansions.latest.is_none() {
            return expand(self).and_then(|expansion| self.node(expansion));
        }
        let recalled = self.recall(form, maker);
        let expansion = match recalled.filter(|_| is_steady) {
            Some(link) => link.car(),
            None => expand(self)?,
        };
        let inside = Expansions {
            earlier: recalled.and_then(|link| link.cdr().as_pair()),
            latest: Some(self.record(form, maker, expansion)?),
        };
        let outside = core::mem::replace(&mut self.expansions, inside);
        let node = self.node(expansion);
        self.expansions = outside;
        node
    }

    /// Passes the next entry if it is for `form`, and gives the link that holds its result.
    fn recall(&mut self, form: Value, maker: Value) -> Option<Pair> {
        let link = self.expansions.earlier?;
        let made = link.car().as_pair().filter(|entry| entry.car() == form)?.cdr().as_pair()?;
        self.expansions.earlier = link.cdr().as_pair();
        made.cdr().as_pair().filter(|_| made.car() == maker)
    }

    /// Gives the link that holds the result.
    fn record(&mut self, form: Value, maker: Value, result: Value) -> Outcome<Pair> {
        let last = self.lisp.list([result])?;
        let entry = self.lisp.list_onto([form, maker], last)?;
        let link = self.lisp.list([entry])?;
        self.expansions.latest.inspect(|latest| latest.set_cdr(link));
        self.expansions.latest = link.as_pair();
        self.lisp.pair(last)
    }

    /// Must come before any of the user's code is run.
    pub(super) fn require_a_call(&mut self) -> Outcome<()> {
        if self.caution == Caution::Early {
            self.caution = Caution::GaveUp;
            return Err(Unwind::Error);
        }
        Ok(())
    }

    /// What a compiler macro makes of a call, if there is one and it does not decline.
    pub(super) fn rewritten_call(&mut self, name: Symbol, form: Value) -> Outcome<Option<Value>> {
        let environment = self.position.environment;
        let function = self.lisp.compiler_macro(name, environment);
        let Some(function) = function.filter(|_| self.is_common() && !self.is_library()) else {
            return Ok(None);
        };
        let rewritten = self.once(form, function, |analyser| {
            analyser.require_a_call()?;
            let rewrite = analyser.lisp.heap.intern("REWRITE-CALL")?.built_in();
            analyser.lisp.call(rewrite, [function, form, environment])
        })?;
        Ok(Some(rewritten).filter(|&rewritten| rewritten != form))
    }
}
