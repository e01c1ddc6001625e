//! A long life on the smallest board.

use scute_tests::{Board, Card, Pi, Setup};
use std::{
    env, thread,
    time::{Duration, Instant},
};

/// By then, all that the work keeps alive has been made, and the screen's scrollback is full.
const SETTLING_ROUNDS: u64 = 600;
/// Samples follow each of the endless forms in turn, and part-filled slabs make each differ a
/// little from the last. So it is their means that are compared.
const ROUNDS_A_SAMPLE: u64 = 16;

/// Ctrl-C stops each of these in turn. None leaves anything behind that a later round checks.
const ENDLESS: [&str; 5] = [
    "(tree 14)",
    "(paint 1)",
    "(progn (de scratch (x) (list x (lambda () x))) (dotimes (i 3000) (scratch i)))",
    r#"(sum_of_file "numbers.txt")"#,
    r#"(preserve "stopped.img")"#,
];

fn round(pi: &mut Pi, n: u64, random: &mut fastrand::Rng) {
    assert_eq!(pi.value(&format!("(allocate {n})")), "(65536 400 1000003 100 0)");
    let kept: u64 = (n.saturating_sub(63)..=n).sum();
    assert_eq!(pi.value("(kept_rounds)"), kept.to_string());

    let redefine = format!("(de offset (x) (plus x {n})) (dm scale (f) `(times {n} ,(cadr f)))");
    let total = n * (0..20_000).sum::<u64>() + n * 20_000;
    assert_eq!(pi.value(&format!("{redefine} (total 20000)")), total.to_string());

    assert_eq!(pi.value(&format!("(paint {n})")), format!("({} 10 20)", n % 256));
    assert_eq!(pi.value(&format!("(use_files {n})")), (n..n + 500).sum::<u64>().to_string());

    pi.send(format!("(for_ever '{} 'inner)\n", ENDLESS[n as usize % ENDLESS.len()]));
    pi.wait_for("1234321\n");
    thread::sleep(Duration::from_millis(random.u64(..300)));
    pi.send([3]);
    pi.wait_for("+++ Error: interrupted");
    assert_eq!(pi.value("marker"), "outer");
}

/// The bytes in use in the Lisp heap and in the kernel's working space.
fn memory(pi: &mut Pi) -> [u64; 2] {
    ["(reclaim)", "(workingspace)"].map(|form| pi.value(form).parse().unwrap())
}

fn quarterly_means(samples: impl Iterator<Item = u64>) -> [u64; 4] {
    let samples: Vec<u64> = samples.collect();
    [0, 1, 2, 3].map(|index| {
        let quarter = &samples[samples.len() * index / 4..samples.len() * (index + 1) / 4];
        quarter.iter().sum::<u64>() / quarter.len() as u64
    })
}

#[test]
#[ignore = "takes 30 minutes, or as many as SCUTE_SOAK_MINUTES says"]
fn a_soak_ends_with_memory_level_and_right_answers() {
    let minutes = env::var("SCUTE_SOAK_MINUTES").map_or(30, |text| text.parse().unwrap());
    let (card, mut random) = (Card::new(), fastrand::Rng::with_seed(1));
    card.write("soak.lsp", include_str!("soak.lsp"));
    let mut pi = Setup::new().board(Board::Pi3APlus).card(&card).boot();
    pi.output.time_limit = Duration::from_secs(300);
    pi.value(r#"(load "soak.lsp") (setq marker 'outer)"#);

    let (start, mut rounds, mut samples) = (Instant::now(), 0, Vec::new());
    while samples.len() < 4 || start.elapsed() < Duration::from_mins(minutes) {
        round(&mut pi, rounds, &mut random);
        rounds += 1;
        if rounds >= SETTLING_ROUNDS && rounds.is_multiple_of(ROUNDS_A_SAMPLE) {
            samples.push(memory(&mut pi));
        }
    }
    println!("{rounds} rounds in {:.0?}; {}", start.elapsed(), pi.value("(gcstats)"));
    drop(pi);
    card.check();
    for (index, name) in ["the Lisp heap", "the working space"].into_iter().enumerate() {
        let [first, second, third, last] = quarterly_means(samples.iter().map(|it| it[index]));
        println!("{name}, by quarters: {first} {second} {third} {last} bytes");
        assert!(last < first + first / 20, "{name} leaks");
    }
}
