//! Cards that other systems made, and cards that we make for them.

use crate::{Device, Image, mount, noise};
use scute_card::{Error, SMALLEST_CARD};
use std::{fs::File, process::Command};

/// Runs a shell script in which `$0` is the image.
fn prepare(image: &Image, script: &str) -> String {
    let script = format!("PATH=$PATH:/usr/sbin:/sbin; {script}");
    let done = Command::new("sh").args(["-ec", &script]).arg(image.path()).output().unwrap();
    assert!(done.status.success(), "{script}: {}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap()
}

fn table(lines: &str) -> String {
    format!(r#"printf '{lines}' | sfdisk -q --no-reread --no-tell-kernel --wipe never "$0""#)
}

#[test]
fn the_volume_is_found_wherever_it_is() {
    let second = table(r"start=2048,size=2048,type=83\nstart=8192,type=c");
    let gpt = table(
        r"label:gpt\nstart=2048,size=4096,type=U\nstart=8192,type=EBD0A0A2-B9E5-4433-87C0-68B6B72699C7",
    );
    let in_partition = r#"mkfs.vfat -F 32 --offset 8192 "$0" 50000"#;
    for (script, offset) in [
        (r#"mkfs.vfat -F 16 -s 16 "$0""#.to_owned(), "0"),
        (r#"mkfs.vfat -F 32 -f 1 "$0""#.to_owned(), "0"),
        (r#"mformat -F -T 131072 -i "$0""#.to_owned(), "0"),
        (format!(r#"mkfs.vfat "$0"; {second}; {in_partition}"#), "4M"),
        (format!(r#"{gpt}; mkfs.vfat --offset 2048 "$0" 2048; {in_partition}"#), "4M"),
    ] {
        let image = Image::blank(64);
        prepare(&image, &script);
        mount(&image).write("found it", b"text").unwrap();
        let read = format!(r#"MTOOLS_SKIP_CHECK=1 mtype -i "$0@@{offset}" "::found it""#);
        assert_eq!(prepare(&image, &read), "text", "{script}");
    }
}

#[test]
fn other_kinds_of_volume_are_named() {
    let refusal = |image: &Image| Device::open(image.path()).try_mount().err().unwrap();
    assert_eq!(refusal(&Image::blank(0)), Error::NoVolume);
    let image = Image::blank(64);
    assert_eq!(refusal(&image), Error::NoVolume);
    prepare(&image, r#"mkfs.vfat -F 12 "$0""#);
    assert_eq!(refusal(&image), Error::Unsupported("FAT12"));
    prepare(&image, &table("start=2048,type=7"));
    Device::open(image.path()).poke(1 << 20, b"\xeb\x76\x90EXFAT   ");
    assert_eq!(
        refusal(&image).to_string(),
        "the card is formatted as exFAT, not as FAT16 or FAT32"
    );
}

#[test]
fn what_other_systems_leave_behind_is_hidden() {
    let image = Image::new();
    ["._mine.lsp", "mine.lsp", "System Volume Information/x"]
        .iter()
        .for_each(|path| image.write(path, ""));
    assert!(image.mtools("mattrib").args(["+h", "::System*"]).status().unwrap().success());
    let hidden: Vec<_> =
        mount(&image).list("").unwrap().iter().map(|file| file.is_hidden).collect();
    assert_eq!(hidden, [true, false, true]);
}

#[test]
fn what_macos_leaves_in_a_folder_goes_with_it() {
    let image = Image::new();
    for path in ["games/._snake.lsp", "games/.DS_Store", "games/snake.lsp"] {
        image.write(path, "text");
    }
    let card = mount(&image);
    assert_eq!(card.delete("games"), Err(Error::NotEmpty));
    assert_eq!(image.paths().len(), 4);
    card.delete("games/snake.lsp").unwrap();
    card.delete("games").unwrap();
    assert!(image.paths().is_empty());
    image.check();
}

#[test]
fn formatting_fills_a_card_of_any_size() {
    for size in
        [SMALLEST_CARD, 64 << 20, 67 << 20, 1_000_000_512, 4 << 30, 31_914_983_424, 128 << 30]
    {
        let image = Image::new();
        image.write("erased", "text");
        File::options().write(true).open(image.path()).unwrap().set_len(size).unwrap();
        scute_card::format(Box::new(Device::open(image.path())), 0x1234_5678).unwrap();

        let table = prepare(&image, r#"sfdisk --dump "$0""#).replace(' ', "");
        let sectors = (size >> 20) * 2048 - 2048;
        assert!(table.ends_with(&format!("1:start=2048,size={sectors},type=c\n")), "{table}");
        let card = mount(&image);
        assert!(card.free_space().unwrap() > size / 100 * 95);
        card.write("file", &noise(100_000, 1)).unwrap();
        assert!(image.paths() == ["file"] && image.read("file") == noise(100_000, 1));
        image.check();
    }
    let small = Device::open(Image::blank(32).path());
    assert_eq!(scute_card::format(Box::new(small), 0), Err(Error::CannotFormat));
}
