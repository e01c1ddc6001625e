//! What QEMU calls when it loads the library.

use std::ffi::{CStr, c_char, c_int, c_void};

use crate::qemu::Id;
use crate::{cache_check, cycle_count};

/// The first version of the interface in which registers can be read.
#[unsafe(export_name = "qemu_plugin_version")]
static VERSION: c_int = 2;

/// # Safety
///
/// `arguments` must point at `count` C strings.
#[unsafe(no_mangle)]
unsafe extern "C" fn qemu_plugin_install(
    id: Id,
    _system: *const c_void,
    count: c_int,
    arguments: *const *const c_char,
) -> c_int {
    let option = |name: &str| {
        // SAFETY: the caller vouches for each of the strings.
        let argument = |index| unsafe { CStr::from_ptr(*arguments.add(index)) }.to_str().ok();
        (0..count as usize).find_map(|index| argument(index)?.strip_prefix(name))
    };
    let loaded = option("loaded=").and_then(|address| address.parse().ok());
    match (loaded.zip(option("report=")), option("cycles=")) {
        (Some((loaded, report)), None) => cache_check::install(id, loaded, report),
        (None, Some(socket)) => cycle_count::install(id, socket),
        _ => {
            eprintln!("the plugin's options are loaded=BYTES and report=FILE, or cycles=SOCKET");
            return 1;
        }
    }
    0
}
