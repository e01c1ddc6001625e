//! What makes classes and generic functions quick. `library/objects/classes.lisp` says how an
//! object is laid out, and `library/objects/dispatch.lisp` what a cache is.

use scute_heap::{Kind, Pair, Record, Window};
use scute_lisp::dialect::is_keyword;
use scute_lisp::primitives::Code::{Many, One, Three, Two, Zero};
use scute_lisp::primitives::{Operation, Primitive, RECALLED, Shortcut, Topic};
use scute_lisp::{Function, Lisp, Outcome, Value};

/// How much of a list is searched, since any list could be made circular.
const LONGEST_SEARCH: usize = 10_000;

/// The fields of an instance of a standard class, after its wrapper.
const SLOTS: usize = 1;
const FACTS: usize = 2;

pub const OBJECTS: Topic = Topic {
    title: "Common Lisp objects",
    primitives: &[
        Primitive::private(
            "(LOCAL-SLOT x name default)",
            Three(|_, x, name, default| {
                Ok(local_slot(x, name).map_or(default, |(values, index)| values.get(index)))
            }),
        )
        .taking(Shortcut::LocalSlot),
        // Says whether there is such a slot.
        Primitive::private(
            "(SET-LOCAL-SLOT x name value)",
            Three(|_, x, name, value| {
                Ok(local_slot(x, name).map(|(all, index)| all.set(index, value)).is_some().into())
            }),
        )
        .taking(Shortcut::SetLocalSlot),
        Primitive::private("(FILLED-INSTANCE recipe initargs)", Two(filled_instance)),
        Primitive::private("(COPY-TEMPLATE vector)", One(copy_template))
            .taking(Shortcut::CopyTemplate),
        Primitive::private("(FACT metaobject key)", Two(fact)),
        Primitive::private("(SET-FACTS metaobject key-or-value...)", Many(set_facts)),
        Primitive::private(
            "(DISPATCH-KEY x)",
            One(|_, x| Ok(dispatch_key(x).unwrap_or(Value::NIL))),
        ),
        Primitive::private(
            "(CACHED-METHOD node x y)",
            Three(|_, node, x, y| {
                Ok(descend(node, x).and_then(|node| descend(node, y)).unwrap_or(Value::NIL))
            }),
        )
        .taking(Shortcut::CachedMethod),
        Primitive::private(
            "(RECALL table x y)",
            Three(|_, table, x, y| Ok(recall(table, x, y).unwrap_or(Value::NIL))),
        )
        .doing(Operation::Recall),
        Primitive::private(
            "(NEW-RECALL-TABLE)",
            Zero(|lisp| lisp.vector(3 * RECALLED, Value::NIL).map(Value::from)),
        ),
        Primitive::private("(REMEMBER table x y leaf)", Many(remember)),
        Primitive::private("(CACHED-METHOD-OF-LIST node arguments)", Two(cached_method_of_list)),
        Primitive::private(
            "(DISPATCHER-STATE x)",
            One(|_, x| Ok(dispatcher_state(x).map_or(Value::NIL, Value::from))),
        ),
        Primitive::private(
            "(NEW-DISPATCHER name source)",
            Two(|lisp, name, source| {
                let name = lisp.symbol(name)?;
                lisp.new_library_function(name, source).map(Value::from)
            }),
        ),
        Primitive::private("(REWRITE-DISPATCHER dispatcher source)", Two(rewrite_dispatcher))
            .open(),
        // A defun form, or the lambda list that one has been turned into.
        Primitive::private(
            "(SOURCE-BEHIND function)",
            One(|lisp, x| Ok(lisp.lambda_behind(x)?.map_or(Value::NIL, Function::source))),
        ),
        Primitive::private(
            "(BUILT-IN-NAME x)",
            One(|_, x| {
                let function = Function::of(x).map(Function::untraced);
                Ok(function.filter(|it| it.is_built_in()).map_or(Value::NIL, Function::name))
            }),
        ),
    ],
};

