//! Programs whose data is endless, or as big as the heap allows.

mod dropped;
mod huge;
