//! The second serial port. QEMU has the mini UART, and the test plays the device on its line.

use std::{
    io::{Read, Write},
    os::unix::net::UnixStream,
    time::Duration,
};

use scute_tests::{Board, Pi, Setup, can_emulate, wait_until};
use tempfile::TempDir;

struct Device(UnixStream);

impl Device {
    fn on(board: Board) -> (Pi, Self) {
        let folder = TempDir::with_prefix("scute-").unwrap();
        let socket = folder.path().join("line");
        let line = format!("socket,id=line,server=on,wait=off,path={}", socket.display());
        let options = ["-chardev", &line, "-serial", "chardev:line"];
        let mut pi = Setup::new().board(board).options(&options).switch_on();
        let stream = UnixStream::connect(socket).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        pi.wait_for_prompt();
        (pi, Self(stream))
    }

    fn say(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.write_all(bytes.as_ref()).unwrap();
    }

    #[track_caller]
    fn hears(&mut self, wanted: impl AsRef<[u8]>) {
        let mut heard = vec![0; wanted.as_ref().len()];
        self.0.read_exact(&mut heard).unwrap();
        assert_eq!(heard, wanted.as_ref());
    }
}

/// Those of pins 14 and 15.
fn functions(pi: &mut Pi) -> u32 {
    pi.value("(memory32 0x3f200004)").parse::<u32>().unwrap() >> 12 & 0o77
}

#[test]
fn a_port_is_a_stream_of_text_and_bytes_that_waits_while_tasks_run() {
    let (mut pi, mut gps) = Device::on(Board::Pi3B);
    pi.value("(setq port (openserial 14 9600))");
    assert_eq!(functions(&mut pi), 0o22);
    assert!(pi.error("(digitalwrite 15 t)").contains("belongs to a serial port"));
    pi.value(r#"(progn (wrs port) (printc "$PMTK°") (wrs nil) (writebyte 255 port) (flush port))"#);
    gps.hears(["$PMTK°\n".as_bytes(), &[255]].concat());

    // The reader is woken though the prompt's task never waits.
    pi.value("(setq lines nil)");
    pi.value("(spawn (lambda () (rds port) (setq lines (list (readline) (readline) (read)))))");
    pi.send("(progn (print (* 11 11)) (while (null lines)) (mapcar lines 'tostring))\n");
    pi.wait_for("121\n");
    gps.say("$GPGGA,1\r\ncafé\r(1 2)\r\n");
    pi.wait_for(r#"Value: ("$GPGGA,1" "café" "(1 2)")"#);
    pi.wait_for_prompt();
    wait_until("the line's end", || pi.value("(serialwaiting port)") == "2");
    pi.value("(clearserial port)");

    // More than either queue or a chunk holds, of every value.
    let bytes: Vec<u8> = (0..5000).map(|index| (index % 256) as u8).collect();
    pi.send("(let ((b (mkbytes 5000))) (readbytes b port) (writebytes b port))\n");
    gps.say(&bytes);
    gps.hears(&bytes);
    pi.wait_for("Value: 5000");

    pi.send("(progn (print (* 12 12)) (readbyte port))\n");
    pi.wait_for("144\n");
    pi.send([3]);
    pi.wait_for("+++ Error: interrupted");

    // Opening it again closes the old stream, and ends the wait of its reader.
    pi.value("(setq reader (spawn (lambda () (errorset '(readbyte port) nil nil) emsg!*)))");
    pi.value("(setq brief (openserial 14 115200 20))");
    assert!(pi.value("(await reader)").contains("it has been closed"));
    assert!(pi.error("(writebyte 1 port)").contains("it has been closed"));
    assert_eq!(pi.value("(close port) (eq (readbyte brief) !$eof!$)"), "t");
    assert_eq!(pi.value("(equal (closefiles) (list brief))"), "t");
    assert_eq!(functions(&mut pi), 0o44);
}

#[test]
fn common_lisp_uses_it_too_and_a_pi_4_has_more() {
    let is_pi_4 = can_emulate(Board::Pi4B);
    let (mut pi, mut modem) = Device::on(if is_pi_4 { Board::Pi4B } else { Board::Pi3B });
    if is_pi_4 {
        assert!(pi.error("(openserial 5)").contains("send on pins 0, 4, 8, 12 and 14"));
        assert!(pi.error("(openserial 4)").contains("the serial controller is missing"));
    }
    pi.value("(common!-lisp)");
    pi.value("(defvar *port* (openserial 14))");
    let nature = "(list (input-stream-p *port*) (output-stream-p *port*) (typep *port* 'stream)
        (listen *port*) (read-char-no-hang *port*))";
    assert_eq!(pi.value(nature), "(T T T NIL NIL)");
    pi.value(r#"(format *port* "AT~D~%" 1) (write-sequence #(1 2) *port*) (finish-output *port*)"#);
    modem.hears("AT1\n\x01\x02");
    modem.say("OK\r\nAB");
    let reply =
        "(list (read-line *port*) (peek-char nil *port*) (read-byte *port*) (read-byte *port*))";
    assert_eq!(pi.value(reply), r#"("OK" #\A 65 66)"#);
    assert_eq!(pi.value("(with-open-stream (s *port*) (princ 7 s)) (open-stream-p *port*)"), "NIL");
    modem.hears("7");
}
