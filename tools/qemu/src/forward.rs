//! A network for the guest, which reaches nothing, and is reached only by chosen ports of 127.0.0.1.

use anyhow::{Context, Error, Result, ensure};
use std::{
    net::{Ipv4Addr, TcpListener, UdpSocket},
    num::NonZeroU16,
    str::FromStr,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forward {
    pub host_port: u16,
    pub guest_port: u16,
    pub is_udp: bool,
}

/// From `8080`, `8080:80` or `8080:80/udp`.
impl FromStr for Forward {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (ports, protocol) = text.split_once('/').unwrap_or((text, "tcp"));
        ensure!(["tcp", "udp"].contains(&protocol), "only /tcp or /udp may follow the ports");
        let (host, guest) = ports.split_once(':').unwrap_or((ports, ports));
        let port = |text: &str| {
            let port = text.parse().map(NonZeroU16::get);
            port.ok().context(
                "give a port from 1 to 65535, or this computer's and Scute's, as in 8080:80",
            )
        };
        Ok(Self { host_port: port(host)?, guest_port: port(guest)?, is_udp: protocol == "udp" })
    }
}

impl Forward {
    /// From whichever port of ours is free.
    pub fn to(guest_port: u16, is_udp: bool) -> Result<Self> {
        let any = Self { host_port: 0, guest_port, is_udp };
        Ok(Self { host_port: any.try_port()?, ..any })
    }

    fn try_port(&self) -> Result<u16> {
        let address = (Ipv4Addr::LOCALHOST, self.host_port);
        let bound = match self.is_udp {
            true => UdpSocket::bind(address).and_then(|socket| socket.local_addr()),
            false => TcpListener::bind(address).and_then(|socket| socket.local_addr()),
        };
        Ok(bound.with_context(|| format!("cannot listen on port {}", self.host_port))?.port())
    }

    /// With no ports there is no network. Each is tried first, since QEMU's complaint is obscure.
    pub fn qemu_options(forwards: &[Self]) -> Result<Vec<String>> {
        let mut network = String::from("user,id=net,restrict=on,ipv6=off");
        for (index, forward) in forwards.iter().enumerate() {
            let Self { host_port, guest_port, is_udp } = *forward;
            let is_same = |other: &Self| (other.host_port, other.is_udp) == (host_port, is_udp);
            ensure!(!forwards[..index].iter().any(is_same), "port {host_port} is forwarded twice");
            forward.try_port()?;
            let protocol = if is_udp { "udp" } else { "tcp" };
            network += &format!(",hostfwd={protocol}:127.0.0.1:{host_port}-:{guest_port}");
        }
        let options = ["-netdev", &network, "-device", "usb-net,netdev=net"].map(String::from);
        Ok(if forwards.is_empty() { Vec::new() } else { options.into() })
    }
}
