//! Sharing out a configuration's interfaces among the class drivers.

use alloc::{boxed::Box, format, rc::Rc, string::String, vec::Vec};
use core::cell::RefCell;

use scute_hal::Driver;

use crate::{
    Class,
    descriptor::{Configuration, Identity},
};

/// Of one device, so that it cannot have jobs without number.
const MOST_INTERFACES: usize = 16;

pub struct Classes {
    all: RefCell<Vec<Rc<dyn Class>>>,
    is_on: Box<dyn Fn(Driver) -> bool>,
}

#[derive(Default)]
pub struct Plan {
    /// Each class that is to run, with the numbers of its interfaces.
    pub claims: Vec<(Rc<dyn Class>, Vec<u8>)>,
    /// Why the others are unused.
    pub reasons: Vec<String>,
}

impl Classes {
    pub fn new(is_on: Box<dyn Fn(Driver) -> bool>) -> Self {
        Self { all: RefCell::default(), is_on }
    }

    pub fn add(&self, class: Rc<dyn Class>) {
        self.all.borrow_mut().push(class);
    }

    pub fn is_on(&self, driver: Driver) -> bool {
        (self.is_on)(driver)
    }

    pub fn plan(&self, identity: &Identity, configuration: &Configuration) -> Plan {
        let interfaces =
            configuration.interfaces.iter().filter(|it| it.setting == 0).take(MOST_INTERFACES);
        let mut plan = Plan::default();
        let mut taken = Vec::new();
        for interface in interfaces.clone() {
            for class in self.all.borrow().iter() {
                if taken.contains(&interface.number) {
                    break;
                }
                let numbers = class.claim(identity, configuration, interface);
                if numbers.is_empty() || numbers.iter().any(|number| taken.contains(number)) {
                    continue;
                }
                taken.extend(&numbers);
                if self.is_on(class.driver()) {
                    plan.claims.push((Rc::clone(class), numbers));
                } else {
                    plan.reasons.push(format!("{} is switched off", class.driver().name()));
                }
            }
        }
        for interface in interfaces.filter(|it| !taken.contains(&it.number)) {
            plan.reasons.push(format!("there is no driver for {}", purpose(interface.class)));
        }
        if plan.claims.is_empty() && plan.reasons.is_empty() {
            plan.reasons.push("it says that it can do nothing".into());
        }
        plan
    }
}

/// By the class codes of usb.org.
fn purpose(class: u8) -> &'static str {
    match class {
        0x01 => "this kind of sound",
        0x02 | 0x0a => "networks or modems",
        0x03 => "this kind of input",
        0x06 | 0x0e => "cameras",
        0x07 => "printers",
        0x08 => "storage",
        0x0b => "smart cards",
        0xe0 => "wireless adapters",
        0xff => "its maker's own protocol",
        _ => "its class",
    }
}
