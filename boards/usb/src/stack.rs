//! The whole of USB on one board: its controllers, its class drivers, and the step that runs them.

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::{
    cell::{RefCell, RefMut},
    task::{Context, Waker},
};

use scute_hal::{Attached, Driver};

use crate::{
    Class, Host, Job, Timer,
    hid::Hid,
    input::Controls,
    tree::{self, Bus, Classes, Entry},
};

pub struct Stack {
    timer: Timer,
    classes: Rc<Classes>,
    controls: Rc<RefCell<Controls>>,
    controllers: Vec<(Rc<Entry>, Job<'static, ()>)>,
}

impl Stack {
    /// `is_on` is first asked in the first step. Keyboards, mice and gamepads need nothing added.
    pub fn new(timer: Timer, is_on: impl Fn(Driver) -> bool + 'static) -> Self {
        let controls = Rc::new(RefCell::new(Controls::new(timer.clone())));
        let classes = Rc::new(Classes::new(Box::new(is_on)));
        classes.add(Rc::new(Hid::new(Rc::clone(&controls))));
        Self { timer, classes, controls, controllers: Vec::new() }
    }

    /// It is left alone until the first step.
    pub fn add_controller(&mut self, driver: Driver, host: Rc<dyn Host>) {
        let bus = Bus::new(host, self.timer.clone(), Rc::clone(&self.classes));
        let entry = Rc::new(Entry::for_controller(driver));
        let job = Box::pin(tree::supervise(bus, driver, Rc::clone(&entry)));
        self.controllers.push((entry, job));
    }

    pub fn add_class(&mut self, class: impl Class + 'static) {
        self.classes.add(Rc::new(class));
    }

    /// Does what can be done now, and says when the next step is due if no interrupt comes first.
    pub fn step(&mut self) -> Option<u64> {
        let context = &mut Context::from_waker(Waker::noop());
        for (_, job) in &mut self.controllers {
            // These jobs never end.
            let _ = job.as_mut().poll(context);
        }
        self.controls().repeat_keys();
        self.timer.take_alarm()
    }

    pub fn controls(&self) -> RefMut<'_, Controls> {
        self.controls.borrow_mut()
    }

    /// Each comes after the hub or controller that it is plugged into.
    pub fn attached(&self) -> Vec<Attached> {
        let mut list = Vec::new();
        self.controllers.iter().for_each(|(entry, _)| entry.list(0, &mut list));
        list
    }

    pub fn is_searching(&self) -> bool {
        self.controllers.iter().any(|(entry, _)| entry.is_searching())
    }
}
