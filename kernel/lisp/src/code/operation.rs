//! The built-ins that the analyser and the compiler know something about. A declaration says which
//! it is, so that no name is ever matched.

/// A compiled operation covers its common cases, and leaves the rest to its primitive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    // Arithmetic.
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
    ShiftLeft,
    ShiftRight,
    Increment,
    Decrement,
    Not,
    Negate,
    Magnitude,
    ToFloat,
    SquareRoot,
    // Tests.
    IsNil,
    IsPair,
    IsAtom,
    IsFixnum,
    IsFloat,
    IsInteger,
    IsBignum,
    IsNumber,
    IsSymbol,
    IsString,
    IsVector,
    Eq,
    /// Any sameness that is identity for fixnums and symbols.
    Equal,
    /// Likewise, and it compares pairs by their parts.
    Alike,
    NotEqual,
    Less,
    LessOrEqual,
    SameNumber,
    GreaterOrEqual,
    Greater,
    IsZero,
    IsOne,
    IsNegative,
    IsNotNegative,
    IsOdd,
    IsEven,
    // Pairs and vectors.
    Car,
    Cdr,
    Item,
    SetCar,
    SetCdr,
    SetItem,
    List,
    NewVector,
    /// The last argument is the tail.
    ListOnto,
    /// Gives its second argument.
    Second,
    Shortcut(Shortcut),
    // Common Lisp's structures.
    NewInstance,
    IsA,
    Slot,
    SetSlot,
    Recall,
    // Its functions and multiple values.
    GlobalFunction,
    NewBundle,
    // These are called, and only this much is known.
    Unwind,
    /// Unwinds too, with a tag and a value.
    Throw,
    /// Is the handler of a catch of its tag.
    Caught,
    /// Or, in Common Lisp, a complex number.
    GiveFloat,
    GiveVector,
    /// It is true in closed code, which is discarded if the name is redefined.
    IsProvided,
    // The analyser deals with these.
    Funcall,
    Apply,
    FirstValue,
    CarryValues,
    /// Gives its last argument, which may be multiple values.
    PassValues,
    Break,
}

/// How many entries the table of [`Operation::Recall`] has.
pub const RECALLED: usize = 8;

/// A primitive whose common cases are too long to put in line, and have a stub of machine code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    MatrixIndex,
    VectorElement,
    RowMajorElement,
    MatrixElement,
    Character,
    SetCharacter,
    SetVectorElement,
    SetRowMajorElement,
    VectorPush,
    Length,
    CharacterCode,
    IsCharacter,
    Bit,
    SetBit,
    TableValue,
    StoreEntry,
    Property,
    PropertyOr,
    SetProperty,
    MaskedProduct,
    HasFlag,
    KeyTail,
    CheckKeys,
    CheckShape,
    ValueAt,
    Twin,
    CachedMethod,
    LocalSlot,
    SetLocalSlot,
    CopyTemplate,
    CodeCharacter,
    IsLetter,
    UpperCase,
    LowerCase,
    IsString,
    CheckedEnd,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpecialForm {
    Quote,
    Cond,
    And,
    Or,
    Progn,
    Setq,
    Prog,
    Go,
    Return,
    Lambda,
    Function,
    De,
    Df,
    Dm,
    Guard,
    // The rest are Common Lisp's.
    Block,
    ReturnFrom,
    Tagbody,
    If,
    When,
    Unless,
    Let,
    LetStar,
    CommonLambda,
    CommonFunction,
    Flet,
    Labels,
    Scope(ScopeForm),
    Declare,
    The,
    LoadTimeValue,
    Definition,
    AllValues,
    ValuesWanted,
    LocalFunctions,
    Dynamic,
}

/// The forms that bind nothing at run time, so that a body of theirs can be at top level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeForm {
    Locally,
    Macrolet,
    SymbolMacrolet,
    EvalWhen,
}
