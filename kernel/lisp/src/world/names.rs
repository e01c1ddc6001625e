//! The symbols that the kernel knows by name, and the variables that a world starts with.

use scute_heap::{Flag, Heap, Symbol, Value};

use crate::Lisp;
use crate::base::error::Outcome;
use crate::data::hash_table::HashTable;
use crate::data::hashing::Test;

macro_rules! names {
    ($($field:ident = $name:literal,)* ; $($hidden:ident = $flag:ident,)*) => {
        pub struct Names {
            $(pub $field: Symbol,)*
            $(pub $hidden: Symbol,)*
        }

        impl Names {
            pub fn new(heap: &mut Heap) -> Outcome<Names> {
                $(let $field = heap.intern($name)?;
                $field.set(Flag::Permanent, true);)*
                $(let $hidden = heap.new_symbol(Some(stringify!($hidden)))?;
                $hidden.set(Flag::$flag, true);
                heap.stack.push($hidden.into())?;)*
                Ok(Names { $($field,)* $($hidden,)* })
            }
        }
    };
}

names! {
    quote = "quote",
    lambda = "lambda",
    flambda = "flambda",
    mlambda = "mlambda",
    progn = "progn",
    backquote = "`",
    comma = ",",
    comma_at = ",@",
    break_ = "break",
    break_switch = "*break",
    trace_indent = "*traceindent",
    handlers = "%HANDLERS",
    environment = "*%ENVIRONMENT*",
    macroexpand_hook = "*MACROEXPAND-HOOK*",
    package = "*PACKAGE*",
    symbol_macro = "symbol-macro",
    compiler_macro = "compiler-macro",
    notinline = "notinline",
    charmacro = "charmacro",
    common = "*common",
    comp = "*comp",
    echo = "*echo",
    gc = "*gc",
    gcflag = "*gcflag",
    lexical = "*lexical",
    local_scope = "*localscope",
    lower = "*lower",
    raise = "*raise",
    error_message = "emsg*",
    error_number = "enum*",
    definitions = "definitions*",
    assignments = "assignments*",
    declarations = "declarations*",
    ;
    // The tags that a throw can reach.
    catchers = System,
    // The name of the file that is being loaded, or nil.
    loading = System,
    // Inside errorset, the handlers that were outside it. Otherwise t.
    shield = System,
    // How many traced calls are under way.
    trace_depth = System,
    // The tag by which the debugger's commands are thrown.
    leaving = System,
    // The variables that the analyser makes up.
    temporary = Temporary,
}

pub enum Initial {
    Value(Value),
    Symbol(&'static str),
    Symbols(&'static [&'static str]),
}

pub struct Variable {
    pub name: &'static str,
    initial: Initial,
    /// Whether the kernel uses it, so that it is never lexical.
    is_system: bool,
    pub help: &'static str,
}

const fn system(name: &'static str, value: Value, help: &'static str) -> Variable {
    Variable { name, initial: Initial::Value(value), is_system: true, help }
}

const fn plain(name: &'static str, initial: Initial, help: &'static str) -> Variable {
    Variable { name, initial, is_system: false, help }
}

const NIL: Initial = Initial::Value(Value::NIL);

pub const VARIABLES: &[Variable] = &[
    system("*break", Value::NIL, "While on, an error or Ctrl-C opens the debugger."),
    system("*common", Value::NIL, "While on, the prompt speaks Common Lisp."),
    system("*comp", Value::T, "While on, functions are compiled to machine code when called."),
    system("*echo", Value::NIL, "While on, what is read from a file is also printed."),
    system("*gc", Value::NIL, "While on, the prompt and reclaim report on garbage collections."),
    system("*gcflag", Value::NIL, "The same as !*gc."),
    system("*lexical", Value::NIL, "While on, new definitions bind lexically all but fluids."),
    system(
        "*localscope",
        Value::NIL,
        "While on, a new definition's variables are local for good, unless they are already fluid.",
    ),
    system("*lower", Value::T, "While on, letters are read as lower case."),
    system("*raise", Value::NIL, "The same as !*lower: either one folds to lower case."),
    system("*traceindent", Value::NIL, "While on, trace indents each call by its depth."),
    system("emsg*", Value::NIL, "The message of the last error."),
    system("enum*", Value::NIL, "The number of the last error: 0 unless given to error."),
    system("repcount*", Value::NIL, "The round that the innermost repeat or forever is on."),
    system(
        "definitions*",
        Value::NIL,
        "A hash table, used by save, from each defined name to its file.",
    ),
    system(
        "assignments*",
        Value::NIL,
        "Like definitions!*, for variables set by a top-level setq.",
    ),
    system(
        "declarations*",
        Value::NIL,
        "A hash table, used by !*localscope, of when each variable was declared.",
    ),
    plain("$eof$", Initial::Value(Value::EOF), "What reading gives at the end of a file."),
    plain("$eol$", Initial::Symbol("\n"), "The newline character."),
    plain("blank", Initial::Symbol(" "), "The space character."),
    plain("dollar", Initial::Symbol("$"), "The dollar character."),
    plain("lpar", Initial::Symbol("("), "The left bracket."),
    plain("rpar", Initial::Symbol(")"), "The right bracket."),
    plain("tab", Initial::Symbol("\t"), "The tab character."),
    plain("f", NIL, "False, for old programs. It is an ordinary variable."),
    plain("oldchan*", NIL, "Free for a program to keep its previous stream in."),
    plain(
        "spare*",
        Initial::Value(Value::count(11)),
        "The right margin for a program that lays out its own lines.",
    ),
    plain(
        "largest-small-modulus",
        Initial::Value(Value::count(1 << 23)),
        "A modulus whose products are all small integers.",
    ),
    plain("lispsystem*", Initial::Symbols(&["vsl", "scute"]), "Says which Lisp this is."),
];

impl Variable {
    pub fn initial_value(&self, lisp: &mut Lisp) -> Outcome {
        match self.initial {
            Initial::Value(value) => Ok(value),
            Initial::Symbol(name) => lisp.intern(name),
            Initial::Symbols(names) => names.iter().rev().try_fold(Value::NIL, |rest, name| {
                let symbol = lisp.intern(name)?;
                lisp.cons(symbol, rest)
            }),
        }
    }
}

impl Lisp {
    pub fn intern(&mut self, name: &str) -> Outcome {
        Ok(self.heap.intern(name)?.canonical())
    }

    /// The symbol whose name is one character, which is how Lisp sees a character.
    pub fn character(&mut self, character: char) -> Outcome {
        self.intern(character.encode_utf8(&mut [0; 4]))
    }

    pub(crate) fn initialise_variables(&mut self) -> Outcome<()> {
        for variable in VARIABLES {
            let symbol = self.heap.intern(variable.name)?;
            symbol.set(Flag::System, variable.is_system);
            symbol.set_value(variable.initial_value(self)?);
        }
        self.world.names.catchers.set_value(Value::NIL);
        self.world.names.loading.set_value(Value::NIL);
        self.world.names.shield.set_value(Value::T);
        self.world.names.trace_depth.set_value(Value::ZERO);
        for table in [self.world.names.definitions, self.world.names.assignments] {
            table.set_value(HashTable::new(self, Test::Eq, 0)?.into());
        }
        Ok(())
    }
}
