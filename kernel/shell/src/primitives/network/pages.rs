//! From lists to HTML: `(p "text")`, or with attributes `((a href "/") "text")`.
//!
//! Only a symbol at the head of a list is a tag. Nothing that a stranger sends becomes a list that
//! starts with a symbol, not even by way of `fromjson`.

use alloc::format;

use scute_heap::Window;
use scute_lisp::{Lisp, Outcome, Value};
use scute_net::html::{Page, Refusal};

use super::values::{name_of, text_of};

pub fn page(lisp: &mut Lisp, elements: Window) -> Outcome {
    let mut page = Page::default();
    elements.iter().try_for_each(|element| add(lisp, &mut page, element))?;
    lisp.new_string(&format!("<!DOCTYPE html>{}", page.text()))
}

fn checked(lisp: &mut Lisp, outcome: Result<(), Refusal>) -> Outcome<()> {
    outcome.map_err(|why| lisp.refuse(why))
}

fn add(lisp: &mut Lisp, page: &mut Page, form: Value) -> Outcome<()> {
    lisp.poll()?;
    lisp.check_text_length(page.text().len())?;
    let Some(element) = form.as_pair() else {
        let written = if form.is_nil() { Ok(()) } else { page.write(&text_of(lisp, form)?) };
        return checked(lisp, written);
    };
    let (tag, attributes) = match element.car().as_pair() {
        Some(head) => (head.car(), head.cdr()),
        None => (element.car(), Value::NIL),
    };
    if tag.as_symbol().is_none() {
        return Err(lisp.expected("an element, which starts with a symbol", form));
    }
    let opened = page.open(&name_of(lisp, tag)?);
    checked(lisp, opened)?;
    add_attributes(lisp, page, attributes)?;
    lisp.items(element.cdr())?.try_for_each(|content| add(lisp, page, content))?;
    checked(lisp, page.close())
}

/// A value of nil leaves the attribute out, and t gives just its name.
fn add_attributes(lisp: &mut Lisp, page: &mut Page, attributes: Value) -> Outcome<()> {
    let mut items = lisp.items(attributes)?;
    while let Some(name) = items.next() {
        let value = match items.next() {
            None => return Err(lisp.expected("a value after each attribute", attributes)),
            Some(Value::NIL) => continue,
            Some(Value::T) => "".into(),
            Some(value) => text_of(lisp, value)?,
        };
        let added = page.attribute(&name_of(lisp, name)?, &value);
        checked(lisp, added)?;
        lisp.check_text_length(page.text().len())?;
    }
    Ok(())
}
