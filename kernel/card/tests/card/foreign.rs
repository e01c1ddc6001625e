//! Cards that other systems made, and cards that we make for them.

use crate::{Device, Image, mount, noise};
use scute_card::{Error, SMALLEST_CARD};
use std::{fs::File, process::Command};

/// Runs a shell script in which `$0` is the image.
fn shell(image: &Image, script: &str) -> String {
    let script = format!("PATH=$PATH:/usr/sbin:/sbin; {script}");
    let done = Command::new("sh").args(["-ec", &script]).arg(image.path()).output().unwrap();
    assert!(done.status.success(), "{script}: {}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn the_volume_is_found_wherever_it_is() {
    const AFTER_LINUX: &str = "start=2048,size=2048,type=83\nstart=8192,type=c";
    const AFTER_EFI: &str = "label:gpt\nstart=2048,size=4096,type=U\n\
                             start=8192,type=EBD0A0A2-B9E5-4433-87C0-68B6B72699C7";
    let unpartitioned = |options| Image::blank(64).make_volume(0..64, options);
    let by_mtools = unpartitioned(&[]);
    shell(&by_mtools, r#"mformat -F -T 131072 -i "$0""#);
    let images = [
        by_mtools,
        unpartitioned(&["-F", "16", "-s", "16"]),
        unpartitioned(&["-F", "32", "-f", "1"]),
        // The remains of the earlier volume are still in sector 0.
        unpartitioned(&[]).partition(AFTER_LINUX).make_volume(4..60, &["-F", "32"]),
        Image::blank(64)
            .partition(AFTER_EFI)
            .make_volume(1..3, &[])
            .make_volume(4..60, &["-F", "32"]),
    ];
    for (number, image) in images.iter().enumerate() {
        mount(image).write("found it", b"text").unwrap();
        assert_eq!(image.read_text("found it"), "text", "image {number}");
    }
}

#[test]
fn other_kinds_of_volume_are_named() {
    let refusal = |image: Image| Device::open(image.path()).try_mount().err().unwrap();
    assert_eq!(refusal(Image::blank(0)), Error::NoVolume);
    assert_eq!(refusal(Image::blank(64)), Error::NoVolume);
    let fat12 = || Image::blank(64).make_volume(0..64, &["-F", "12"]);
    assert_eq!(refusal(fat12()), Error::Unsupported("FAT12"));
    let exfat = fat12().partition("start=2048,type=7").make_volume(1..64, &[]).disguise_as_exfat();
    assert_eq!(refusal(exfat).to_string(), "the card is formatted as exFAT, not as FAT16 or FAT32");
}

#[test]
fn what_other_systems_leave_behind_is_hidden() {
    let image = Image::new();
    ["._mine.lsp", "mine.lsp", "System Volume Information/x"]
        .iter()
        .for_each(|path| image.write(path, ""));
    image.mark("System Volume Information", "+h");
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
    for size in [
        SMALLEST_CARD,
        64 << 20,
        67 << 20,
        512 << 20,
        1_000_000_512,
        4 << 30,
        31_914_983_424,
        128 << 30,
    ] {
        let image = Image::new();
        image.write("erased", "text");
        File::options().write(true).open(image.path()).unwrap().set_len(size).unwrap();
        scute_card::format(Box::new(Device::open(image.path())), 0x1234_5678).unwrap();

        let table = shell(&image, r#"sfdisk --dump "$0""#).replace(' ', "");
        let sectors = (size >> 20) * 2048 - 2048;
        assert!(table.ends_with(&format!("1:start=2048,size={sectors},type=c\n")), "{table}");
        let boot = Device::open(image.path()).peek(2048 * 512, 512);
        let field = |at: usize, length| {
            boot[at..at + length].iter().rfold(0, |n, &b| n << 8 | u64::from(b))
        };
        let first_cluster = 2048 + field(14, 2) + 2 * field(36, 4);
        assert_eq!((first_cluster % field(13, 1), field(32, 4)), (0, sectors), "{size} bytes");
        let card = mount(&image);
        assert!(card.free_space().unwrap() > size / 100 * 95);
        card.write("file", &noise(100_000, 1)).unwrap();
        assert!(image.paths() == ["file"] && image.read("file") == noise(100_000, 1));
        image.check();
    }
    let small = Device::open(Image::blank(32).path());
    assert_eq!(scute_card::format(Box::new(small), 0), Err(Error::CannotFormat));
}
