//! QEMU's RAM starts as zeros, and a real board's as anything.

use std::{fs, ops::Range};

use scute_tests::{Board, Card, Setup, boards};
use tempfile::TempDir;

use crate::{LOAD_ADDRESS, kernel_words};

const MEGABYTE: u64 = 1 << 20;
const BLOCK: u64 = 16 * MEGABYTE;

/// Fills all RAM below `end`, but for the firmware's page and the kernel's image.
fn with_random_ram(mut setup: Setup, end: u64, folder: &TempDir) -> Setup {
    let mut random = fastrand::Rng::with_seed(end);
    let mut file_of = |range: Range<u64>| {
        let mut bytes = vec![0; (range.end - range.start) as usize];
        random.fill(&mut bytes);
        let path = folder.path().join(range.start.to_string());
        fs::write(&path, bytes).unwrap();
        path.to_str().unwrap().replace(',', ",,")
    };
    let image_end = LOAD_ADDRESS + 4 * kernel_words().len() as u64;
    let mut files =
        vec![(0x1000, file_of(0x1000..LOAD_ADDRESS)), (image_end, file_of(image_end..BLOCK))];
    let block = file_of(BLOCK..2 * BLOCK);
    files.extend((BLOCK..end).step_by(BLOCK as usize).map(|start| (start, block.clone())));
    for (address, file) in files {
        setup =
            setup.options(&["-device", &format!("loader,force-raw=on,addr={address},file={file}")]);
    }
    setup
}

#[test]
fn everything_works_in_ram_that_starts_full_of_random_bytes() {
    for board in boards() {
        // The smallest board has all of its RAM. The others give most of theirs to the GPU, which
        // spares the host, and makes the collector go round the heap.
        let (setup, end) = match board {
            Board::Pi3APlus => (Setup::new(), 512 * MEGABYTE),
            _ => (
                Setup::new().options(&["-global", "bcm2835-fb.vcram-size=0x38000000"]),
                144 * MEGABYTE,
            ),
        };
        let (card, folder) = (Card::new(), TempDir::new().unwrap());
        card.write(
            "six.lisp",
            "(defstruct p x) (defun six () (p-x (make-p :x (loop for i to 3 sum i))))",
        );
        let setup = with_random_ram(setup.board(board).card(&card), end, &folder);

        let mut pi = setup.clone().boot();
        assert_ne!(pi.value("(memory64 4096)"), "0", "RAM was not filled");
        pi.value(
            "(de tree (n) (if (zerop n) (vector n \"leaf\") (cons (tree (sub1 n)) (tree (sub1 n)))))
             (de leaves (x) (if (pairp x) (plus (leaves (car x)) (leaves (cdr x))) 1))
             (de depth (n) (if (zerop n) 0 (add1 (depth (sub1 n)))))
             (setq kept (tree 10) table (mkhash))
             (dotimes (i 500) (puthash i table (expt 3 i)))
             (dotimes (i 40) (tree 14) (mkvect 100000))
             (reclaim)",
        );
        let blank =
            "(let ((v (mkvect 200000)) (n 0)) (dotimes (i 200001 n) (when (getv v i) (setq n 1))))";
        assert_eq!(pi.value(&format!("(list (depth 50000) {blank})")), "(50000 0)");
        assert!(pi.error("(depth 'x)").contains("x"));
        assert_eq!(pi.value("(load \"six.lisp\") (six)"), "6");
        pi.wait_for_screen_text("Value: 6");
        pi.value("(pencolor 255 0 255) (draw 100) (preserve)");
        assert_eq!(pi.screen().positions_of([255, 0, 255]).len(), 101);
        drop(pi);
        card.check();

        let mut pi = setup.boot();
        let survivors = "(list (leaves kept) (quotient (gethash 499 table) (expt 3 497)) (six))";
        assert_eq!(pi.value(survivors), "(1024 9 6)");
    }
}
