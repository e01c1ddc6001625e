//! Tests that this machine cannot run. `make test` ends by listing them, and in CI they fail.

use crate::{Board, root};
use std::{env, fs::File, io::Write, thread};

/// Records that the calling test, or a part of it, did not run. Any test that returns early for
/// want of something must call this.
#[track_caller]
pub fn skip(reason: &str) {
    assert!(env::var_os("SCUTE_NO_SKIPS").is_none(), "no test may be skipped here, but {reason}");
    // The test runner names each thread after its test.
    let line = format!("{}: {reason}\n", thread::current().name().unwrap_or("a test"));
    eprint!("skipped {line}");
    let list = File::options().create(true).append(true).open(root().join("target/skipped-tests"));
    list.and_then(|mut list| list.write_all(line.as_bytes())).expect("cannot record the skip");
}

/// Whether the installed QEMU has this board. If not, the test is recorded as skipped.
pub fn can_emulate(board: Board) -> bool {
    let emulated = board.is_emulated().unwrap();
    if !emulated {
        skip(&format!("this QEMU has no {board}"));
    }
    emulated
}

/// Every board that the installed QEMU has. The others are recorded as skipped.
pub fn boards() -> Vec<Board> {
    Board::ALL.into_iter().filter(|&board| can_emulate(board)).collect()
}
