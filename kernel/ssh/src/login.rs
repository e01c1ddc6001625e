//! What a caller may ask for, from proving its key to choosing what its session is for.

use alloc::string::String;

use scute_card::Card;
use sunset::{ChanFail, ChanHandle, Error, PubKey, Result, ServEvent, SignKey};

use crate::keys::Listed;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Purpose {
    Shell { has_terminal: bool },
    Subsystem(String),
}

/// What is the same for every caller.
pub struct Rules {
    pub host_key: SignKey,
    pub card: Card,
    pub subsystems: &'static [&'static str],
}

impl Rules {
    /// The file is read each time, so that a change to it counts at once.
    fn admits(&self, key: &PubKey) -> bool {
        let PubKey::Ed25519(offered) = key else { return false };
        Listed::on(&self.card).is_ok_and(|listed| listed.keys.contains(&offered.key.0))
    }
}

#[derive(Default)]
pub struct Login {
    has_proved_key: bool,
    has_terminal: bool,
    /// There is one at most, and only once a key has been proved.
    pub channel: Option<ChanHandle>,
    pub purpose: Option<Purpose>,
}

impl Login {
    pub fn answer(&mut self, event: ServEvent, rules: &Rules) -> Result<()> {
        let may_choose = self.channel.is_some() && self.purpose.is_none();
        match event {
            ServEvent::Hostkeys(request) => request.hostkeys(&[&rules.host_key]),
            ServEvent::FirstAuth(mut request) => {
                request.enable_password_auth(false)?;
                request.reject()
            }
            ServEvent::PasswordAuth(mut request) => {
                request.enable_password_auth(false)?;
                request.reject()
            }
            // This comes when a key is offered, and again when sunset has checked its signature.
            ServEvent::PubkeyAuth(mut request) => {
                request.enable_password_auth(false)?;
                if rules.admits(&request.pubkey()?) { request.allow() } else { request.reject() }
            }
            ServEvent::Authenticated => {
                self.has_proved_key = true;
                Ok(())
            }
            ServEvent::OpenSession(request) if self.has_proved_key && self.channel.is_none() => {
                self.channel = Some(request.accept()?);
                Ok(())
            }
            ServEvent::OpenSession(request) => {
                request.reject(ChanFail::SSH_OPEN_ADMINISTRATIVELY_PROHIBITED)
            }
            ServEvent::SessionPty(request) if may_choose => {
                self.has_terminal = true;
                request.succeed()
            }
            ServEvent::SessionShell(request) if may_choose => {
                self.purpose = Some(Purpose::Shell { has_terminal: self.has_terminal });
                request.succeed()
            }
            ServEvent::SessionSubsystem(request)
                if may_choose
                    && request.command().is_ok_and(|it| rules.subsystems.contains(&it)) =>
            {
                self.purpose = Some(Purpose::Subsystem(request.command()?.into()));
                request.succeed()
            }
            ServEvent::SessionPty(request) => request.fail(),
            ServEvent::SessionShell(request) => request.fail(),
            ServEvent::SessionSubsystem(request) | ServEvent::SessionExec(request) => {
                request.fail()
            }
            ServEvent::SessionEnv(request) => request.fail(),
            ServEvent::Defunct => Err(Error::SessionEOF),
            ServEvent::PollAgain => Ok(()),
        }
    }
}
