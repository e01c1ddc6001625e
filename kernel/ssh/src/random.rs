//! Secrets, from the board's noise.
//!
//! sunset asks `getrandom` for its own, and panics if that fails in the middle of an exchange of
//! keys. So it is given ChaCha20's stream, which gets a fresh key before each connection.

use alloc::vec::Vec;

use chacha20::{ChaCha20, cipher::KeyIvInit};
use scute_hal::Random;
use sha2::{Digest, Sha256};
use spin::mutex::SpinMutex;

/// Four times the size of a secret, since raw noise may be biased.
const NOISE_WORDS: usize = 16;

/// A static, because `getrandom` passes no context. No interrupt handler uses it.
static STREAM: SpinMutex<Option<ChaCha20>> = SpinMutex::new(None);

/// `None` if there is no noise, or if it repeats itself as a generator that has stuck would.
pub fn secret(noise: &mut dyn Random) -> Option<[u8; 32]> {
    let mut words = Vec::new();
    for _ in 0..NOISE_WORDS {
        words.push(noise.next().filter(|word| !words.contains(word))?);
    }
    let bytes: Vec<u8> = words.into_iter().flat_map(u64::to_le_bytes).collect();
    Some(Sha256::digest(bytes).into())
}

pub fn renew(noise: &mut dyn Random) -> Option<()> {
    *STREAM.lock() = Some(ChaCha20::new(&secret(noise)?.into(), &Default::default()));
    Some(())
}

/// `getrandom` finds it by this name. On the desktop it asks the operating system instead.
///
/// # Safety
///
/// `start` must lead to `length` bytes that can be written.
#[cfg(target_os = "none")]
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
unsafe extern "Rust" fn __getrandom_v03_custom(
    start: *mut u8,
    length: usize,
) -> Result<(), getrandom::Error> {
    use chacha20::cipher::StreamCipher;

    // SAFETY: the caller lends these bytes, and they are given values before the slice is made.
    let bytes = unsafe {
        start.write_bytes(0, length);
        core::slice::from_raw_parts_mut(start, length)
    };
    let filled = STREAM.lock().as_mut().and_then(|stream| stream.try_apply_keystream(bytes).ok());
    filled.ok_or(getrandom::Error::UNSUPPORTED)
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Noise<I>(I);

    impl<I: Iterator<Item = u64>> Random for Noise<I> {
        fn next(&mut self) -> Option<u64> {
            self.0.next()
        }
    }

    #[test]
    fn noise_that_fails_or_repeats_makes_no_secret() {
        assert_eq!(secret(&mut Noise(0..15)), None);
        assert_eq!(secret(&mut Noise((0..15).cycle())), None);
        assert_ne!(secret(&mut Noise(0..)).unwrap(), secret(&mut Noise(1..)).unwrap());
    }
}
