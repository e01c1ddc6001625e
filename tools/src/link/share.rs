//! Lets other `scute` commands move files through one that has the port, or is running the card.
//!
//! The owner listens on a Unix socket, which is named after the port or the image, in a folder that
//! only this user can enter. A guest sends it the frames of a transfer, and gets the Pi's replies.

use super::Link;
use anyhow::{Context, Result, ensure};
use scute_card::transfer::{Frame, Word};
use std::{
    env,
    fs::{self, DirBuilder},
    io::{BufRead, BufReader, Write},
    os::unix::{
        fs::{DirBuilderExt, MetadataExt},
        net::{UnixListener, UnixStream},
    },
    path::{Path, PathBuf},
    thread,
};

/// Guests are served until this is dropped.
pub struct Offer(PathBuf);

impl Offer {
    /// Only one command at a time can have `place`, so any socket that is there is a dead one's.
    pub fn new(place: &Path, link: &Link) -> Result<Self> {
        let path = socket_for(place)?;
        let _ = fs::remove_file(&path);
        let listener = UnixListener::bind(&path)?;
        let link = link.clone();
        thread::spawn(move || listener.incoming().flatten().for_each(|it| drop(serve(&link, &it))));
        Ok(Self(path))
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

fn serve(link: &Link, mut guest: &UnixStream) -> Result<()> {
    let _transfer = link.reserve_transfer();
    let mut session = None;
    for line in BufReader::new(guest).lines().map_while(Result::ok) {
        let Some(Frame { number, word, data }) = Frame::decode(&line) else { break };
        let mut relay = || {
            if session.is_none() {
                session = Some(link.begin()?);
            }
            link.ask(scute_link::Word::Transfer(word), &data)
        };
        let (word, data) = match relay() {
            Ok(data) => (Word::Ok, data),
            Err(error) => (Word::Error, format!("{error:#}").into_bytes()),
        };
        if writeln!(guest, "{}", Frame { number, word, data }.encode()).is_err() {
            break;
        }
    }
    // A word out of turn makes the Pi abandon any file that the guest has left unfinished.
    session.map_or(Ok(()), |_| link.ask(scute_link::Word::OK, &[]).map(drop))
}

pub struct Guest(BufReader<UnixStream>);

impl Guest {
    /// `None` if no command is sharing `place`.
    pub fn of(place: &Path) -> Option<Self> {
        let socket = UnixStream::connect(socket_for(place).ok()?).ok()?;
        Some(Self(BufReader::new(socket)))
    }

    pub fn ask(&mut self, word: Word, data: &[u8]) -> Result<Vec<u8>> {
        const GONE: &str = "the scute command that had the Pi has ended";
        let request = Frame { number: 0, word, data: data.into() }.encode();
        writeln!(self.0.get_mut(), "{request}").context(GONE)?;
        let mut line = String::new();
        self.0.read_line(&mut line).context(GONE)?;
        let reply: Frame = Frame::decode(&line).context(GONE)?;
        ensure!(reply.word == Word::Ok, "{}", String::from_utf8_lossy(&reply.data));
        Ok(reply.data)
    }
}

/// The same for every name of one file.
fn socket_for(place: &Path) -> Result<PathBuf> {
    let user = rustix::process::geteuid().as_raw();
    let runtime = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from).filter(|it| it.is_dir());
    let folder = runtime.unwrap_or_else(|| "/tmp".into()).join(format!("scute-links-{user}"));
    let _ = DirBuilder::new().mode(0o700).create(&folder);
    let found = folder.symlink_metadata()?;
    let is_private = found.is_dir() && found.uid() == user && found.mode() & 0o077 == 0;
    ensure!(is_private, "{} is not this user's alone", folder.display());
    let place = place.metadata()?;
    Ok(folder.join(format!("{:x}-{:x}", place.dev(), place.ino())))
}