#[inline]
fn links(list: Value) -> impl Iterator<Item = Pair> {
    core::iter::successors(list.as_pair(), |link| link.cdr().as_pair()).take(LONGEST_SEARCH)
}

/// Where an instance itself holds a slot.
#[inline]
fn local_slot(x: Value, name: Value) -> Option<(Record, usize)> {
    let instance = x.as_record(Kind::Instance)?;
    let names = instance.get(0).as_pair()?.cdr();
    let (values, index) = match names.as_record(Kind::Vector) {
        Some(names) => (
            instance.iter().nth(SLOTS)?.as_record(Kind::Vector)?,
            (1..names.len()).find(|&index| names.get(index) == name)? - 1,
        ),
        None => (instance, 1 + links(names).position(|link| link.car() == name)?),
    };
    (index < values.len()).then_some((values, index))
}

fn copy_template(lisp: &mut Lisp, template: Value) -> Outcome {
    let template = lisp.as_vector(template)?;
    Ok(lisp.heap.part_of_vector(template, 0..template.len())?.into())
}

/// A recipe is `#(wrapper template locations)`: see `library/objects/plans.lisp`. Gives nil unless
/// all the initargs are among its locations.
fn filled_instance(lisp: &mut Lisp, recipe: Value, initargs: Value) -> Outcome {
    let recipe = recipe.as_record(Kind::Vector).filter(|recipe| recipe.len() == 3);
    let template = recipe.and_then(|recipe| recipe.get(1).as_record(Kind::Vector));
    let Some((recipe, template)) = recipe.zip(template) else { return Ok(Value::NIL) };
    let slots = lisp.heap.part_of_vector(template, 0..template.len())?;
    if store_initargs(slots, recipe.get(2), initargs).is_none() {
        return Ok(Value::NIL);
    }
    Ok(lisp.heap.record_of(Kind::Instance, [recipe.get(0), slots.into()])?.into())
}

/// The leftmost initarg for a slot wins, so a bit notes each that has been given its value.
fn store_initargs(slots: Record, locations: Value, mut initargs: Value) -> Option<()> {
    let mut given = 0u64;
    for _ in 0..u64::BITS {
        let Some(key) = initargs.as_pair() else { return Some(()) };
        let value = key.cdr().as_pair()?;
        if let Some(index) = branch(locations, key.car())?.as_count() {
            let bit = (index < slots.len().min(u64::BITS as usize)).then(|| 1 << index)?;
            if given & bit == 0 {
                slots.set(index, value.car());
            }
            given |= bit;
        }
        initargs = value.cdr();
    }
    None
}

/// The source of a generic function is `(defun name parameters help state form)`.
fn dispatcher_state(x: Value) -> Option<Record> {
    let function = Function::of(x)?.untraced();
    let source = (function.is_library() && !function.is_built_in()).then(|| function.source())?;
    links(source).nth(4)?.car().as_record(Kind::Instance)
}

fn rewrite_dispatcher(lisp: &mut Lisp, dispatcher: Value, source: Value) -> Outcome {
    let function = dispatcher_state(dispatcher).and(Function::of(dispatcher));
    let function = function.ok_or_else(|| lisp.expected("a generic function", dispatcher))?;
    lisp.rewrite_library_function(function.untraced(), source);
    Ok(dispatcher)
}

fn metaobject(lisp: &mut Lisp, x: Value) -> Outcome<Record> {
    let instance = x.as_record(Kind::Instance).or_else(|| dispatcher_state(x));
    instance
        .filter(|it| it.len() == FACTS + 1 && it.get(0).is_pair())
        .ok_or_else(|| lisp.expected("a class, a method or another metaobject", x))
}

fn entry(metaobject: Record, key: Value) -> Option<Pair> {
    links(metaobject.get(FACTS)).filter_map(|link| link.car().as_pair()).find(|it| it.car() == key)
}

fn fact(lisp: &mut Lisp, x: Value, key: Value) -> Outcome {
    Ok(entry(metaobject(lisp, x)?, key).map_or(Value::NIL, Pair::cdr))
}

