//! The QEMU plugins of `tests/plugins`.

use std::env::{self, consts};
use std::io::Read;
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

/// A path, as QEMU wants it among a plugin's options.
pub fn quoted(path: &Path) -> String {
    path.to_str().expect("the path is text").replace(',', ",,")
}

/// What follows `-plugin`. Cargo puts the library beside the tests, and below the commands.
pub fn with_options(options: &str) -> String {
    let name = format!("{}scute_plugins{}", consts::DLL_PREFIX, consts::DLL_SUFFIX);
    let program = env::current_exe().expect("this program has a path");
    let places = [program.with_file_name(&name), program.with_file_name("deps").join(&name)];
    let library = places.iter().rfind(|path| path.exists()).expect("cargo has built the plugins");
    format!("{},{options}", quoted(library))
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub instructions: u64,
    pub cycles: u64,
}

/// Takes one measurement, which starts with cold caches.
pub struct Meter(TempDir);

impl Default for Meter {
    fn default() -> Meter {
        Meter(TempDir::with_prefix("scute-").expect("there is a folder for temporary files"))
    }
}

impl Meter {
    fn socket(&self) -> PathBuf {
        self.0.path().join("cycles")
    }

    pub fn plugin(&self) -> String {
        with_options(&format!("cycles={}", quoted(&self.socket())))
    }

    pub fn measure(self, work: impl FnOnce()) -> Cost {
        let mut stream = UnixStream::connect(self.socket()).expect("QEMU has the plugin");
        stream.read_exact(&mut [0]).expect("the plugin greets");
        work();
        let mut reply = String::new();
        let asked = stream.shutdown(Shutdown::Write);
        asked.and_then(|()| stream.read_to_string(&mut reply)).expect("the plugin replies");
        let mut counts = reply.split(' ').map(|count| count.parse().ok());
        let mut next = || counts.next().flatten().expect("the reply has two counts");
        Cost { instructions: next(), cycles: next() }
    }
}
