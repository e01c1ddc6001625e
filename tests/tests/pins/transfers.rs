//! Long transfers, to QEMU's EEPROM, and the clock's driver, with its DS1338.

use std::fs;

use scute_tests::{Card, Setup, root};

use super::has_buses;

const EEPROM: [&str; 2] = ["-device", "at24c-eeprom,bus=i2c-bus.1,address=0x50,rom-size=65536"];

#[test]
fn byte_vectors_of_64_kb_go_both_ways_while_other_tasks_run() {
    if !has_buses() {
        return;
    }
    let mut pi = Setup::new().options(&EEPROM).counting_instructions().boot();
    // Two bytes of each write are the address in the EEPROM.
    pi.value(
        "(setq message (mkbytes 65535))
         (dotimes (n 65533) (putbyte message (+ n 2) (remainder n 251)))
         (i2cwrite 80 message)
         (i2cwrite 80 [255 253 22 23 24])
         (de is_whole (bytes)
           (dotimes (n 65536 t) (unless (= (getbyte bytes n) (remainder n 251)) (return nil))))",
    );
    assert_eq!(pi.value("(is_whole (i2cread 80 65536 (mkbytes 2)))"), "t");
    let forms =
        "(list (i2cread 80 2 '(0 7)) (i2cread 80 (mkbytes 2) '(0 7)) (spi 0 [1]) (spi 0 '(1)))";
    assert_eq!(pi.value(forms), "((7 8) #<bytes 7 8> #<bytes 0> (0))");
    assert_eq!(pi.value("(byteslength (spi 0 (mkbytes 65536 1)))"), "65536");

    // A task that runs in the middle of a transfer waits for the bus, and so spoils nothing.
    // QEMU's bus is so quick that it takes two transfers to use up a turn.
    let meddling = "(progn (setq buffer (mkbytes 65536) seen nil)
        (setq meddler (spawn (lambda () (sleep 1) (setq seen (getbyte buffer 1)) (i2cread 80 1 '(0 9)))))
        (yield)
        (i2cread 80 (mkbytes 65536) '(0 0))
        (i2cread 80 buffer '(0 0))
        (list seen (await meddler) (is_whole buffer)))";
    assert_eq!(pi.value(meddling), "(0 (9) t)");
    let killing = "(progn (setq reader (spawn 'i2cread 80 65536)) (sleep 1) (kill reader)
        (i2cread 80 2 '(0 7)))";
    assert_eq!(pi.value(killing), "(7 8)");
}

/// A DS1338 keeps the time in the same registers as a DS3231.
#[test]
fn the_clocks_driver_sets_the_date_at_boot() {
    if !has_buses() {
        return;
    }
    let card = Card::new();
    card.write("drivers/ds3231.lsp", fs::read(root().join("drivers/ds3231.lsp")).unwrap());
    card.write("init.lsp", r#"(load "drivers/ds3231.lsp")"#);
    let clock =
        ["-device", "ds1338,bus=i2c-bus.1,address=0x68", "-rtc", "base=2031-07-09T14:00:00"];
    let mut pi = Setup::new().card(&card).options(&clock).may_reboot().boot();
    assert_eq!(pi.value("(substring (date) 0 13)"), r#""2031-07-09 14""#);
    pi.value(r#"(close (open "stamped" 'output)) (common!-lisp)"#);
    assert_eq!(pi.value(r#"(subseq (filedate "stamped") 0 4)"#), "(2031 7 9 14)");
    let agreed = r#"(< (encode-universal-time 59 59 13 9 7 2031) (file-write-date "stamped")
        (1+ (get-universal-time)) (encode-universal-time 0 0 15 9 7 2031))"#;
    assert_eq!(pi.value(agreed), "T");
}
