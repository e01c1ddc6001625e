//! Enumeration: giving a device that has just been reset an address, and finding out what it is
//! (sections 9.1.2, 9.4 and 9.6).

use crate::legacy::{
    Endpoint, Error, Hardware, MILLISECOND, PACKET_SIZE, Result, Socket, Speed, control::Request,
    dwc2::Controller, hub::Hub, keyboard::Keyboard,
};

const SET_ADDRESS: Request = Request(0x00, 5);
const GET_DESCRIPTOR: Request = Request(0x80, 6);
const SET_CONFIGURATION: Request = Request(0x00, 9);

const DEVICE: u8 = 1;
const CONFIGURATION: u8 = 2;
const INTERFACE: u8 = 4;
const ENDPOINT: u8 = 5;

const HUB_CLASS: u8 = 9;
/// A human interface device that knows the simple "boot" protocol, and is a keyboard.
const BOOT_KEYBOARD: [u8; 3] = [3, 1, 1];

/// Two pauses that the specification makes 2 ms and nothing, but that some devices need.
const SETTLE: u64 = 50 * MILLISECOND;

pub enum Device {
    Hub(Hub),
    Keyboard(Keyboard),
    /// It keeps its address, and is left unconfigured.
    Other,
}

pub async fn enumerate(
    usb: &mut Controller<impl Hardware>,
    address: u8,
    speed: Speed,
    translator: Option<Socket>,
) -> Result<Device> {
    let packet_size = if speed == Speed::High { PACKET_SIZE } else { 8 };
    let mut control = Endpoint { address: 0, number: 0, packet_size, speed, translator };
    let mut buffer = [0; 512];

    // These first eight bytes fit in the smallest packet that a device can have.
    let &[_, DEVICE, _, _, class, _, _, packet_size @ (8 | 16 | 32 | 64)] =
        usb.ask(&control, descriptor(DEVICE), &mut buffer[..8]).await?
    else {
        return Err(Error::Failed);
    };
    control.packet_size = packet_size.into();
    usb.tell(&control, (SET_ADDRESS, address.into(), 0), &[]).await?;
    control.address = address;
    usb.sleep(SETTLE).await;

    let &[_, CONFIGURATION, low, high, _, configuration, ..] =
        usb.ask(&control, descriptor(CONFIGURATION), &mut buffer[..9]).await?
    else {
        return Err(Error::Failed);
    };
    let length = usize::from(u16::from_le_bytes([low, high])).clamp(9, buffer.len());
    let descriptors = usb.ask(&control, descriptor(CONFIGURATION), &mut buffer[..length]).await?;
    let keyboard = find_keyboard(descriptors, control);
    if class != HUB_CLASS && keyboard.is_none() {
        return Ok(Device::Other);
    }

    usb.tell(&control, (SET_CONFIGURATION, configuration.into(), 0), &[]).await?;
    usb.sleep(SETTLE).await;
    Ok(match keyboard {
        Some((interface, reports)) => {
            Device::Keyboard(Keyboard::start(usb, control, interface, reports).await?)
        }
        None => Device::Hub(Hub::start(usb, control).await?),
    })
}

fn descriptor(kind: u8) -> (Request, u16, u8) {
    (GET_DESCRIPTOR, u16::from(kind) << 8, 0)
}

/// The number of the first keyboard interface, and the endpoint that sends its reports.
fn find_keyboard(mut descriptors: &[u8], control: Endpoint) -> Option<(u8, Endpoint)> {
    const INWARD: u8 = 0x80;
    const INTERRUPT: u8 = 3;

    let mut keyboard_interface = None;
    while let &[length @ 2..=u8::MAX, ..] = descriptors {
        let descriptor;
        (descriptor, descriptors) = descriptors.split_at_checked(length.into())?;
        match *descriptor {
            [_, INTERFACE, number, alternative, _, class, subclass, protocol, ..] => {
                let is_keyboard = alternative == 0 && [class, subclass, protocol] == BOOT_KEYBOARD;
                keyboard_interface = is_keyboard.then_some(number);
            }
            [_, ENDPOINT, address @ 0x81..=0x8f, kind, low, high, ..] if kind & 3 == INTERRUPT => {
                if let Some(interface) = keyboard_interface {
                    let packet_size = usize::from(u16::from_le_bytes([low, high]));
                    let packet_size = packet_size.clamp(8, PACKET_SIZE);
                    let reports = Endpoint { number: address & !INWARD, packet_size, ..control };
                    return Some((interface, reports));
                }
            }
            _ => {}
        }
    }
    None
}
