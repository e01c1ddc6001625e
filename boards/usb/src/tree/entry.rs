//! What the list of devices says of each.

use alloc::{
    rc::{Rc, Weak},
    string::String,
    vec,
    vec::Vec,
};
use core::cell::{Cell, RefCell};

use scute_hal::{Attached, Driver};

use crate::{Function, descriptor::Identity};

const LONGEST_NAME: usize = 40;

pub enum Part {
    /// It is still starting until its class has given it a role.
    Claimed(Rc<Function>),
    Used(&'static str),
    Unused(String),
}

/// It belongs to its port's job, so it leaves the list when that is dropped.
#[derive(Default)]
pub struct Entry {
    port: u8,
    name: RefCell<String>,
    id: Cell<Option<(u16, u16)>>,
    /// There are none while it is starting.
    parts: RefCell<Vec<Part>>,
    /// In the order of their ports.
    children: RefCell<Vec<Weak<Entry>>>,
}

impl Entry {
    pub fn for_controller(driver: Driver) -> Self {
        Self { name: RefCell::new(driver.name().into()), ..Self::default() }
    }

    pub fn add_child(&self, port: u8) -> Rc<Self> {
        let child = Rc::new(Self { port, ..Self::default() });
        let mut children = self.children.borrow_mut();
        children.retain(|other| other.strong_count() > 0);
        children.push(Rc::downgrade(&child));
        children.sort_by_key(|child| child.upgrade().map(|child| child.port));
        child
    }

    pub fn name(&self, name: Option<String>, identity: &Identity) {
        self.name.replace(name.unwrap_or_default().trim().chars().take(LONGEST_NAME).collect());
        self.id.set(Some((identity.vendor, identity.product)));
    }

    pub fn begin(&self) {
        self.set_parts(Vec::new());
    }

    pub fn serve_as(&self, role: &'static str) {
        self.set_parts(vec![Part::Used(role)]);
    }

    pub fn give_up(&self, why: String) {
        self.set_parts(vec![Part::Unused(why)]);
    }

    pub fn set_parts(&self, parts: Vec<Part>) {
        self.parts.replace(parts);
    }

    pub fn set_part(&self, index: usize, part: Part) {
        self.parts.borrow_mut()[index] = part;
    }

    fn children(&self) -> Vec<Rc<Self>> {
        self.children.borrow().iter().filter_map(Weak::upgrade).collect()
    }

    pub fn is_searching(&self) -> bool {
        let parts = self.parts.borrow();
        parts.is_empty()
            || parts.iter().any(|part| matches!(part, Part::Claimed(it) if it.role().is_empty()))
            || self.children().iter().any(|child| child.is_searching())
    }

    /// Adds itself, and then all that is plugged into it.
    pub fn list(&self, depth: usize, list: &mut Vec<Attached>) {
        let mut uses = Vec::new();
        for part in self.parts.borrow().iter() {
            let usage = match part {
                Part::Claimed(function) if function.role().is_empty() => continue,
                Part::Claimed(function) => Ok(function.role()),
                Part::Used(role) => Ok(String::from(*role)),
                Part::Unused(why) => Err(why.clone()),
            };
            if !uses.contains(&usage) {
                uses.push(usage);
            }
        }
        let name = self.name.borrow().clone();
        list.push(Attached { depth, port: self.port, name, id: self.id.get(), uses });
        self.children().iter().for_each(|child| child.list(depth + 1, list));
    }
}