/// Gives the metaobject.
fn set_facts(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let object = metaobject(lisp, arguments.get(0))?;
    for index in (2..arguments.len()).step_by(2) {
        let (key, value) = (arguments.get(index - 1), arguments.get(index));
        match entry(object, key) {
            Some(entry) => entry.set_cdr(value),
            None => {
                let entry = lisp.cons(key, value)?;
                object.set(FACTS, lisp.cons(entry, object.get(FACTS))?);
            }
        }
    }
    Ok(arguments.get(0))
}

/// Values with the same key have the same class. Images hold these numbers.
#[inline(always)]
fn dispatch_key(x: Value) -> Option<Value> {
    if let Some(instance) = x.as_record(Kind::Instance) {
        return Some(instance.get(0)).filter(|layout| layout.is_pair());
    }
    let number = match x.kind() {
        _ if x.as_fixnum().is_some() => 0,
        _ if x.is_pair() => 1,
        _ if x.is_nil() => 2,
        _ if is_keyword(x) => 3,
        _ if x.is_symbol() => 4,
        _ if x.as_character().is_some() => 5,
        _ if x.is_float() => 6,
        Some(Kind::String) => 7,
        Some(Kind::Vector) => 8,
        Some(Kind::HashTable) => 9,
        Some(Kind::Closure) => 10,
        _ => return None,
    };
    Some(Value::count(number))
}

/// Goes one level down a cache. What is not a node is the answer already.
#[inline(always)]
fn descend(node: Value, x: Value) -> Option<Value> {
    let Some(branches) = node.as_pair() else { return Some(node) };
    let by_identity = branches.car();
    if by_identity == Value::T {
        return Some(branches.cdr());
    }
    if by_identity.is_true() {
        // Floats that are `eql` need not be the same object, so the library compares those.
        if x.is_float() {
            return None;
        }
        if let Some(next) = branch(by_identity, x) {
            return Some(next);
        }
    }
    branch(branches.cdr(), dispatch_key(x)?)
}

#[inline(always)]
fn branch(mut entries: Value, key: Value) -> Option<Value> {
    for _ in 0..LONGEST_SEARCH {
        let link = entries.as_pair()?;
        let entry = link.car().as_pair()?;
        if entry.car() == key {
            return Some(entry.cdr());
        }
        entries = link.cdr();
    }
    None
}

/// Like [`dispatch_key`], for the classes that compiled code can tell at a glance.
fn quick_key(x: Value) -> Option<Value> {
    match x.as_record(Kind::Instance) {
        Some(instance) => Some(instance.get(0)).filter(|layout| layout.is_pair()),
        None => (x.is_pair() || x.as_fixnum().is_some()).then(|| x.is_pair().into()),
    }
}

/// The table has two keys and a leaf for each entry.
fn entries(table: Record) -> impl Iterator<Item = usize> {
    (0..table.len() / 3).map(|entry| 3 * entry)
}

fn recall(table: Value, x: Value, y: Value) -> Option<Value> {
    let table = table.as_record(Kind::Vector)?;
    let keys = [quick_key(x)?, quick_key(y)?];
    let entry = entries(table).find(|&at| [table.get(at), table.get(at + 1)] == keys)?;
    Some(table.get(entry + 2))
}

/// The first to come get the places.
fn remember(lisp: &mut Lisp, arguments: Window) -> Outcome {
    let table = lisp.as_vector(arguments.get(0))?;
    let keys = quick_key(arguments.get(1)).zip(quick_key(arguments.get(2)));
    let free = entries(table).find(|&at| table.get(at + 2).is_nil());
    if let Some(((first, second), at)) = keys.zip(free) {
        table.set(at, first);
        table.set(at + 1, second);
        table.set(at + 2, arguments.get(3));
    }
    Ok(Value::NIL)
}

fn cached_method_of_list(_: &mut Lisp, mut node: Value, arguments: Value) -> Outcome {
    for link in links(arguments) {
        if !node.is_pair() {
            break;
        }
        node = descend(node, link.car()).unwrap_or(Value::NIL);
    }
    Ok(if node.is_pair() { Value::NIL } else { node })
}
