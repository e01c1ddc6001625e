//! The BCM2711's PCIe bridge, from reset to a link through which both sides reach each other.
//!
//! The order matters. In reset, only `RESETS` answers, and asking a device for anything while the
//! link is down is a bus error.

use tock_registers::{RegisterLongName, fields::FieldValue};

use super::{MILLISECOND, Result, Wiring, registers::*, window::Window};

/// The outward window, through which the CPU reaches a device's registers.
pub const OUTWARD_START: u64 = 0x6_0000_0000;
const OUTWARD_SIZE: u64 = 64 << 20;
/// Where that is on the bus.
pub const OUTWARD_TARGET: u32 = 0xf800_0000;
/// The one device is number 0 on this bus.
pub const DEVICE_BUS: u32 = 1;

/// Resets the bridge and the device, and leaves the device ready to be configured.
pub async fn start(wiring: &impl Wiring, window: Window) -> Result<()> {
    // Each of these pauses must be of 100 µs or more.
    change(wiring, RESETS, RESETS::BRIDGE::SET + RESETS::DEVICE::SET)?;
    wiring.sleep(MILLISECOND).await;
    change(wiring, RESETS, RESETS::BRIDGE::CLEAR)?;
    wiring.sleep(MILLISECOND).await;
    change(wiring, POWER, POWER::SERDES_OFF::CLEAR)?;
    wiring.sleep(MILLISECOND).await;

    open_inward(wiring, window)?;
    open_outward(wiring)?;
    // These are the bridge's own. The device's interrupt does not pass through them.
    wiring.write(CLEAR_INTERRUPTS, u32::MAX)?;
    wiring.write(MASK_INTERRUPTS, u32::MAX)?;
    change(wiring, CLASS, CLASS::CODE::Bridge)?;
    // Circle and Linux let the device stop the link's clock to save power. u-boot's way is safer.
    change(wiring, LINK_OFFER, LINK_OFFER::POWER_SAVING::Never)?;

    change(wiring, RESETS, RESETS::DEVICE::CLEAR)?;
    await_link(wiring).await?;
    pass_requests_on(wiring)
}

pub fn has_link(wiring: &impl Wiring) -> Result<bool> {
    let up = STATUS::WIRES_UP::SET + STATUS::LINK_UP::SET + STATUS::IS_ROOT::SET;
    Ok(up.matches_all(wiring.read(STATUS)?))
}

/// A device in reset neither interrupts nor touches RAM.
pub fn hold_device_in_reset(wiring: &impl Wiring) -> Result<()> {
    change(wiring, RESETS, RESETS::DEVICE::SET)
}

fn open_inward(wiring: &impl Wiring, window: Window) -> Result<()> {
    let control = CONTROL::REACH_RAM::SET
        + CONTROL::ALL_ONES_IF_NO_ANSWER::SET
        + CONTROL::BURST::Bytes128
        + CONTROL::RAM_SIZE.val(window.size_code());
    change(wiring, CONTROL, control)?;
    wiring.write(INWARD_LOW, INWARD::SIZE.val(window.size_code()).modify(window.start as u32))?;
    wiring.write(INWARD_HIGH, (window.start >> 32) as u32)?;
    change(wiring, INWARD_TO_REGISTERS, INWARD::SIZE::Closed)?;
    change(wiring, INWARD_SPARE, INWARD::SIZE::Closed)?;
    change(wiring, BYTE_ORDER, BYTE_ORDER::INWARD::LittleEndian)
}

fn open_outward(wiring: &impl Wiring) -> Result<()> {
    let first = OUTWARD_START;
    let last = first + OUTWARD_SIZE - 1;
    wiring.write(OUTWARD_TARGET_LOW, OUTWARD_TARGET)?;
    wiring.write(OUTWARD_TARGET_HIGH, 0)?;
    let megabytes = OUTWARD::FIRST_MEGABYTE.val(first as u32 >> 20)
        + OUTWARD::LAST_MEGABYTE.val(last as u32 >> 20);
    change(wiring, OUTWARD, megabytes)?;
    change(wiring, OUTWARD_FIRST_HIGH, OUTWARD_HIGH::BITS.val((first >> 32) as u32))?;
    change(wiring, OUTWARD_LAST_HIGH, OUTWARD_HIGH::BITS.val((last >> 32) as u32))
}

async fn await_link(wiring: &impl Wiring) -> Result<()> {
    // No device need answer sooner than this after a reset (section 6.6.1).
    wiring.sleep(100 * MILLISECOND).await;
    for _ in 0..100 {
        if has_link(wiring)? {
            return Ok(());
        }
        wiring.sleep(5 * MILLISECOND).await;
    }
    Err("the PCIe link did not come up")
}

/// Does for the bridge what any PCI bridge needs.
fn pass_requests_on(wiring: &impl Wiring) -> Result<()> {
    /// It starts after its end.
    const EMPTY_RANGE: u32 = 0x0000_fff0;
    let buses = BUSES::OWN.val(0) + BUSES::FIRST.val(DEVICE_BUS) + BUSES::LAST.val(DEVICE_BUS);
    change(wiring, BUSES, buses)?;
    // The top halves of its last address and of its first: here, one megabyte.
    wiring.write(MEMORY_RANGE, OUTWARD_TARGET | OUTWARD_TARGET >> 16)?;
    wiring.write(PREFETCHED_RANGE, EMPTY_RANGE)?;
    wiring.write(COMMAND, (COMMAND::MEMORY::SET + COMMAND::BUS_MASTER::SET).value)
}

fn change<R: RegisterLongName>(
    wiring: &impl Wiring,
    offset: usize,
    fields: FieldValue<u32, R>,
) -> Result<()> {
    wiring.write(offset, fields.modify(wiring.read(offset)?))?;
    // Reading it back makes sure that the write has arrived before any pause begins.
    wiring.read(offset).map(drop)
}
