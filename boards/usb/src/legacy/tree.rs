//! What is plugged in where, kept up to date while the keyboards are read.
//!
//! There is one cure for any trouble with a device: forget it, and all that hangs from it. The
//! next look at its socket finds it again and resets it.

use crate::legacy::{
    Error, Hardware, MILLISECOND, Result, Socket, Speed,
    device::{Device, enumerate},
    dwc2::{Controller, DEBOUNCE},
    hub::{Feature, Hub},
};

const MOST_DEVICES: usize = 24;
const SCAN_INTERVAL: u64 = 250 * MILLISECOND;
const KEY_INTERVAL: u64 = 8 * MILLISECOND;
/// A keyboard that has just reported may have more waiting.
const BUSY_KEY_INTERVAL: u64 = MILLISECOND;
const ATTEMPTS: u32 = 3;
/// Trying a broken device keeps keyboards waiting, so it is tried again only if there are none.
const RETRY_INTERVAL: u64 = 5000 * MILLISECOND;

struct Node {
    /// `None` for the controller's own port.
    socket: Option<Socket>,
    /// An error is the time at which it was given up on.
    device: core::result::Result<Device, u64>,
}

/// The device at index n has address n + 1. The first is the one on the controller's port.
struct Tree([Option<Node>; MOST_DEVICES]);

/// Goes on until the device on the controller's port is lost.
pub async fn serve(usb: &mut Controller<impl Hardware>, speed: Speed) -> Result<()> {
    let mut tree = Tree([const { None }; _]);
    tree.0[0] = Some(Node { socket: None, device: Ok(enumerate(usb, 1, speed, None).await?) });

    let mut next_scan = 0;
    while tree.0[0].is_some() && usb.root_port_is_enabled() {
        if usb.now() >= next_scan {
            tree.scan_hubs(usb).await;
            next_scan = usb.now() + SCAN_INTERVAL;
        }
        let had_report = tree.read_keyboards(usb).await;
        let keyboards = tree.keyboard_count();
        usb.hardware.set_keyboard_count(keyboards);
        let pause = match (keyboards, had_report) {
            (0, _) => SCAN_INTERVAL,
            (_, false) => KEY_INTERVAL,
            (_, true) => BUSY_KEY_INTERVAL,
        };
        usb.sleep(pause).await;
    }
    Err(Error::Failed)
}

impl Tree {
    fn keyboard_count(&self) -> usize {
        let nodes = self.0.iter().flatten();
        nodes.filter(|node| matches!(node.device, Ok(Device::Keyboard(_)))).count()
    }

    fn find(&self, is_wanted: impl Fn(Socket) -> bool) -> Option<usize> {
        let socket = |node: &Option<Node>| node.as_ref()?.socket;
        self.0.iter().position(|node| socket(node).is_some_and(&is_wanted))
    }

    fn forget(&mut self, index: usize) {
        self.0[index] = None;
        while let Some(child) = self.find(|socket| usize::from(socket.hub_address) == index + 1) {
            self.forget(child);
        }
    }

    /// Says whether any had something to report.
    async fn read_keyboards(&mut self, usb: &mut Controller<impl Hardware>) -> bool {
        let mut had_report = false;
        for index in 0..MOST_DEVICES {
            if let Some(Node { device: Ok(Device::Keyboard(keyboard)), .. }) = &mut self.0[index] {
                match keyboard.read(usb).await {
                    Ok(has_changed) => had_report |= has_changed,
                    Err(_) => self.forget(index),
                }
            }
        }
        had_report
    }

    async fn scan_hubs(&mut self, usb: &mut Controller<impl Hardware>) {
        for index in 0..MOST_DEVICES {
            let Some(Node { device: Ok(Device::Hub(hub)), .. }) = self.0[index] else { continue };
            for port in 1..=hub.ports {
                if self.scan_port(usb, &hub, port).await.is_err() {
                    self.forget(index);
                    break;
                }
            }
        }
    }

    /// An error is the hub's own.
    async fn scan_port(
        &mut self,
        usb: &mut Controller<impl Hardware>,
        hub: &Hub,
        port: u8,
    ) -> Result<()> {
        let status = hub.status(usb, port).await?;
        let has_changed = status.has(Feature::ConnectionChanged);
        if has_changed {
            hub.clear(usb, port, Feature::ConnectionChanged).await?;
        }
        // A hub cuts the power when a device draws too much.
        if !status.has(Feature::Power) {
            hub.set(usb, port, Feature::Power).await?;
        }

        if let Some(index) = self.find(|socket| socket == hub.socket(port)) {
            let is_stale = match self.0[index] {
                Some(Node { device: Err(given_up_at), .. }) => {
                    self.keyboard_count() == 0 && usb.now() >= given_up_at + RETRY_INTERVAL
                }
                _ => !status.has(Feature::Enabled),
            };
            if !has_changed && !is_stale {
                return Ok(());
            }
            self.forget(index);
        }
        if status.has(Feature::Connected) { self.attach(usb, hub, port).await } else { Ok(()) }
    }

    async fn attach(
        &mut self,
        usb: &mut Controller<impl Hardware>,
        hub: &Hub,
        port: u8,
    ) -> Result<()> {
        let Some(index) = self.0.iter().position(Option::is_none) else { return Ok(()) };
        let socket = Some(hub.socket(port));
        for _ in 0..ATTEMPTS {
            usb.sleep(DEBOUNCE).await;
            if let Ok(speed) = hub.reset(usb, port).await
                && let Ok(device) =
                    enumerate(usb, index as u8 + 1, speed, hub.translator(port, speed)).await
            {
                self.0[index] = Some(Node { socket, device: Ok(device) });
                return Ok(());
            }
        }
        self.0[index] = Some(Node { socket, device: Err(usb.now()) });
        // Left enabled, it might answer to address 0 along with the next newcomer.
        hub.clear(usb, port, Feature::Enabled).await
    }
}
