//! The player, on a board whose output is a vector.

mod mixing;
mod rig;
mod tunes;
mod wav_files;
