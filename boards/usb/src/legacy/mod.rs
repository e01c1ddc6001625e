//! USB keyboards on the DWC2 controller. Section numbers are those of the USB 2.0 specification.
//!
//! From the wire upwards: `dwc2` moves one packet, `control` makes requests out of packets,
//! `hub` and `device` bring a device to life, `tree` knows what is plugged in where, and
//! `keyboard` turns reports into the bytes that a terminal would send.
//!
//! All of it is one future, [`run`], which never waits busily and never allocates. A board polls
//! it from an interrupt handler, so keys arrive while Lisp computes, and a device that misbehaves
//! holds up nothing else. It reaches the machine only through [`Hardware`], so the same code runs
//! against a model on the desktop.

mod control;
mod device;
mod dwc2;
mod hub;
mod keyboard;
mod tree;

use scute_hal::Layout;

use dwc2::Controller;

/// The largest packet that a control or keyboard endpoint can have.
pub const PACKET_SIZE: usize = 64;

const MILLISECOND: u64 = 1000;

pub trait Hardware {
    /// Reads the controller's register at `offset`.
    fn read(&mut self, offset: usize) -> u32;

    fn write(&mut self, offset: usize, value: u32);

    /// Fills the buffer that the controller moves packets through, and returns its bus address.
    fn store_packet(&mut self, packet: &[u8]) -> u32;

    /// Copies the start of that buffer.
    fn load_packet(&mut self, packet: &mut [u8]);

    fn microseconds(&mut self) -> u64;

    /// Asks for the future to be polled at this time. It must also be polled whenever the
    /// controller interrupts.
    fn set_alarm(&mut self, microseconds: u64);

    fn layout(&self) -> Layout;

    /// Delivers what one key sends.
    fn type_bytes(&mut self, bytes: &[u8]);

    fn set_keyboard_count(&mut self, count: usize);
}

/// Serves keyboards for ever. The controller must have power.
pub async fn run(hardware: impl Hardware) {
    let mut usb = Controller::new(hardware);
    loop {
        // Whatever ends a round, an unplugged cable or a stuck controller, a reset cures.
        let _ = serve_one_connection(&mut usb).await;
        usb.hardware.set_keyboard_count(0);
        usb.sleep(250 * MILLISECOND).await;
    }
}

async fn serve_one_connection(usb: &mut Controller<impl Hardware>) -> Result<()> {
    usb.start().await?;
    usb.await_connection().await;
    let speed = usb.reset_root_port().await?;
    tree::serve(usb, speed).await
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Error {
    /// The device answered with a stall.
    Refused,
    /// There was no answer in time, or none that made sense.
    Failed,
}

type Result<T> = core::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Speed {
    Low,
    Full,
    High,
}

/// One port of one hub. Ports count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Socket {
    hub_address: u8,
    port: u8,
}

/// All that the controller must know to reach an endpoint. Number 0 takes control requests.
#[derive(Clone, Copy)]
struct Endpoint {
    address: u8,
    number: u8,
    packet_size: usize,
    speed: Speed,
    /// For a slow device on a high-speed bus, where a hub changes speed on its behalf.
    translator: Option<Socket>,
}
