//! Programs whose data or depth is endless, or as big as memory allows.

mod dropped;
mod huge;
mod runaway;
