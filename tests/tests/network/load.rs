//! What a request costs, and many at once.

use std::{thread, time::Duration};

use scute_tests::{Pi, Setup, wait_until};

use crate::{Site, with_site};

const OWN_CONNECTION: [&str; 2] = ["-H", "Connection: close"];

fn serving(setup: Setup) -> (Pi, Site) {
    let (mut pi, site) = with_site(setup);
    pi.value("(de answer (request) (concat \"You asked for \" (requestpath request)))");
    pi.value("(network) (httpserver 80 'answer)");
    (pi, site)
}

/// Makes them 20 at a time, and checks every answer.
///
/// QEMU's port on the host lets only two callers wait. Twenty that came in one instant would all try
/// again in one instant, ever more seldom, so each is a curl of its own and starts in its turn.
fn ask_in_parallel(site: Site, count: usize, options: &[&str]) {
    const CALLERS: usize = 20;
    let share = count / CALLERS;
    thread::scope(|scope| {
        for first in (1..=count).step_by(share) {
            let last = first + share - 1;
            scope.spawn(move || {
                let answers = (first..=last).map(|number| format!("You asked for /{number}"));
                assert_eq!(
                    site.text(options, &format!("/[{first}-{last}]")),
                    String::from_iter(answers)
                );
            });
            thread::sleep(Duration::from_millis(10));
        }
    });
}

#[test]
fn a_small_request_costs_little() {
    const COUNT: u64 = 20;
    let (mut pi, site) = serving(Setup::new().counting_while_idling());
    ask_in_parallel(site, 20, &[]);
    let mut cost = |options: &[&str]| {
        let batches = [(); 3].map(|()| {
            let before = pi.instructions();
            site.text(options, &format!("/[1-{COUNT}]"));
            (pi.instructions() - before) / COUNT
        });
        // A busy host adds to a count, since the guest has its timers to serve meanwhile.
        batches.into_iter().min().unwrap()
    };
    let (alone, kept) = (cost(&OWN_CONNECTION), cost(&[]));
    // So these counts do not repeat, and docs/network.md gives bounds.
    assert!(alone < 150_000 && kept < 80_000, "{alone} and {kept}");
}

/// The bytes in use in the Lisp heap and in the working space, once every connection has gone.
fn memory(pi: &mut Pi) -> [i64; 2] {
    wait_until("every connection was freed", || {
        pi.value("(cdr (assoc 'connections (networkstatus)))") == "0"
    });
    // The screen keeps its old lines in the working space, so they are made the same each time.
    pi.value("(dotimes (i 6000) (terpri))");
    ["(reclaim)", "(workingspace)"].map(|form| pi.value(form).parse().unwrap())
}

/// Makes half of them on connections of their own, and keeps trying the prompt meanwhile.
fn ask_beside_the_prompt(pi: &mut Pi, site: Site, count: usize) {
    let load = thread::spawn(move || {
        ask_in_parallel(site, count / 2, &OWN_CONNECTION);
        ask_in_parallel(site, count / 2, &[]);
    });
    let mut answers = 0;
    while !load.is_finished() {
        answers += 1;
        assert_eq!(pi.value(&format!("(sleep 500) (plus {answers:03} 0)")), answers.to_string());
    }
    load.join().unwrap();
    assert!(answers > 1 && !pi.output.text().contains("+++"));
}

#[test]
#[ignore = "it takes minutes"]
fn ten_thousand_requests_are_right_and_leave_nothing_behind() {
    let (mut pi, site) = serving(Setup::new());
    // The prompt's history grows until it is full, and tables until the load has been at its height.
    pi.run(&"(sleep 000) (plus 100 0)\n(sleep 000) (plus 101 0)\n".repeat(100));
    let [before, after] = [(); 2].map(|()| {
        ask_beside_the_prompt(&mut pi, site, 10_000);
        memory(&mut pi)
    });
    println!("Heap and working space: {before:?}, then {after:?}");
    // The working space is counted in slabs of 16 KB. The least leak in each request would be more.
    assert!(after[0] - before[0] < 10_000 && after[1] - before[1] <= 32 << 10);
}
