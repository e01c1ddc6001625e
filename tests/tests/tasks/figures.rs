//! What tasks cost, in instructions.

use scute_tests::{Board, Figures, Setup, boards};

use crate::with_steady_clock;

const PAGE: &str = "docs/tasks.md";
const COLUMN: &str = "Instructions";

#[test]
fn figures_of_switching() {
    let mut pi = with_steady_clock();
    pi.value(
        "(de turns (count) (dotimes (i count) (yield)))
         (de relay (from to count) (dotimes (i count) (send to (receive from))))
         (de by_yield (count) (let ((other (spawn 'turns count))) (turns count) (await other)))
         (de by_queue (count)
           (let!* ((there (mkqueue)) (back (mkqueue)) (other (spawn 'relay there back count)))
             (send back 'ball)
             (relay back there count)
             (await other)))
         (de short_lives (count) (dotimes (i count) (await (spawn 'list))))
         (spawn 'receive (mkqueue)) (by_yield 9) (by_queue 9) (short_lives 9)",
    );
    let switch = pi.count("(by_yield 10000)") / 20_000;
    let mut page = Figures::of(PAGE);
    page.cell("A switch, by `yield`", COLUMN, switch);
    page.cell("A `send`, a switch and a `receive`", COLUMN, pi.count("(by_queue 10000)") / 20_000);
    page.cell("`spawn` and `await`", COLUMN, pi.count("(short_lives 1000)") / 1000);
    assert!(switch < 500, "{switch}");
}

#[test]
fn figures_of_a_timer_beside_a_busy_task() {
    let mut pi = with_steady_clock();
    // The clock counts microseconds, so a delay is known to a thousand instructions.
    pi.value(
        "(fluid '(began calls delays))
         (de note () (send delays (difference (microseconds) (plus began (times 700 calls))))
                     (setq calls (add1 calls)))
         (de worst_delay (count)
           (setq delays (mkqueue) calls 1 began (microseconds))
           (let ((timer (settimer 0.7 'note)) (worst 0))
             (dotimes (i count) (setq worst (max worst (receive delays))))
             (kill timer)
             worst))
         (de spin () (while t))
         (de beside_two (count)
           (spawn 'spin) (spawn 'spin) (worst_delay 20) (prog1 (worst_delay count) (stoptasks)))",
    );
    let delay = pi.value("(beside_two 100)");
    let delay = 1000 * delay.parse::<u64>().unwrap();
    assert!(delay < 10_000, "{delay}");
}

#[test]
fn figures_of_a_thousand_tasks_on_the_smallest_board() {
    let mut pi = Setup::new().board(Board::Pi3APlus).counting_instructions().boot();
    pi.value(
        "(setq questions (mkqueue) answers (mkqueue))
         (de answer (n) (send answers (times n (receive questions))))
         (de crowd (count) (dotimes (i count) (spawn 'answer i)) (yield))
         (de total (count)
           (dotimes (i count) (send questions 2))
           (let ((sum 0)) (dotimes (i count sum) (setq sum (plus sum (receive answers))))))
         (crowd 1) (total 1)",
    );
    Figures::of(PAGE).cell("Starting 1,000 tasks", COLUMN, pi.count("(crowd 1000)"));
    assert_eq!(pi.value("(reclaim) (list (length (tasks)) (total 1000))"), "(1000 999000)");
    assert_eq!(pi.error("(crowd 3001)"), "spawn: there are 3000 tasks already");
    assert_eq!(pi.value("(stoptasks) (tasks)"), "nil");
}

#[test]
fn figures_of_idling() {
    for board in boards() {
        let mut pi = Setup::new().board(board).counting_instructions().boot();
        pi.value("(spawn 'receive (mkqueue)) (onpin 17 'both 'list)");
        // Idle time passes at once here, so anything periodic would never let the count rest.
        pi.instructions_when_idle();
        pi.value(
            "(de minutes (count)
               (let ((timer (settimer 1000 'list))) (sleep (times count 60000)) (kill timer)))
             (minutes 0)",
        );
        let before = pi.instructions_when_idle();
        pi.value("(minutes 60)");
        let each_second = (pi.instructions_when_idle() - before) / 3600;
        assert!(each_second < 10_000, "{each_second} on {board}");
        if board == Board::Pi3B {
            Figures::of(PAGE).cell(
                "A second with nothing but one call by a timer",
                COLUMN,
                each_second,
            );
        }
    }
}
