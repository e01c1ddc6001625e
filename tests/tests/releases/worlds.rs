//! Each stored world gives the answers that it gave under the kernel that made it.

use scute_tests::Setup;
use scute_tests::release::{Release, World};

/// It is the same at either prompt.
const COMPILER_OFF: &str = r#"(set (readstring "!*comp") nil)"#;

fn check(is_compiled: bool, image_of: impl Fn(&World) -> Vec<u8>) {
    let mut report = String::new();
    for world in Release::all().iter().flat_map(Release::worlds) {
        let (mut pi, _card) = World::boot(&image_of(&world), &Setup::new());
        if !is_compiled {
            pi.value(COMPILER_OFF);
        }
        let differences = world.differences(&mut pi);
        if !differences.is_empty() {
            report += &format!("In {}:\n{differences}", world.folder.display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

/// Restores a stored world, and has today's kernel preserve it.
fn preserved_again(world: &World) -> Vec<u8> {
    let (mut pi, card) = World::boot(&world.image(), &Setup::new());
    pi.value(r#"(preserve "again.img")"#);
    drop(pi);
    card.read("again.img")
}

#[test]
fn compiled() {
    check(true, World::image);
}

#[test]
fn evaluated() {
    check(false, World::image);
}

#[test]
#[ignore = "takes half a minute"]
fn after_preserving_again() {
    check(false, preserved_again);
}
