//! Every built-in function of the real kernel, and each macro that the first release lacked, given
//! every wrong type, count and extreme value, evaluated and compiled. Circular data and the special
//! forms have their turn on the desktop, in `abuse.rs` of `kernel/lisp` and of `kernel/shell`.
//!
//! `SCUTE_SWEEP="kill tileat"` makes the whole sweep try only those names.

use std::{env, fs, thread};

use scute_tests::{Card, Setup, Ssh, root};
use tempfile::TempDir;

/// The first two take no arguments, and end the session. The last forgets the sweep itself, so it
/// has its turn on the desktop. `arguments.lsp` also skips some calls of a few others.
const LEFT_OUT: &str = "reboot common!-lisp restart!-csl";
/// These need not give the same answer twice.
const UNSTEADY: &str = "time microseconds gctime gcpause gccycles gcstats reclaim workingspace
    random oblist disassemble date getdate filedate freespace spawn hatch selftest sshserver
    networkstatus localport tcplisten udpopen memory memory32 memory64 frames locals";
/// These are in every sample, and must refuse many of the calls.
const CHOOSY: &str = "car mapcar puthash fillpolygon renamefile digitalwrite send";
/// These are swept at the debugger's prompt.
const FOR_THE_DEBUGGER: &str = "frames frame locals";
/// The first five leave the debugger, whatever they are given, so they are called outside it. The
/// next is only for the inside of `repeat`. QEMU has no device for the last two.
const ALWAYS_FAILING: &str =
    "continue abort giveback retry stepover repcount onewirewrite onewireread";

/// One sample of silence.
const WAV: &[u8] = b"RIFF\x26\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x80\x3e\0\0\x02\0\x10\0data\x02\0\0\0\0\0";

fn is_among(name: &str, names: &str) -> bool {
    names.split_whitespace().any(|other| other == name)
}

/// The kind of each name of Standard Lisp's that the first release had.
fn released_kind(name: &str) -> Option<String> {
    let names = fs::read_to_string(root().join("tests/releases/0.1.0/names.tsv")).unwrap();
    names.lines().find_map(|line| match line.split('\t').collect::<Vec<_>>()[..] {
        ["standard", kind, other, ..] if other.replace('!', "") == name.replace('!', "") => {
            Some(kind.into())
        }
        _ => None,
    })
}

fn names() -> Vec<String> {
    let reference = fs::read_to_string(root().join("docs/reference.md")).unwrap();
    let entries = reference.split("\n- `(").skip(1);
    let names = entries.filter_map(|entry| entry.split([' ', ')']).next());
    let names = names.filter(|name| released_kind(name).is_none_or(|kind| kind == "function"));
    names.filter(|name| !is_among(name, LEFT_OUT)).map(String::from).collect()
}

/// A line for each call: the name, the arguments, and the value or the error.
fn log(names: &[String], compiles: bool, longest_with_objects: usize) -> String {
    let folder = TempDir::new().unwrap();
    let ssh = Ssh::in_folder(folder.path());
    let card = Card::new();
    card.write("arguments.lsp", include_str!("arguments.lsp"));
    card.write("values.lsp", include_str!("values.lsp"));
    card.write("authorized_keys", ssh.public_key("owner"));
    card.write("x.wav", WAV);
    let mut pi = Setup::new().card(&card).forwarding(&[ssh.forward]).boot();
    pi.output.time_limit *= 3;
    let switch = if compiles { "t" } else { "nil" };
    for name in names {
        // Nothing is typed ahead, since the built-ins that read keys or the serial line would take it.
        let mut type_form = |form: &str, answer| {
            pi.send(format!("{form}\n"));
            pi.wait_for(answer);
        };
        type_form("(restart!-csl nil)", "> ");
        let loading = "(load 'values!.lsp) (load 'arguments!.lsp)";
        type_form(&format!("(progn (setq !*comp {switch}) {loading} 'ready)"), "Value: ready\n");
        let needs_debugger = is_among(name, FOR_THE_DEBUGGER);
        if needs_debugger {
            type_form("(progn (de stopped (x) (break) x) (stopped 1))", "1> ");
        }
        type_form(&format!("(sweep '{name} {longest_with_objects})"), "Value: unharmed\n");
        if needs_debugger {
            type_form("(continue)", "Value: 1\n");
        }
        pi.wait_for_prompt();
    }
    drop(pi);
    card.check();
    card.read_text("log")
}

#[test]
#[ignore = "takes minutes"]
fn no_arguments_do_harm_and_compiled_calls_do_what_evaluated_ones_do() {
    match env::var("SCUTE_SWEEP") {
        Ok(wanted) => sweep(3, |_, name| is_among(name, &wanted)),
        Err(_) => sweep(3, |_, _| true),
    }
}

#[test]
fn so_it_is_for_every_tenth_function() {
    sweep(1, |number, name| number % 10 == 0 || is_among(name, CHOOSY));
}

fn sweep(longest_with_objects: usize, is_wanted: impl Fn(usize, &str) -> bool) {
    let names = names().into_iter().enumerate().filter(|(number, name)| is_wanted(*number, name));
    let names: &Vec<String> = &names.map(|(_, name)| name).collect();
    let [evaluated, compiled] = thread::scope(|scope| {
        [false, true]
            .map(|compiles| scope.spawn(move || log(names, compiles, longest_with_objects)))
            .map(|it| it.join().unwrap())
    });
    let mut faults = differences(&evaluated, &compiled);
    for name in names {
        let start = format!("{name}: ");
        let calls = || compiled.lines().filter(|line| line.starts_with(&start));
        let count = |outcome: &str| calls().filter(|line| line.contains(outcome)).count();
        if is_among(name, CHOOSY) && count(" (fails ") <= 20 {
            faults.push(format!("{name} takes too much"));
        }
        let must_work = released_kind(name).is_none() && !is_among(name, ALWAYS_FAILING);
        if must_work && count(" (gives ") + count(" (waits ") == 0 {
            faults.push(format!("{name} needs a fitting call in values.lsp: {:?}", calls().next()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{} calls of {} built-ins agree", compiled.lines().count(), names.len());
}

fn is_alike(evaluated: &str, compiled: &str) -> bool {
    let [(call, one), (other_call, other)] =
        [evaluated, compiled].map(|line| line.split_once(" => ").unwrap());
    // The host's speed decides whether a wait ends before its task is killed, or within the few
    // milliseconds that it was given. It also decides what a task is doing when it is printed, and how
    // many connections have had tasks before it.
    let is_cut_short =
        |outcome: &str| outcome == "(waits )" || outcome.ends_with("the time ran out)");
    let shows_task = call.contains("task") || call.contains("held_lock") || one.contains("#<task");
    let is_same = match shows_task {
        true => one.split(' ').next() == other.split(' ').next(),
        false => one == other,
    };
    call == other_call && (is_same || is_cut_short(one) || is_cut_short(other))
}

/// The first few for each name.
fn differences(evaluated: &str, compiled: &str) -> Vec<String> {
    assert_eq!(evaluated.lines().count(), compiled.lines().count());
    let name_in = |line: &str| line.split(':').next().unwrap().to_owned();
    let pairs = evaluated.lines().zip(compiled.lines());
    let pairs: Vec<_> =
        pairs.filter(|(a, b)| !is_alike(a, b) && !is_among(&name_in(a), UNSTEADY)).collect();
    let of_each_name = pairs.chunk_by(|one, next| name_in(one.0) == name_in(next.0));
    let first_few = of_each_name.flat_map(|pairs| pairs.iter().take(3));
    first_few.map(|(a, b)| format!("evaluated, {a}\ncompiled,  {b}")).collect()
}
