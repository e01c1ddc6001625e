//! From switching on to the prompt, on every board and with any card or none.

use scute_tests::{Board, Card, Figures, Pi, Setup, Trace, boards, wait_until};
use serde_json::json;

/// The machine at its first prompt, and all that it printed before.
fn boot(setup: Setup) -> (Pi, String) {
    let mut pi = setup.switch_on();
    let output = pi.wait_for_prompt();
    (pi, output)
}

fn card_with(files: &[(&str, &str)]) -> Card {
    let card = Card::new();
    files.iter().for_each(|(name, text)| card.write(name, text));
    card
}

/// Its image has `origin` set, and starts by calling `start`.
fn card_with_image(start: &str) -> Card {
    let card = Card::new();
    let source = format!("(setq origin '(image)) (de start () {start}) (preserve 'start)");
    Setup::new().card(&card).boot().value(&source);
    card
}

#[test]
fn one_kernel_finds_its_board_its_card_and_its_screen() {
    for board in boards() {
        let card = card_with(&[("examples/snowflake.lsp", "(draw 100)")]);
        let (mut pi, banner) = boot(Setup::new().board(board).card(&card));
        let name = match board {
            Board::Pi3B => "on Raspberry Pi 3B\n",
            Board::Pi3APlus => "on Raspberry Pi 3A+\n",
            Board::Pi4B => "on Raspberry Pi 4B\n",
        };
        for wanted in [name, "(load \"examples/snowflake.lsp\")", "(stop 0)"] {
            assert!(banner.contains(wanted), "{banner}");
        }
        pi.value("(pencolor 255 0 255) (load \"examples/snowflake.lsp\")");
        assert_eq!(pi.screen().positions_of([255, 0, 255]).len(), 101);
    }
}

#[test]
fn the_uart_and_the_card_get_their_pins_as_a_real_board_needs() {
    let mut pi = Setup::new().card(&Card::new()).boot();
    let mut register = |offset: u32| -> u32 {
        pi.value(&format!("(memory32 {})", 0x3f20_0000 + offset)).parse().unwrap()
    };
    let mut function = |pin: u32| register(pin / 10 * 4) >> (pin % 10 * 3) & 7;
    assert_eq!([14, 15].map(&mut function), [4; 2]);
    assert_eq!([48, 49, 50, 51, 52, 53].map(&mut function), [7; 6]);
    // The divisors for 115200 baud, the enable bits, and both receive interrupts.
    assert_eq!([0x1024, 0x1028, 0x1030, 0x1038].map(register), [26, 3, 0x301, 0x50]);
}

#[test]
fn boot_raises_the_clock_and_blinks_the_led() {
    const LED: u64 = 1 << 29;
    let (setup, trace) = Trace::of(Setup::new().board(Board::Pi3APlus));
    let _pi = setup.options(&["-trace", "bcm2835_mbox_property"]).boot();
    let is_lit = |write| match write {
        (0x3f20_001c, LED) => Some(true),
        (0x3f20_0028, LED) => Some(false),
        _ => None,
    };
    wait_until("the LED had been lit once and blinked three times", || {
        trace.writes().into_iter().filter_map(is_lit).eq([true, false].repeat(4))
    });
    assert!(trace.text().contains("tag:0x00038002"), "no SET_CLOCK_RATE");
}

#[test]
fn the_figures_for_booting_each_board_with_a_card() {
    let mut page = Figures::of("docs/performance.md");
    for board in boards() {
        let card = Card::new();
        let mut pi = Setup::new().board(board).card(&card).counting_instructions().boot();
        let row = format!("The same with an empty card, on `{board}`");
        page.cell(&row, "Instructions", pi.instructions_when_idle());
    }
}

#[test]
fn the_figures_for_the_boot_screen_at_1080p() {
    const SHELL: [u8; 3] = [0, 175, 95];
    let monitor = ["-global", "bcm2835-fb.xres=1920", "-global", "bcm2835-fb.yres=1080"];
    let card = Card::new();
    let (mut pi, banner) = boot(Setup::new().card(&card).options(&monitor).counting_instructions());
    assert!(banner.contains("(help)") && banner.contains("(demo)"), "{banner}");
    assert!(
        banner.chars().all(|it| it == '\n' || it == ' ' || it.is_ascii_graphic()),
        "{banner:?}"
    );
    let count = pi.instructions_when_idle();
    assert!(count < 10_000_000, "{count}");
    assert!(pi.screen().positions_of(SHELL).len() > 20_000);
    Figures::of("docs/performance.md").cell(
        "The same on `raspi3b` at 1080p",
        "Instructions",
        count,
    );
}

