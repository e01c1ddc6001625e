//! Compiled code must have had its cache maintenance. The plugin in `tests/plugins` watches.

use std::fs;

use scute_tests::{Board, Setup, can_emulate, plugins, wait_until};
use serde_json::json;
use tempfile::TempDir;

use crate::{LOAD_ADDRESS, kernel_words};

const NOP: u32 = 0xd503_201f;

/// Functions of many sizes, each compiled, run, and left for the collector.
const CHURN: &str = "(de churn (rounds)
  (let ((sum 0) (body 'i))
    (dotimes (n rounds sum)
      (setq body (if (zerop (remainder n 7)) 'i (list 'plus body (list 'times 'i n))))
      (eval (list 'de 'work '(k) (list 'let '((s 0)) (list 'dotimes '(i k s) (list 'setq 's body)))))
      (setq sum (plus sum (eval '(work 2))))
      (when (zerop (remainder n 5)) (reclaim)))))";

struct Report {
    checked: u64,
    reused: u64,
    complaints: Vec<String>,
}

/// Runs `source` on a copy of the kernel that has had each of its words put through `patch`.
fn check(patch: impl Fn(u32) -> u32, source: &str, value: &str) -> Report {
    let folder = TempDir::new().unwrap();
    let (kernel, report) = (folder.path().join("kernel8.img"), folder.path().join("report"));
    let image: Vec<u8> = kernel_words().into_iter().map(patch).flat_map(u32::to_le_bytes).collect();
    fs::write(&kernel, &image).unwrap();

    let loaded = LOAD_ADDRESS + image.len() as u64;
    let option =
        plugins::with_options(&format!("loaded={loaded},report={}", plugins::quoted(&report)));
    let mut pi = Setup::new().kernel(&kernel).options(&["-plugin", &option]).boot();
    assert_eq!(pi.value(source), value);
    // QEMU may be gone before it has answered.
    let _ = pi.machine.execute("quit", json!({}));

    let text = || fs::read_to_string(&report).unwrap_or_default();
    wait_until("the plugin had reported", || text().ends_with("end\n"));
    let text = text();
    let count = |name| text.lines().find_map(|line| line.strip_prefix(name)?.parse().ok()).unwrap();
    let complaints = text.lines().filter(|line| line.contains("ran without")).map(String::from);
    Report {
        checked: count("checked "),
        reused: count("reused "),
        complaints: complaints.collect(),
    }
}

/// A QEMU that has the Pi 4 lets a plugin read registers.
fn can_check() -> bool {
    can_emulate(Board::Pi4B)
}

#[test]
fn all_compiled_code_is_published_before_it_runs_even_in_reused_memory() {
    if !can_check() {
        return;
    }
    let value_of_work = |n: u64| 1 + (n / 7 * 7 + 1..=n).sum::<u64>();
    let churned: u64 = (0..60).map(value_of_work).sum();
    let source = format!(
        "{CHURN}
         (de fib (n) (if (lessp n 2) n (plus (fib (difference n 1)) (fib (difference n 2)))))
         (de adder (n) (lambda (x) (plus x n)))
         (de tries () (list (fib 10) (funcall (adder 1.5) 2) (errorset '(fib 'x) nil nil)))
         (setq before (tries))
         (de adder (n) (lambda (x) (times x n)))
         (setq churned (churn 60) after (tries))
         (list churned (car before) (cadr before) (cadr after))"
    );
    let report = check(|word| word, &source, &format!("({churned} 55 3.5 3.0)"));
    assert_eq!(report.complaints, [""; 0]);
    println!("{} instructions checked, {} in reused memory", report.checked, report.reused);
    assert!(report.checked > 1000 && report.reused > 300, "too little was tried");
}

#[test]
fn the_check_fails_without_any_one_kind_of_maintenance() {
    if !can_check() {
        return;
    }
    const ANY_REGISTER: u32 = !0x1f;
    for (name, mask, instruction) in [
        ("dc cvau", ANY_REGISTER, 0xd50b_7b20),
        ("dsb after dc cvau", !0xf00, 0xd503_309f),
        ("ic ivau", ANY_REGISTER, 0xd50b_7520),
        ("isb", !0, 0xd503_3fdf),
    ] {
        let patch = |word| if word & mask == instruction { NOP } else { word };
        let report = check(patch, "(let ((s 0)) (dotimes (i 5 s) (setq s (plus s i))))", "10");
        let first = report.complaints.first();
        assert!(first.is_some_and(|it| it.ends_with(&format!("without {name}"))), "{first:?}");
    }
}
