//! From a name to an address: by DNS, or for a name in `.local` by multicast.

use alloc::rc::Rc;
use core::{cell::Cell, net::Ipv4Addr};

use smoltcp::{
    socket::dns::{GetQueryResultError, QueryHandle, Socket},
    wire::{DnsQueryType, IpAddress},
};

use crate::{Error, Network, Result, mdns};

/// Dropping the last copy ends the search.
#[derive(Clone)]
pub struct Lookup(Rc<Search>);

struct Search {
    network: Network,
    progress: Cell<Progress>,
}

#[derive(Clone, Copy)]
enum Progress {
    Asking(QueryHandle),
    Ended(Result<Ipv4Addr>),
}

impl Network {
    /// The name may also be an address, written out.
    pub fn look_up(&self, name: &str) -> Result<Lookup> {
        let progress = self.begin(&name.strip_suffix('.').unwrap_or(name).to_ascii_lowercase())?;
        Ok(Lookup(Rc::new(Search { network: self.clone(), progress: progress.into() })))
    }

    fn begin(&self, name: &str) -> Result<Progress> {
        let stack = &mut *self.running()?;
        let known = |address| Ok(Progress::Ended(Ok(address)));
        if let Ok(address) = name.parse() {
            return known(address);
        } else if name == "localhost" {
            return known(Ipv4Addr::LOCALHOST);
        } else if name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return Err(Error::BadAddress);
        } else if !name.split('.').all(mdns::is_label) {
            return Err(Error::BadName);
        }
        let ours = stack.settings.as_ref().ok_or(Error::NoAddress)?;
        match name.strip_suffix(".local") {
            Some(own) if own.eq_ignore_ascii_case(&stack.responder.name) => {
                return known(ours.address);
            }
            None if ours.name_servers.is_empty() => return Err(Error::NoNameServer),
            _ => {}
        }
        self.poll_within(0);
        let resolver = stack.sockets.get_mut::<Socket>(stack.resolver);
        let query = resolver.start_query(stack.interface.context(), name, DnsQueryType::A);
        query.map(Progress::Asking).map_err(|_| Error::BadName)
    }
}

impl Lookup {
    /// `None` while the search goes on.
    pub fn outcome(&self) -> Option<Result<Ipv4Addr>> {
        let query = match self.0.progress.get() {
            Progress::Asking(query) => query,
            Progress::Ended(outcome) => return Some(outcome),
        };
        let stack = &mut *self.0.network.stack();
        let outcome = match stack.sockets.get_mut::<Socket>(stack.resolver).get_query_result(query)
        {
            Err(GetQueryResultError::Pending) => return None,
            Err(GetQueryResultError::Failed) => None,
            Ok(addresses) => addresses.first().map(|&IpAddress::Ipv4(address)| address),
        };
        let outcome = outcome.ok_or(Error::UnknownName);
        self.0.progress.set(Progress::Ended(outcome));
        Some(outcome)
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        if let Progress::Asking(query) = self.progress.get() {
            let stack = &mut *self.network.stack();
            stack.sockets.get_mut::<Socket>(stack.resolver).cancel_query(query);
        }
    }
}
