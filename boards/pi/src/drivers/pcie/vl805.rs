//! The VL805, which is the xHCI controller at the far end of the link.

use super::{
    MILLISECOND, Result, Wiring,
    bridge::{self, DEVICE_BUS, OUTWARD_TARGET},
    registers::*,
    window::Window,
};

/// Its bus, device and function, as both the bridge and the firmware want them.
pub const PLACE: u32 = DEVICE_BUS << 20;
const XHCI_CLASS: u32 = 0x0c_0330;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// The device's number, then its maker's.
    pub identity: u32,
    /// Zero if it has none.
    pub firmware: u32,
    pub window: Window,
}

/// Leaves its registers at the start of the outward window, and RAM within its reach.
///
/// Its firmware is loaded only through the right window. `expected` should be that, but a device
/// tree can be missing or be another board's, so the other is tried too.
pub async fn start(wiring: &impl Wiring, expected: Window) -> Result<Found> {
    for window in [expected, expected.alternative()] {
        if let Ok(found) = start_with(wiring, window).await
            && found.firmware != 0
        {
            return Ok(found);
        }
    }
    // Circle and u-boot never ask for the version, so its absence is no proof of failure.
    start_with(wiring, expected).await
}

async fn start_with(wiring: &impl Wiring, window: Window) -> Result<Found> {
    bridge::start(wiring, window).await?;
    let class = await_register(wiring, CLASS_AND_REVISION).await?;
    if class >> 8 != XHCI_CLASS {
        return Err("the device on the PCIe link is no USB controller");
    }

    // Once for each reset: a second time breaks it. Linux and u-boot give it its address first, and
    // Circle after, which holds even if the firmware moves it.
    wiring.load_firmware(PLACE).await;
    wiring.sleep(MILLISECOND).await;
    let firmware = await_register(wiring, FIRMWARE_VERSION).await?;

    write(wiring, CACHE_LINE_WORDS, 64 / 4)?;
    write(wiring, ADDRESS_LOW, OUTWARD_TARGET)?;
    write(wiring, ADDRESS_HIGH, 0)?;
    // This also lets it use its interrupt pin, as Circle does. Linux has it send messages instead.
    write(wiring, COMMAND, (COMMAND::MEMORY::SET + COMMAND::BUS_MASTER::SET).value)?;
    Ok(Found { identity: read(wiring, IDENTITY)?, firmware, window })
}

/// Waits for a register to hold something. Zero if it never does.
async fn await_register(wiring: &impl Wiring, offset: usize) -> Result<u32> {
    for _ in 0..50 {
        match read(wiring, offset)? {
            0 | u32::MAX => wiring.sleep(10 * MILLISECOND).await,
            value => return Ok(value),
        }
    }
    Ok(0)
}

fn read(wiring: &impl Wiring, offset: usize) -> Result<u32> {
    choose(wiring)?;
    wiring.read(DEVICE + offset)
}

fn write(wiring: &impl Wiring, offset: usize, value: u32) -> Result<()> {
    choose(wiring)?;
    wiring.write(DEVICE + offset, value)
}

/// Done for every access, since the firmware uses the same register.
fn choose(wiring: &impl Wiring) -> Result<()> {
    if !bridge::has_link(wiring)? {
        return Err("the PCIe link went down");
    }
    wiring.write(CHOSEN_DEVICE, PLACE)
}
