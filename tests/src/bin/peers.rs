//! `make bench-peers`: measures SBCL and Racket again, under Linux on the same emulated board, and
//! prints lines for `tests/bench/peers.tsv`. Given the names of programs, it measures only those.

use std::fs::{read_dir, write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use scute_tests::plugins::Meter;
use scute_tests::{Setup, root};
use tempfile::TempDir;

const SETS: [&str; 3] = ["programs", "common", "others"];
const TIME_LIMIT: Duration = Duration::from_secs(900);
/// The other cores stay idle, since the plugin adds them all together.
const LINUX_OPTIONS: &str = "console=ttyAMA0 isolcpus=1-3 mitigations=off quiet";
/// Racket's layer of Standard Lisp has no `apply` of a name.
const NOT_FOR_RACKET: [&str; 1] = ["simplify.lsp"];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    for set in SETS {
        let entries =
            read_dir(root().join("tests/bench").join(set)).expect("it is in the checkout");
        let mut programs: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        programs.sort();
        for program in programs {
            let stem = program.file_stem().unwrap_or_default();
            if wanted.is_empty() || wanted.iter().any(|name| **name == *stem) {
                println!("{set}/{}", line(&program));
            }
        }
    }
}

fn line(program: &Path) -> String {
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    let sbcl = format!(
        "/usr/bin/sbcl --dynamic-space-size 500MB --control-stack-size 32MB --noinform --non-interactive \
         --load /bench/standard-lisp.lisp --eval '(cl-user::measure \"/bench/{name}\")' 2>/dev/null"
    );
    let racket = format!(
        "/usr/bin/racket -n -l racket/base \
         -e '(require (submod (file \"/bench/standard-lisp.rkt\") measure))' \
         -- /bench/standard-lisp.rkt /bench/{name}"
    );
    let (answer, sbcl) = measure(program, &sbcl);
    let mut racket_counts = "-\t-".into();
    if name.ends_with(".lsp") && !NOT_FOR_RACKET.contains(&&*name) {
        let (other_answer, counts) = measure(program, &racket);
        assert_eq!(answer, other_answer, "the peers disagree about {name}");
        racket_counts = counts;
    }
    format!("{name}\t{answer}\t{sbcl}\t{racket_counts}")
}

/// The answer of the second `(run)`, and its thousands of instructions and cycles.
fn measure(program: &Path, command: &str) -> (String, String) {
    let folder = TempDir::with_prefix("scute-").expect("there is a folder for temporary files");
    let file = |name: &str| folder.path().join(name).to_string_lossy().into_owned();
    write(file("commands"), command).expect("the folder can be written");
    let mut make_linux = Command::new(root().join("tests/bench/peers/make-linux.sh"));
    let status = make_linux.arg(folder.path()).arg(file("commands")).arg(program).status();
    assert!(status.is_ok_and(|status| status.success()), "Linux could not be put together");

    let meter = Meter::default();
    let mut linux = Setup::new()
        .kernel(Path::new(&file("vmlinuz")))
        .options(&["-initrd", &file("initrd"), "-dtb", &file("board.dtb")])
        .options(&["-append", LINUX_OPTIONS, "-plugin", &meter.plugin()])
        // Its pauses must take real time, or it would be running again before the meter was.
        .counting_while_idling()
        .switch_on();
    linux.output.time_limit = TIME_LIMIT;
    linux.wait_for("FIRST ");
    linux.wait_for("\n");
    let cost = meter.measure(|| drop(linux.wait_for("SECOND ")));
    let counts = format!("{}\t{}", cost.instructions / 1000, cost.cycles / 1000);
    (linux.wait_for("\n").trim().into(), counts)
}
