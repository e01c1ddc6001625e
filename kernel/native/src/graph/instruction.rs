//! The instructions of a graph, and their operands.

use scute_heap::{Kind, Record, Symbol, Value};
use scute_lisp::Function;
use scute_lisp::primitives::{Primitive, Shortcut};
use smallvec::SmallVec;

pub type Local = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Local(Local),
    Constant(Value),
    /// A constant that can move, in a cell that cannot.
    Quoted(Record),
}

/// Few instructions have more, and so few need an allocation.
pub type Operands = SmallVec<[Operand; 2]>;

impl Operand {
    pub const NIL: Operand = Operand::Constant(Value::NIL);

    pub fn local(self) -> Option<Local> {
        if let Operand::Local(local) = self { Some(local) } else { None }
    }

    /// The value, if it is known. Hold it as you would hold any value.
    pub fn value(self) -> Option<Value> {
        match self {
            Operand::Local(_) => None,
            Operand::Constant(value) => Some(value),
            Operand::Quoted(cell) => Some(cell.get(0)),
        }
    }

    pub fn fixnum(self) -> Option<i64> {
        self.value()?.as_fixnum()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Remainder,
    Modulus,
    Maximum,
    Minimum,
    And,
    Or,
    Xor,
    /// By a constant, from 0 to 59.
    ShiftLeft,
    /// Likewise, but the sign is ignored: `ash` goes this way by a negative count.
    ShiftRight,
    Negate,
    Magnitude,
    ToFloat,
    SquareRoot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
}

impl Order {
    pub fn holds(self, a: i64, b: i64) -> bool {
        match self {
            Order::Less => a < b,
            Order::LessOrEqual => a <= b,
            Order::Equal => a == b,
            Order::GreaterOrEqual => a >= b,
            Order::Greater => a > b,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    IsPair,
    IsFixnum,
    IsFloat,
    IsKind(Kind),
    IsEither(Kind, Kind),
    /// Is an instance of that type.
    IsA(Symbol),
    /// The two words are the same.
    Identical,
    /// Likewise, unless the first is a float.
    Eq,
    /// Likewise, if the first is a fixnum.
    Equal,
    Compare(Order),
    Parity {
        is_odd: bool,
    },
}

/// A function as it is compiled: for any caller, or for one that passes it a known function.
/// Knowing that can make closed what would otherwise call unknown code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    pub function: Function,
    /// The number of an argument, and what it is.
    pub given: Option<(usize, Given)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Given {
    Constant(Value),
    ClosureOf(Function),
}

impl From<Function> for Version {
    fn from(function: Function) -> Version {
        Version { function, given: None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// Its code is known, and its arguments have been counted.
    Direct(Version),
    /// The last operand is a function object.
    Object,
    /// The last operand is anything at all.
    Unknown,
    /// The last operand is `apply`.
    Apply,
}

/// A field of an instance, which must be of that structure if one is named.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub structure: Option<Symbol>,
    pub index: u8,
    /// Whether a check of it counts for nothing once the code has been patched.
    pub is_assumed: bool,
}

impl Slot {
    pub fn index(self) -> usize {
        self.index.into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    Move,
    /// `car` for 0, `cdr` for 1.
    Half(u8),
    SetHalf(u8),
    Item,
    SetItem,
    /// Calls a stub, which keeps every register.
    Shortcut(Shortcut),
    /// Looks up the classes of its later operands in the first.
    Recall,
    Arithmetic(Arithmetic),
    /// Pairs for all but the last operand, which is the tail.
    List,
    Record(Kind),
    Field(usize),
    SetField(usize),
    CheckSlot(Slot),
    /// Stands for a call of one: see `lower/structures.rs`.
    Accessor(Slot),
    /// The address of the top of the heap's stack, which passes for a fixnum.
    Top,
    SetTop,
    /// The value of a symbol, which may have none unless it is known to be bound.
    Load {
        symbol: Symbol,
        is_bound: bool,
    },
    Store {
        symbol: Symbol,
        is_bound: bool,
    },
    LoadFunction(Symbol),
    /// Checks for room on the binding stack.
    Reserve(usize),
    Bind(Symbol),
    Unbind(usize),
    /// Onto the heap's stack, for a call with more arguments than registers.
    Push,
    Pop,
    /// Calls the primitive on the operands.
    Primitive,
    /// Calls the primitive on so many pushed values.
    WidePrimitive(usize),
    /// Has a count of all the arguments. The operands are those that go in registers, then the
    /// callee, which for a direct call is there only if it is a closure.
    Call(Destination, usize),

    Jump,
    /// A jump that closes a loop, and so looks for Ctrl-C.
    Repeat,
    /// Goes to the first successor if the test holds.
    Branch(Test),
    /// Goes to the first successor. The second is where unwinding lands.
    Guard,
    Return,
    TailCall(Destination, usize),
    Unreachable,
}

/// What is known of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Pair,
    Vector,
    Fixnum,
}

#[derive(Clone)]
pub struct Instruction {
    pub op: Op,
    pub result: Option<Local>,
    pub operands: Operands,
    /// What this stands for. Any case that its code does not cover is left to the primitive.
    pub primitive: Option<&'static Primitive>,
    pub context: u32,
    /// About the first three operands.
    pub facts: [Option<Fact>; 3],
    /// Of the first operand, if this needs a slot of that.
    pub last_known_slot: Option<u8>,
    /// A bit for each operand whose local is not needed afterwards.
    pub last_uses: u32,
    pub is_result_used: bool,
    /// Whether only the low bits of an integer result matter.
    pub may_wrap: bool,
}

impl Instruction {
    pub const MOST_OPERANDS: usize = u32::BITS as usize;

    pub fn new(op: Op, result: Option<Local>, operands: Operands, context: u32) -> Self {
        Instruction {
            op,
            result,
            operands,
            primitive: None,
            context,
            facts: [None; 3],
            last_known_slot: None,
            last_uses: 0,
            is_result_used: true,
            may_wrap: false,
        }
    }

    pub fn uses(&self) -> impl Iterator<Item = Local> {
        self.operands.iter().filter_map(|operand| operand.local())
    }

    /// The locals that it uses for the last time.
    pub fn dying(&self) -> impl Iterator<Item = Local> {
        let is_last_use = |&(index, _): &(usize, &Operand)| self.last_uses >> index & 1 == 1;
        self.operands
            .iter()
            .enumerate()
            .filter(is_last_use)
            .filter_map(|(_, operand)| operand.local())
    }

    /// Whether it spoils every register.
    pub fn is_call(&self) -> bool {
        matches!(self.op, Op::Call(..) | Op::Primitive | Op::WidePrimitive(_))
    }

    /// Whether it can be dropped if its result is not used.
    pub fn is_pure(&self) -> bool {
        matches!(
            self.op,
            Op::Move | Op::List | Op::Record(_) | Op::Field(_) | Op::Load { is_bound: true, .. }
        )
    }
}