#[test]
fn no_card_is_one_line_and_an_error_when_a_file_is_wanted() {
    for board in boards() {
        let (mut pi, banner) = boot(Setup::new().board(board));
        assert_eq!(banner.matches("card").count(), 1, "{banner}");
        assert!(!banner.contains("Error") && !banner.contains("snowflake"), "{banner}");
        assert!(pi.error("(load \"a.lsp\")").contains("there is no card"));
    }
    let (mut pi, banner) = boot(Setup::new().card(&Card::blank(64)));
    assert!(banner.contains("No files: "), "{banner}");
    assert_eq!(pi.value("(+ 1 2)"), "3");
}

#[test]
fn no_screen_is_one_line_and_an_error_when_a_picture_is_wanted() {
    // The GPU is left too little memory for a framebuffer.
    let (mut pi, banner) =
        boot(Setup::new().options(&["-global", "bcm2835-fb.vcram-size=0x200000"]));
    assert_eq!(banner.matches("there is no screen").count(), 1, "{banner}");
    assert!(pi.error("(draw 10)").contains("no screen"));
    assert!(pi.error("(open \"./wxplot\" 'pipe)").contains("no screen"));
}

#[test]
fn the_image_comes_first_then_init_then_the_start_function() {
    let card = card_with_image("(setq origin (cons 'start origin))");
    card.write("init.lsp", "(setq origin (cons 'init origin))");
    assert_eq!(Setup::new().card(&card).boot().value("origin"), "(start init image)");
}

#[test]
fn a_damaged_image_is_named_and_kept_and_boot_goes_on() {
    let card = card_with_image("nil");
    let mut image = card.read("lisp.img");
    let middle = image.len() / 2;
    image[middle] ^= 1;
    card.write("lisp.img", &image);
    card.write("init.lsp", "(setq ready 'yes)");

    let (mut pi, output) = boot(Setup::new().card(&card));
    assert!(output.contains("lisp.img") && output.contains("damaged"), "{output}");
    assert_eq!(pi.value("(list ready (boundp 'origin))"), "(yes nil)");
    drop(pi);
    assert!(card.read("lisp.img") == image);
}

#[test]
fn an_error_in_init_names_its_line_and_the_start_function_still_runs() {
    let card = card_with_image("(setq origin 'started)");
    card.write("init.lsp", "(setq a 1)\n(car 5)\n");
    let (mut pi, output) = boot(Setup::new().card(&card));
    assert!(output.contains("+++ Error: ") && output.contains("init.lsp, line 2"), "{output}");
    assert_eq!(pi.value("(list a origin)"), "(1 started)");
}

#[test]
fn control_c_goes_from_a_looping_start_function_or_init_to_the_prompt() {
    let card = card_with_image("(print 'starting) (while t)");
    for looping in ["starting\n", "initialising\n"] {
        let mut pi = Setup::new().card(&card).switch_on();
        pi.wait_for(looping);
        pi.send([3]);
        pi.wait_for_prompt();
        assert_eq!(pi.value("origin"), "(image)");
        drop(pi);
        card.write("init.lsp", "(print 'initialising) (while t)");
    }
}

#[test]
fn safe_mode_leaves_out_the_image_and_init() {
    let card = card_with_image("(stop 1)");
    card.write("init.lsp", "(stop 2)");

    // The second boot is held back until the key is in the UART, whose flags then change.
    let mut pi = Setup::new().card(&card).may_reboot().switch_on();
    pi.wait_for("Stopped with status 2");
    pi.wait_for_ending();
    pi.machine.execute("system_reset", json!({})).unwrap();
    pi.send([3]);
    let flags = json!({ "command-line": "xp /1wx 0x3f201018" });
    wait_until("the key had arrived", || {
        let reply = pi.machine.execute("human-monitor-command", flags.clone()).unwrap();
        !reply.as_str().unwrap().contains("0x00000090")
    });
    pi.machine.execute("cont", json!({})).unwrap();
    assert!(pi.wait_for_prompt().contains("Safe mode"));
    assert_eq!(pi.value("(boundp 'origin)"), "nil");
    drop(pi);

    card.write("safemode.txt", "");
    let (mut pi, output) = boot(Setup::new().card(&card));
    assert!(output.contains("safemode.txt"), "{output}");
    assert_eq!(pi.value("(boundp 'origin)"), "nil");
}
