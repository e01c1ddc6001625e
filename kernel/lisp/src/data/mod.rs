//! Lists, numbers, tables and names, and checking that an argument is one.

mod arguments;
pub mod bookmarks;
pub mod equal;
pub mod hash_table;
pub mod list;
pub mod number;
pub mod properties;
pub mod spelling;
pub mod task_objects;
