//! Where `scute image` finds the Raspberry Pi's boot files, and what it does without them.

use scute_tests::{Card, root, skip};
use std::{
    env, fs,
    os::unix::fs::symlink,
    path::{Path, PathBuf},
    process::Command,
};
use tempfile::TempDir;

const PROGRAMS: [&str; 5] = ["bootcode.bin", "start.elf", "fixup.dat", "start4.elf", "fixup4.dat"];
const CACHE: &str = "scute/firmware-1.20240424";

/// A computer with curl but no apt, whose downloads come from its own folder `server`.
struct Computer(TempDir);

impl Computer {
    fn new() -> Self {
        let computer = Self(TempDir::new().unwrap());
        for folder in ["bin", "server"] {
            fs::create_dir(computer.path(folder)).unwrap();
        }
        let path = env::var_os("PATH").unwrap();
        let curl = env::split_paths(&path).map(|bin| bin.join("curl")).find(|curl| curl.exists());
        symlink(curl.expect("curl is missing"), computer.path("bin/curl")).unwrap();
        computer
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn serve_imitations(&self) {
        for name in PROGRAMS {
            fs::write(self.path("server").join(name), format!("\x7fELF {name}")).unwrap();
        }
    }

    /// The card and the warnings, or the error.
    fn make_image(&self, options: &[&str]) -> Result<(Card, String), String> {
        let image = self.path("card.img");
        let _ = fs::remove_file(&image);
        let mut scute = Command::new(env!("CARGO_BIN_EXE_scute"));
        scute.args(["image", "card.img", "--size", "64"]).args(options).current_dir(&self.0);
        scute.env("PATH", self.path("bin")).env("XDG_CACHE_HOME", self.0.path());
        scute.env("SCUTE_FIRMWARE_URL", format!("file://{}", self.path("server").display()));
        let done = scute.output().unwrap();
        let messages = String::from_utf8(done.stderr).unwrap();
        assert_eq!(done.status.success(), image.exists(), "{messages}");
        if image.exists() { Ok((Card::at(&image), messages)) } else { Err(messages) }
    }

    fn refusal(&self, options: &[&str]) -> String {
        self.make_image(options).err().expect("an image was made")
    }
}

#[test]
fn without_firmware_there_is_no_image() {
    let refusal = Computer::new().refusal(&[]);
    for words in ["cannot start without its firmware", "apt-get", "bootcode.bin", "--firmware DIR"]
    {
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn a_folder_of_firmware_is_used_as_it_is() {
    let computer = Computer::new();
    computer.serve_imitations();
    let (card, warnings) = computer.make_image(&["--firmware", "server"]).unwrap();
    assert_eq!(card.read("start4.elf"), b"\x7fELF start4.elf");
    assert!(warnings.contains("will not start a Pi 400"), "{warnings}");
    assert!(warnings.contains("LICENCE.broadcom"), "{warnings}");
}

#[test]
fn a_folder_with_a_bad_or_missing_program_is_refused() {
    let computer = Computer::new();
    computer.serve_imitations();
    fs::write(computer.path("server/start.elf"), "<html>Not found</html>").unwrap();
    assert!(computer.refusal(&["--firmware", "server"]).contains("start.elf: it is not an ELF"));
    fs::remove_file(computer.path("server/bootcode.bin")).unwrap();
    assert!(computer.refusal(&["--firmware", "server"]).contains("bootcode.bin"));
}

/// Makes a card as a user would, so the firmware is fetched unless it is in the user's cache.
fn card_with_real_firmware(image: &Path) -> Option<Card> {
    let done = Command::new(env!("CARGO_BIN_EXE_scute")).arg("image").arg(image).output().unwrap();
    let messages = String::from_utf8_lossy(&done.stderr);
    if messages.contains("none could be fetched") {
        skip("the Raspberry Pi's firmware cannot be fetched");
        return None;
    }
    assert!(done.status.success(), "{messages}");
    Some(Card::at(image))
}

#[test]
fn real_firmware_is_fetched_checked_and_cached() {
    let computer = Computer::new();
    let Some(card) = card_with_real_firmware(&computer.path("real.img")) else { return };
    card.check();
    assert!(card.read("kernel8.img") == fs::read(root().join("target/kernel8.img")).unwrap());
    assert!(card.read_text("config.txt").contains("\nkernel_address=0x80000\n"));
    assert!(card.read_text("LICENCE.broadcom").contains("Broadcom"));
    assert!(card.has("examples/dragon.lsp") && card.has("bcm2711-rpi-400.dtb"));

    for name in card.paths().iter().filter(|path| !path.contains('/')) {
        fs::write(computer.path("server").join(name), card.read(name)).unwrap();
    }
    let fetches = || computer.make_image(&[]).unwrap().1.contains("Fetching");
    assert!(fetches() && !fetches());
    fs::write(computer.path(CACHE).join("fixup.dat"), "damaged").unwrap();
    assert!(fetches() && !fetches());

    fs::remove_dir_all(computer.path(CACHE)).unwrap();
    computer.serve_imitations();
    assert!(computer.refusal(&[]).contains("bootcode.bin: its SHA-256 is"));
}
