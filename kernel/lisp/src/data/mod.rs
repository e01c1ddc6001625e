//! Lists, numbers, arrays, tables and names, and checking that an argument is one.

mod arguments;
pub mod array;
pub mod bookmarks;
mod common_equal;
pub mod equal;
pub mod hash_table;
pub mod hashing;
pub mod list;
pub mod number;
pub mod properties;
pub mod spelling;
pub mod task_objects;
