//! Long names, folders, renaming and deleting.

use crate::{mount, names, on_both_fats};
use scute_card::Error;

#[test]
fn names_pass_both_ways() {
    let longest = "n".repeat(255);
    let mut all =
        ["UPPER.TXT", "lower.txt", "Mixed.Lsp", "thirteen char", "a.b.c", ".dot", " lead"].to_vec();
    all.extend(["plus+comma,;=.lsp", "черепаха.lsp", "亀.lsp", "straße", "strasse", &longest]);
    all.sort();
    on_both_fats(|image, card| {
        card.make_folder("ours").unwrap();
        all.iter().for_each(|name| card.write(&format!("ours/{name}"), name.as_bytes()).unwrap());
        let paths = image.paths();
        assert!(
            paths[1..].iter().map(|path| &path["ours/".len()..]).eq(all.iter().copied()),
            "{paths:?}"
        );

        // mtools cannot grow a folder by the two clusters that the longest name may need.
        let theirs = || all.iter().filter(|&&name| name != longest);
        theirs().for_each(|name| image.write(&format!("theirs/{name}"), name));
        let card = mount(image);
        for name in theirs() {
            assert_eq!(card.read(&format!("theirs/{name}")).unwrap(), name.as_bytes());
            assert!(names(&card, "theirs").contains(&name.to_string()), "{name}");
        }
    });
}

#[test]
fn names_match_in_any_case_and_keep_their_own() {
    on_both_fats(|_, card| {
        card.make_folder("Été").unwrap();
        card.write("éTÉ/Черепаха 🐢.lsp", b"1").unwrap();
        card.write("/./ÉTÉ/../été//ЧЕРЕПАХА 🐢.LSP", b"2").unwrap();
        assert_eq!(names(&card, "été"), ["Черепаха 🐢.lsp"]);
        assert_eq!(card.read("été/черепаха 🐢.lsp").unwrap(), b"2");
        card.rename("été", "ÉTÉ").unwrap();
        assert_eq!(names(&card, ""), ["ÉTÉ"]);
    });
}

/// fsck.vfat reports two files with the same short name.
#[test]
fn similar_names_get_different_short_names() {
    on_both_fats(|image, card| {
        let path = |n| format!("many/a long name {n}.lsp");
        card.make_folder("many").unwrap();
        card.write("many/alongn~2.lsp", b"short").unwrap();
        (0..600).for_each(|n| card.write(&path(n), path(n).as_bytes()).unwrap());
        (0..600).step_by(2).for_each(|n| card.delete(&path(n)).unwrap());
        (600..700).for_each(|n| card.write(&path(n), path(n).as_bytes()).unwrap());
        assert_eq!(image.paths().len(), 402);
        assert_eq!(image.read_text(&path(599)), path(599));
        assert_eq!(image.read_text("many/alongn~2.lsp"), "short");
    });
}

#[test]
fn the_boot_rom_finds_its_files_by_their_short_names() {
    on_both_fats(|image, card| {
        card.write("bootcode.bin", b"").unwrap();
        let short = image.mtools("mshortname").arg("::bootcode.bin").output().unwrap().stdout;
        assert_eq!(short, b"::/BOOTCODE.BIN\n");
    });
}

#[test]
fn files_and_folders_move() {
    on_both_fats(|image, card| {
        card.make_folder("a/b/c").unwrap();
        card.make_folder("a/b").unwrap();
        card.make_folder("d").unwrap();
        card.write("file", b"text").unwrap();
        card.rename("file", "a/b/c/a longer name").unwrap();
        card.rename("a/b", "d/e").unwrap();
        image.check();
        card.rename("d/e/c", "c").unwrap();
        card.delete("a").unwrap();
        assert_eq!(image.paths(), ["c/", "c/a longer name", "d/", "d/e/"]);
        assert_eq!(image.read_text("c/a longer name"), "text");
    });
}

#[test]
fn mistakes_are_refused() {
    on_both_fats(|image, _| {
        ["a/b/file", "other", "locked"].iter().for_each(|path| image.write(path, "text"));
        assert!(image.mtools("mattrib").args(["+r", "::locked"]).status().unwrap().success());
        let (card, before) = (mount(image), image.paths());
        for name in ["", "/", "a?", "a\\b", "a:b", "a\nb", "dot.", "space ", &"n".repeat(256)] {
            assert_eq!(card.write(name, b""), Err(Error::BadName), "{name}");
            assert_eq!(card.rename("other", name), Err(Error::BadName), "{name}");
        }
        for (outcome, error) in [
            (card.read("missing").map(drop), Error::NotFound),
            (card.read("missing/file").map(drop), Error::NotFound),
            (card.read("a").map(drop), Error::IsFolder),
            (card.list("other").map(drop), Error::NotAFolder),
            (card.write("a", b""), Error::IsFolder),
            (card.write("missing/file", b""), Error::NoSuchFolder),
            (card.write("locked", b""), Error::ReadOnly),
            (card.delete("locked"), Error::ReadOnly),
            (card.delete("a"), Error::NotEmpty),
            (card.make_folder("other"), Error::AlreadyExists),
            (card.make_folder("new/bad?"), Error::BadName),
            (card.rename("other", "A/B/FILE"), Error::AlreadyExists),
            (card.rename("a", "a/b/a"), Error::IntoItself),
        ] {
            assert_eq!(outcome, Err(error));
        }
        assert_eq!(image.paths(), before);
    });
}
