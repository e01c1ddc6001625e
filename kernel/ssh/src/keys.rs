//! The two files of keys on the card. Failures are sentences for the user.

use alloc::{format, string::String, vec::Vec};

use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD, Engine};
use scute_card::Card;
use sha2::{Digest, Sha256};
use sunset::ed25519_dalek::{SigningKey, VerifyingKey};

use crate::limits::KEYS_FILE_BYTES;

/// Public keys, one to a line, as `ssh-keygen` writes them.
pub const KEYS_FILE: &str = "authorized_keys";
/// The secret's 32 bytes in base64. The web server gives out no file whose name starts with a dot.
pub const HOST_KEY_FILE: &str = ".ssh_host_key";

const KIND: &str = "ssh-ed25519";
/// What comes before a public key's bytes, in RFC 8709.
const PREFIX: &[u8] = b"\0\0\0\x0bssh-ed25519\0\0\0\x20";

#[derive(Default)]
pub struct Listed {
    pub keys: Vec<[u8; 32]>,
    /// The numbers of the lines that let nobody in, though they seem meant to.
    pub ignored_lines: Vec<usize>,
}

impl Listed {
    pub fn on(card: &Card) -> Result<Self, String> {
        Ok(Self::parse(&read(card, KEYS_FILE)?.unwrap_or_default()))
    }

    fn parse(text: &str) -> Self {
        let mut listed = Self::default();
        for (index, line) in text.trim_start_matches('\u{feff}').lines().map(str::trim).enumerate()
        {
            match public_key_in(line) {
                Some(key) => listed.keys.push(key),
                None if line.is_empty() || line.starts_with('#') => {}
                None => listed.ignored_lines.push(index + 1),
            }
        }
        listed
    }
}

/// A line that starts with options has none, since its restrictions could not be kept.
fn public_key_in(line: &str) -> Option<[u8; 32]> {
    let mut words = line.split_whitespace();
    words.next().filter(|&kind| kind == KIND)?;
    let bytes = BASE64_STANDARD.decode(words.next()?).ok()?;
    let key = VerifyingKey::try_from(bytes.strip_prefix(PREFIX)?).ok()?;
    // Anyone can sign for a weak key.
    (!key.is_weak()).then(|| key.to_bytes())
}

/// The one on the card. Only if there is none is `new_secret` written there and used.
pub fn host_key(card: &Card, new_secret: [u8; 32]) -> Result<SigningKey, String> {
    let Some(text) = read(card, HOST_KEY_FILE)? else {
        let line = BASE64_STANDARD.encode(new_secret) + "\n";
        let written = card.write(HOST_KEY_FILE, line.as_bytes());
        written.map_err(|why| format!("cannot write {HOST_KEY_FILE}: {why}"))?;
        return Ok(SigningKey::from_bytes(&new_secret));
    };
    let bytes = BASE64_STANDARD.decode(text.trim()).unwrap_or_default();
    SigningKey::try_from(&bytes[..])
        .map_err(|_| format!("{HOST_KEY_FILE} is damaged; delete it, and a new key will be made"))
}

/// As OpenSSH shows it.
pub fn fingerprint(key: &SigningKey) -> String {
    let digest = Sha256::digest([PREFIX, key.verifying_key().as_bytes()].concat());
    format!("SHA256:{}", BASE64_STANDARD_NO_PAD.encode(digest))
}

fn read(card: &Card, path: &str) -> Result<Option<String>, String> {
    let complain = |why| format!("cannot read {path}: {why}");
    match card.metadata(path).map_err(complain)? {
        None => Ok(None),
        Some(file) if file.size > KEYS_FILE_BYTES => {
            Err(format!("{path} is larger than {} KB", KEYS_FILE_BYTES >> 10))
        }
        Some(_) => Ok(Some(String::from_utf8_lossy(&card.read(path).map_err(complain)?).into())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded(key: &[u8]) -> String {
        BASE64_STANDARD.encode([PREFIX, key].concat())
    }

    #[test]
    fn only_a_plain_line_with_a_sound_key_counts() {
        let key = SigningKey::from_bytes(&[7; 32]).verifying_key().to_bytes();
        let good = encoded(&key);
        let lines = [
            format!("\u{feff}ssh-ed25519 {good} me@home\r"),
            format!("# ssh-ed25519 {good}"),
            String::new(),
            format!("from=\"10.0.0.1\" ssh-ed25519 {good}"),
            format!("ssh-rsa {good}"),
            format!("ssh-ed25519 {}", encoded(&key[1..])),
            format!("ssh-ed25519 {}", encoded(&[0; 32])),
            "ssh-ed25519".into(),
        ];
        let listed = Listed::parse(&lines.join("\n"));
        assert_eq!(listed.keys, [key]);
        assert_eq!(listed.ignored_lines, [4, 5, 6, 7, 8]);
    }

    #[test]
    fn no_damage_to_a_key_lets_that_key_in() {
        let key = SigningKey::from_bytes(&[7; 32]).verifying_key().to_bytes();
        let line = format!("ssh-ed25519 {}", encoded(&key));
        for place in 0..line.len() {
            for junk in ["", "é", "=", "\0", "\n"] {
                let damaged = [&line[..place], junk, &line[place + 1..]].concat();
                assert!(!Listed::parse(&damaged).keys.contains(&key), "{damaged}");
            }
        }
    }
}
