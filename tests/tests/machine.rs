//! The running machine: stopping it, its memory, its limits, and its last words.

use std::{io::Write, thread, time::Duration};

use scute_qemu::Hardware;
use scute_tests::{Board, Card, Ending, Machine, Pi, Setup, Transcript, boards, root, wait_until};
use serde_json::json;

const OPEN_A_FILE: &str = "(wrs (open \"log.txt\" 'output)) (print 'kept)";

#[test]
fn stopping_closes_files_and_halts() {
    let forms = [("(stop 3)", 3), ("(quit)", 0), ("(bye)", 0), ("(stop)", 0)];
    for ((form, status), board) in forms.into_iter().zip(boards().into_iter().cycle()) {
        let card = Card::new();
        let mut pi = Setup::new().board(board).card(&card).boot();
        pi.send(format!("(progn {OPEN_A_FILE} (princ 'too) {form})\n"));
        pi.wait_for(&format!("\nStopped with status {status}\n"));
        assert_eq!(pi.wait_for_ending(), Ending::Halted);
        drop(pi);
        assert_eq!(card.read_text("log.txt"), "kept\ntoo");
        card.check();
    }
}

#[test]
fn rebooting_closes_files_and_starts_afresh() {
    for board in boards() {
        let card = Card::new();
        let mut pi = Setup::new().board(board).card(&card).may_reboot().boot();
        pi.send(format!("(progn (setq old t) {OPEN_A_FILE} (reboot))\n"));
        pi.wait_for("\nScute ");
        pi.wait_for_prompt();
        assert_eq!(pi.value("(boundp 'old)"), "nil");
        drop(pi);
        assert_eq!(card.read_text("log.txt"), "kept\n");
    }
}

#[test]
fn memory_is_read_and_written_in_three_widths() {
    let mut pi = Pi::boot();
    pi.value("(memory64 4096 (- (expt 2 64) 2))");
    assert_eq!(pi.value("(list (memory 4096) (memory32 4100))"), "(254 4294967295)");
    assert_eq!(pi.value("(list (memory 4096 1) (memory32 4100 2))"), "(254 4294967295)");
    assert_eq!(pi.value("(memory64 4096 (expt 2 63))"), 0x2_ffff_ff01u64.to_string());
    assert_eq!(pi.value("(memory64 4096)"), (1u64 << 63).to_string());
    for (source, complaint) in [
        ("(memory 4096 256)", "from 0 to 255"),
        ("(memory32 4096 -1)", "from 0 to 4294967295"),
        ("(memory64 4096 (expt 2 64))", "from 0 to 18446744073709551615"),
        ("(memory32 4097)", "multiple of 4"),
        ("(memory 'x)", "expected an address"),
    ] {
        assert!(pi.error(source).contains(complaint), "{source}");
    }
}

#[test]
fn a_bad_address_is_only_a_lisp_error() {
    for board in boards() {
        let mut pi = Setup::new().board(board).boot();
        let (guard, code, unmapped, far) = (91u64 << 40, 0x80000, 0x8000_0000u64, 1u64 << 50);
        for source in [0, guard, unmapped, far].map(|address| format!("(memory {address})")) {
            assert!(pi.error(&source).contains("cannot read address"), "{source}");
        }
        assert!(pi.error(&format!("(memory32 {code} 0)")).contains("cannot write to address"));
        if board == Board::Pi3APlus {
            // This is mapped, but the bus refuses it.
            assert!(pi.error(&format!("(memory32 {})", 0x3f20_c000)).contains("cannot read"));
        }
        assert_eq!(pi.value("(+ 1 2)"), "3");
    }
}

