//! Accepts callers, and looks after each until it has a session.

use alloc::{
    format,
    rc::Rc,
    string::{String, ToString},
    vec::Vec,
};

use scute_card::Card;
use scute_hal::{Clock, Random};
use scute_net::{Error, Network, TcpListener};
use sunset::SignKey;

use crate::{
    connection::Connection,
    keys::{self, KEYS_FILE, Listed},
    limits::{CROWDED_LOGIN_TIME, LOGIN_BYTES, LOGIN_TIME, STRANGERS},
    login::Rules,
    random,
};

const NO_NOISE: &str = "this machine has no working generator of random numbers";

/// Dropping it stops the listening. Sessions that it has handed over carry on.
pub struct Server {
    pub fingerprint: String,
    /// The lines of [`KEYS_FILE`] that held no usable key at the start.
    pub ignored_lines: Vec<usize>,
    listener: TcpListener,
    rules: Rc<Rules>,
    /// The oldest is first.
    strangers: Vec<Stranger>,
    /// It rests for as long as it has worked, so strangers never get more than half the time.
    rests_until: u64,
    has_missed_turn: bool,
}

struct Stranger {
    connection: Connection,
    came_at: u64,
}

impl Server {
    /// A failure is a sentence for the user.
    pub fn start(
        network: &Network,
        port: u16,
        card: &Card,
        noise: &mut dyn Random,
        subsystems: &'static [&'static str],
    ) -> Result<Self, String> {
        let new_secret = random::secret(noise).ok_or(NO_NOISE)?;
        let Listed { keys, ignored_lines } = Listed::on(card)?;
        if keys.is_empty() {
            return Err(format!("the card has no {KEYS_FILE} with an ssh-ed25519 key in it"));
        }
        let listener = network.listen(port).map_err(|why| match why {
            Error::PortInUse => format!("port {port} is in use"),
            why => why.to_string(),
        })?;
        let host_key = keys::host_key(card, new_secret)?;
        let fingerprint = keys::fingerprint(&host_key);
        let rules = Rules { host_key: SignKey::Ed25519(host_key), card: card.clone(), subsystems };
        Ok(Self {
            fingerprint,
            ignored_lines,
            listener,
            rules: Rc::new(rules),
            strangers: Vec::new(),
            rests_until: 0,
            has_missed_turn: false,
        })
    }

    pub fn port(&self) -> u16 {
        self.listener.port()
    }

    /// Comes after each turn of the network. It gives the sessions that have begun.
    pub fn take_turn(&mut self, clock: &dyn Clock, noise: &mut dyn Random) -> Vec<Connection> {
        if self.strangers.is_empty() && !self.listener.is_ready() {
            return Vec::new();
        }
        let now = clock.microseconds();
        self.has_missed_turn = now < self.rests_until;
        if self.has_missed_turn {
            return Vec::new();
        }
        self.accept(now, noise);
        self.strangers.iter_mut().for_each(|stranger| stranger.connection.take_turn());
        let admitted = self.strangers.extract_if(.., |it| it.connection.purpose().is_some());
        let sessions = admitted.map(|stranger| stranger.connection).collect();
        self.strangers.retain(|Stranger { connection, came_at }| {
            connection.is_open()
                && connection.bytes_read <= LOGIN_BYTES
                && now < came_at + LOGIN_TIME
        });
        let end = clock.microseconds();
        self.rests_until = end + (end - now);
        sessions
    }

    /// When it wants a turn even if the network has no news.
    pub fn next_turn(&self) -> Option<u64> {
        let is_called = self.listener.is_ready();
        let has_work = is_called && self.strangers.len() < STRANGERS
            || self.strangers.iter().any(|it| self.has_missed_turn || it.connection.has_work());
        let patience = if is_called { CROWDED_LOGIN_TIME } else { LOGIN_TIME };
        let due = if has_work { 0 } else { self.strangers.first()?.came_at + patience };
        Some(due.max(self.rests_until))
    }

    fn accept(&mut self, now: u64, noise: &mut dyn Random) {
        if self.strangers.len() == STRANGERS {
            if !self.listener.is_ready() || now < self.strangers[0].came_at + CROWDED_LOGIN_TIME {
                return;
            }
            self.strangers.remove(0);
        }
        // If the noise has failed, the caller is dropped.
        if let Ok(Some(stream)) = self.listener.accept()
            && random::renew(noise).is_some()
        {
            let connection = Connection::new(stream, Rc::clone(&self.rules));
            self.strangers.push(Stranger { connection, came_at: now });
        }
    }
}
