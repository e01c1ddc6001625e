//! Checking a lambda list, and finding its parameters.

use alloc::{format, vec::Vec};

use scute_heap::{Symbol, Value};

use crate::Lisp;
use crate::base::error::{Cause, Outcome};
use crate::code::tree::Arity;
use crate::data::list::{Items, measure, pairs};
use crate::world::hints::advice_on;

pub struct LambdaList {
    pub parameters: Vec<Symbol>,
    pub arity: Arity,
    pub body: Items,
}

impl Lisp {
    pub(crate) fn check_lambda_list(&mut self, source: Value) -> Outcome<()> {
        self.parse_lambda_list(source).map(drop)
    }

    pub(super) fn parse_lambda_list(&mut self, source: Value) -> Outcome<LambdaList> {
        let mut body = Items::of(source).filter(|items| items.len() >= 2);
        let (Some(list), Some(body)) = (body.as_mut().and_then(|items| items.nth(1)), body) else {
            let source = self.brief(source);
            return Err(self.error_of(Cause::Form, format!("malformed lambda list: {source}")));
        };
        let mut parameters = self.room_for(measure(list).map_or(0, |(length, _)| length + 1))?;
        let Some(arity) = parse_parameters(list, &mut parameters) else {
            let unwind = self.bad_form("expected a list of variables, but got", list);
            self.task.errors.current.advice = advice_on(source, 1).map(Into::into);
            return Err(unwind);
        };
        Ok(LambdaList { parameters, arity, body })
    }
}

/// The rest parameter follows a dot or `&rest`. Unescaped, `&rest` is read as two symbols.
fn parse_parameters(list: Value, parameters: &mut Vec<Symbol>) -> Option<Arity> {
    let (_, end) = measure(list)?;
    // Else `(de draw-square (n) ...)` would quietly redefine `draw`, with `-` for a parameter.
    let is_among = |value: Value, marks: &[&str]| {
        value.as_symbol().and_then(Symbol::name).is_some_and(|name| marks.contains(&name))
    };
    if is_among(list, &["-", ";", "*", "?", ":", "+", "/", "<", ">", "="])
        || pairs(list).any(|pair| is_among(pair.car(), &["-", ";"]))
    {
        return None;
    }
    let mut names = pairs(list).map(|pair| pair.car().as_symbol());
    let mut arity = Arity::default();
    let mut is_optional = false;
    while let Some(symbol) = names.next() {
        let keyword = match symbol?.name() {
            Some("&") => names.next()??.name(),
            name => name
                .and_then(|name| name.strip_prefix('&'))
                .filter(|name| ["optional", "rest"].contains(name)),
        };
        match keyword {
            _ if arity.has_rest => return None,
            Some("optional") => is_optional = true,
            Some("rest") => {
                parameters.push(names.next()??);
                arity.has_rest = true;
            }
            Some(_) => return None,
            None => {
                parameters.push(symbol?);
                *(if is_optional { &mut arity.optional } else { &mut arity.required }) += 1;
            }
        }
    }
    if end.is_true() {
        parameters.push(end.as_symbol().filter(|_| !arity.has_rest)?);
        arity.has_rest = true;
    }
    Some(arity)
}
