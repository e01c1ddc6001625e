//! Many turtles, and who is driving which.
//!
//! The picture has one turtle *in hand*, and all drawing uses that. The herd keeps the rest. A
//! *driver* is any number that the caller likes, such as a task's, and has the first turtle until
//! it chooses another.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::Turtle;
use crate::Position;

/// It is always there.
pub const FIRST_TURTLE: usize = 0;
pub const MOST_TURTLES: usize = 500;

pub struct Member {
    pub number: usize,
    pub turtle: Turtle,
    /// The shape that it is tracing, to be filled.
    pub path: Option<Vec<Position>>,
}

pub struct Herd {
    /// In order of their numbers. What it has for the one in hand is out of date.
    members: Vec<Member>,
    /// A number, not an index. That turtle may have been removed.
    pub(crate) in_hand: usize,
    drivers: BTreeMap<usize, usize>,
    /// No number is used twice, so a stale one cannot move somebody else's turtle.
    latest: usize,
}

impl Default for Herd {
    fn default() -> Self {
        let first = Member { number: FIRST_TURTLE, turtle: Turtle::default(), path: None };
        let drivers = BTreeMap::new();
        Self { members: vec![first], in_hand: FIRST_TURTLE, drivers, latest: FIRST_TURTLE }
    }
}

impl Herd {
    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|member| member.number)
    }

    pub fn has(&self, number: usize) -> bool {
        self.index_of(number).is_some()
    }

    /// Gives its number, unless the herd is full.
    pub fn add(&mut self, turtle: Turtle) -> Option<usize> {
        (self.members.len() < MOST_TURTLES).then(|| {
            self.latest += 1;
            self.members.push(Member { number: self.latest, turtle, path: None });
            self.latest
        })
    }

    /// Keeps the first, and those that `is_wanted`.
    pub fn retain(&mut self, is_wanted: impl Fn(usize) -> bool) {
        self.members.retain(|member| member.number == FIRST_TURTLE || is_wanted(member.number));
    }

    #[inline]
    pub fn choice_of(&self, driver: usize) -> usize {
        self.drivers.get(&driver).copied().unwrap_or(FIRST_TURTLE)
    }

    pub fn choose(&mut self, driver: usize, number: usize) {
        match number {
            FIRST_TURTLE => self.drivers.remove(&driver),
            _ => self.drivers.insert(driver, number),
        };
    }

    /// Those that have chosen any but the first turtle.
    pub fn drivers(&self) -> impl ExactSizeIterator<Item = usize> {
        self.drivers.keys().copied()
    }

    pub(crate) fn member(&mut self, number: usize) -> Option<&mut Member> {
        self.index_of(number).map(|index| &mut self.members[index])
    }

    /// In a steady order, whichever is `in_hand`.
    pub(crate) fn all<'a>(&'a self, in_hand: &'a Turtle) -> impl Iterator<Item = &'a Turtle> {
        let current =
            move |it: &'a Member| if it.number == self.in_hand { in_hand } else { &it.turtle };
        self.members.iter().map(current)
    }

    fn index_of(&self, number: usize) -> Option<usize> {
        self.members.binary_search_by_key(&number, |member| member.number).ok()
    }
}
