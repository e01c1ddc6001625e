//! No copy takes the place of another, of the card, or of any other input.

use crate::{Home, name_of};
use scute_tests::Card;
use std::{fs, os::unix::fs::symlink};

#[test]
fn names_that_a_card_cannot_tell_apart_are_refused_before_anything_is_written() {
    let (home, card) = (Home::new(), Card::new());
    card.write("a long name.lsp", "precious");
    let paths = "first m.lsp M.lsp a/m.lsp b/m.lsp c/m.lsp/x both/É both/é dot. ALONGN~1.LSP";
    paths.split(' ').for_each(|path| home.write(path, path));
    fs::create_dir(home.path("mounted")).unwrap();
    for (paths, reason) in [
        (&["m.lsp", "M.lsp"][..], "both m.lsp and M.lsp"),
        (&["a/m.lsp", "b/m.lsp"], "both a/m.lsp and b/m.lsp"),
        (&["a/m.lsp", "c/m.lsp"], "one file"),
        (&["both"], "one file"),
        (&["dot."], "a name has"),
    ] {
        for place in [name_of(&card), "mounted"] {
            home.refuses(&[&["put", place, "first"], paths, &["--to", "new/"]].concat(), reason);
        }
    }
    home.refuses(&["put", name_of(&card), "first", "ALONGN~1.LSP"], "name for a long name.lsp");
    assert_eq!(card.paths(), ["a long name.lsp"]);
    assert_eq!(fs::read_dir(home.path("mounted")).unwrap().count(), 0);
}

#[test]
fn what_only_looks_like_a_collision_is_copied() {
    let (home, card) = (Home::new(), Card::new());
    let paths = ["a/lib/one", "b/lib/two", "longfilename.lsp", "longfi~1.lsp"];
    paths.iter().for_each(|path| home.write(path, path));
    let twice = "./longfilename.lsp";
    home.scute(&["put", name_of(&card), "a/lib", "b/lib", paths[2], paths[3], twice]);
    card.check();
    for path in paths {
        assert_eq!(card.read_text(path.trim_start_matches(['a', 'b', '/'])), path);
    }
}

#[test]
fn two_files_of_a_card_never_become_one_here() {
    let (home, card) = (Home::new(), Card::new());
    ["first", "a/m.lsp", "b/m.lsp", "c/M.lsp"].iter().for_each(|path| card.write(path, path));
    home.refuses(&["get", name_of(&card), "first", "a/m.lsp", "b/m.lsp"], "one file");
    assert!(!home.path("first").exists());
    // Whether these differ depends on this computer's file system.
    if home.answering("", &["get", name_of(&card), "a/m.lsp", "c/M.lsp"]).status.success() {
        assert_eq!([home.read("m.lsp"), home.read("M.lsp")], [b"a/m.lsp", b"c/M.lsp"]);
    } else {
        assert!(!home.path("m.lsp").exists());
    }
}

#[test]
fn no_output_lands_on_an_input() {
    let (home, card) = (Home::new(), Card::new());
    ["m.lsp", "c.img"].iter().for_each(|path| card.write(path, "text"));
    fs::hard_link(card.path(), home.path("c.img")).unwrap();
    symlink("c.img", home.path("link")).unwrap();
    symlink(".", home.path("here")).unwrap();
    for to in ["c.img", "./c.img", "link", "here/c.img", name_of(&card)] {
        home.refuses(&["get", "c.img", "m.lsp", "--to", to], "would overwrite c.img");
    }
    home.refuses(&["get", "link", "/"], "would overwrite link");
    home.refuses(&["get", "c.img", "c.img", "--to", "new/../"], "would overwrite");
    home.refuses(&["put", "c.img", "link"], "onto itself");
    assert_eq!(Card::at(&home.path("c.img")).paths(), ["c.img", "m.lsp"]);
    assert!(!home.path("m.lsp").exists());

    home.write("boot/start.elf", "firmware");
    home.refuses(&["get", "boot", "start.elf", "--to", "here/boot"], "would overwrite");
    home.refuses(&["image", "--force", "boot/start.elf", "--firmware", "boot"], "would overwrite");
    assert_eq!(home.read("boot/start.elf"), b"firmware");
}