#[test]
fn the_smallest_board_recurses_100_000_deep_and_survives_going_further() {
    let mut pi = Setup::new().board(Board::Pi3APlus).boot();
    pi.value("(setq n 'outer) (de depth (n) (if (zerop n) 0 (add1 (depth (sub1 n)))))");
    assert_eq!(pi.value("(depth 100000)"), "100000");
    pi.value(
        "(de roundabout (n) (prog (rest) (when (zerop n) (return nil))
           (let ((m (sub1 n))) (setq rest (cons n (apply 'roundabout (list m))))) (return rest)))",
    );
    assert_eq!(pi.value("(length (roundabout 100000))"), "100000");
    assert!(pi.error("(depth -1)").contains("stack overflow"));
    assert_eq!(pi.value("(list n (depth 10))"), "(outer 10)");
}

#[test]
fn a_full_heap_is_an_error_that_leaves_the_world_intact() {
    let mut pi = Setup::new().with_little_ram().boot();
    pi.value("(setq hoard 'outer) (de fill (hoard make) (while t (setq hoard (cons (eval make) hoard))))");
    for make in ["(mkvect 100000)", "(list 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)"] {
        assert!(pi.error(&format!("(fill nil '{make})")).contains("out of memory"));
        assert_eq!(pi.value("(list hoard (upbv (mkvect 500000)))"), "(outer 500000)");
    }
}

#[test]
fn a_hoard_that_fills_the_kernels_working_space_can_be_let_go() {
    let card = Card::new();
    card.write("long.txt", "word ".repeat(20_000));
    let mut pi = Setup::new().with_little_ram().card(&card).boot();
    // Each open file has a buffer there.
    pi.value(
        "(setq files nil)
         (de hoard () (setq files (cons (open \"long.txt\" 'input) files))
           (rds (car files)) (read) (rds nil))",
    );
    for greedy in ["(while t (hoard))", "(while t (errorset '(hoard) nil nil))"] {
        assert!(pi.error(greedy).contains("working space is full"));
    }
    assert_eq!(
        pi.value("(setq files nil) (reclaim) (dotimes (i 10) (hoard)) (length files)"),
        "10"
    );
}

#[test]
fn control_c_undoes_bindings_and_discards_what_was_typed_ahead() {
    for board in boards() {
        let mut pi = Setup::new().board(board).boot();
        pi.value("(setq x 'outer) (de spin (x) (print (* 11 11)) (while t))");
        pi.send("(spin 'inner)\n(setq x 'typed_ahead)\n");
        pi.wait_for("121\n");
        pi.send([3]);
        pi.wait_for("+++ Error: interrupted");
        assert_eq!(pi.value("x"), "outer");
    }
}

#[test]
fn a_quarter_megabyte_typed_during_a_computation_survives_it_and_an_error() {
    // The harness does not say when the guest has taken what was typed, so this drives the line.
    let hardware = Hardware { kernel: root().join("target/kernel8.img"), ..Hardware::default() };
    let mut machine = Machine::start(&hardware).unwrap();
    let (mut line, output) = machine.take_serial();
    let mut output = Transcript::new(output);
    let computation = "(progn (setq total 0) (print (* 11 11))
        (while (zerop (keyboards)) (reclaim) (sleep 20)) (car 5))\n";
    line.write_all(computation.as_bytes()).unwrap();
    output.wait_for("121\n");

    let form = format!("(setq total (plus total (length '({}))))\n", "1 ".repeat(1000));
    for _ in 0..(256usize << 10).div_ceil(form.len()) {
        line.write_all(form.as_bytes()).unwrap();
        wait_until("the form was taken", || rustix::io::ioctl_fionread(&line).unwrap() == 0);
    }
    assert!(!output.text().contains("Value: "));

    machine.execute("device_add", json!({ "driver": "usb-kbd", "port": "1" })).unwrap();
    output.wait_for("+++ Error: car");
    line.write_all(b"(list 'sum total)\n").unwrap();
    output.wait_for("Value: (sum ");
    assert_eq!(output.wait_for(")"), "129000");
}

#[test]
fn an_idle_prompt_runs_no_instructions() {
    for board in boards() {
        let mut pi = Setup::new().board(board).counting_instructions().boot();
        // Idle time passes at once here, so anything periodic would never let the count rest.
        wait_until("the count came to rest", || {
            let before = pi.instructions();
            thread::sleep(Duration::from_millis(200));
            pi.instructions() == before
        });
        assert_eq!(pi.value("(+ 1 2)"), "3");
    }
}

#[test]
fn a_cpu_fault_says_what_and_where_on_the_line_and_the_screen() {
    let mut pi = Pi::boot();
    // Overwrites the return addresses of the oldest calls.
    let stack_end = (91u64 << 40) + (129 << 20);
    pi.send(format!(
        "(de wreck (n) (if (zerop n) (dotimes (i 8192) (memory64 (- {stack_end} 8 (* 8 i)) 3735879680))
           (list (wreck (sub1 n)))))\n(atom (wreck 20000))\n",
    ));
    pi.wait_for("+++ Kernel fault: cannot ");
    let report = pi.wait_for("The machine has stopped.");
    assert!(report.contains("address 0x") && report.contains("\nat pc 0x"), "{report}");
    assert!(pi.screen().positions_of([0xe0; 3]).len() > 50_000, "the notice is not shown");
}

#[test]
fn a_panic_says_what_and_where_even_before_the_mmu_is_on() {
    let starved = ["-global", "bcm2835-fb.vcram-size=0x1e000000"];
    let mut pi = Setup::new().board(Board::Pi3APlus).options(&starved).switch_on();
    pi.wait_for("+++ Kernel panic: only 32 MB of RAM are left");
    assert!(pi.wait_for("The machine has stopped.").contains("at boards/pi/src/memory/map.rs:"));
}
