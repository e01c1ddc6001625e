//! Lending the heap's owner through code that knows nothing of it.

use core::cell::Cell;
use core::ptr::NonNull;

use crate::Owner;

/// Holds a borrow for as long as one call lasts. Strands cannot upset that: to switch takes the
/// owner, so the loan is empty whenever one does.
pub struct Loan<T: Owner>(Cell<Option<NonNull<T>>>);

impl<T: Owner> Default for Loan<T> {
    fn default() -> Self {
        Loan(Cell::new(None))
    }
}

/// Sets the loan even if a panic passes through.
struct Afterwards<'a, T: Owner>(&'a Loan<T>, Option<NonNull<T>>);

impl<T: Owner> Drop for Afterwards<'_, T> {
    fn drop(&mut self) {
        self.0.0.set(self.1);
    }
}

impl<T: Owner> Loan<T> {
    pub fn lend<R>(&self, owner: &mut T, body: impl FnOnce() -> R) -> R {
        let _end = Afterwards(self, None);
        self.0.set(Some(owner.into()));
        body()
    }

    /// `None` unless this is within [`Loan::lend`], and not within another use of that loan.
    pub fn with<R>(&self, body: impl FnOnce(&mut T) -> R) -> Option<R> {
        let mut owner = self.0.take()?;
        let _return = Afterwards(self, Some(owner));
        // SAFETY: `lend` is still holding the borrow that this came from, and it has been taken out,
        // so nothing else can use it.
        Some(body(unsafe { owner.as_mut() }))
    }
}
