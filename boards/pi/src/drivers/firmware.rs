//! Services of the firmware, by its "mailbox property interface".

use core::ops::Range;

use super::mailbox::{self, ask};

const GET_FIRMWARE_VERSION: u32 = 0x0_0001;
const GET_BOARD_REVISION: u32 = 0x1_0002;
const GET_MAC_ADDRESS: u32 = 0x1_0003;
const GET_ARM_MEMORY: u32 = 0x1_0005;
const GET_GPU_MEMORY: u32 = 0x1_0006;
const SET_POWER_STATE: u32 = 0x2_8001;
const GET_CLOCK_RATE: u32 = 0x3_0002;
const GET_MAX_CLOCK_RATE: u32 = 0x3_0004;
const GET_TEMPERATURE: u32 = 0x3_0006;
const GET_THROTTLING: u32 = 0x3_0046;
const GET_DISPLAY_COUNT: u32 = 0x4_0013;
const GET_DISPLAY_ID: u32 = 0x4_0016;
const GET_DISPLAY_TIMING: u32 = 0x4_0017;
const NOTIFY_XHCI_RESET: u32 = 0x3_0058;
const SET_CLOCK_STATE: u32 = 0x3_8001;
const SET_CLOCK_RATE: u32 = 0x3_8002;
const SET_GPIO_STATE: u32 = 0x3_8041;

#[derive(Clone, Copy)]
pub enum Clock {
    Emmc = 1,
    Uart = 2,
    Cpu = 3,
    Core = 4,
    Emmc2 = 12,
    /// A Pi 4's, which is near to its pixel clock.
    PixelBus = 14,
}

#[derive(Clone, Copy)]
pub enum PowerDomain {
    SdCard = 0,
    Usb = 3,
}

/// Pins of the GPIO expander, which only the firmware can reach.
#[derive(Clone, Copy)]
pub enum ExpanderPin {
    Pi3BActivityLed = 130,
    Pi4CardLowVoltage = 132,
}

/// The time at which it was built, in seconds from 1970.
pub fn version() -> Option<u32> {
    ask(GET_FIRMWARE_VERSION, [0]).map(|[version]| version)
}

/// In thousandths of a degree Celsius.
pub fn temperature() -> Option<u32> {
    ask(GET_TEMPERATURE, [0, 0]).map(|[_, temperature]| temperature)
}

/// The reasons that the chip has had to slow down, as `vcgencmd get_throttled` shows them.
pub fn throttling() -> Option<u32> {
    ask(GET_THROTTLING, [0]).map(|[reasons]| reasons)
}

/// That of the built-in port.
pub fn ethernet_address() -> Option<[u8; 6]> {
    let [[a, b, c, d], [e, f, ..]] = ask(GET_MAC_ADDRESS, [0, 0])?.map(u32::to_le_bytes);
    Some([a, b, c, d, e, f])
}

pub fn board_revision() -> Option<u32> {
    ask(GET_BOARD_REVISION, [0]).map(|[revision]| revision)
}

/// The CPU's and the GPU's shares of the first gigabyte.
pub fn memory_split() -> Option<(Range<usize>, Range<usize>)> {
    let range = |[start, size]: [u32; 2]| start as usize..start as usize + size as usize;
    Some((range(ask(GET_ARM_MEMORY, [0, 0])?), range(ask(GET_GPU_MEMORY, [0, 0])?)))
}

fn top_speed(clock: Clock) -> Option<u32> {
    ask(GET_MAX_CLOCK_RATE, [clock as u32, 0]).map(|[_, hertz]| hertz).filter(|&hertz| hertz != 0)
}

/// The CPU starts at 600 MHz. The firmware still slows it down if it gets too hot.
pub fn raise_cpu_clock() {
    if let Some(hertz) = top_speed(Clock::Cpu) {
        ask(SET_CLOCK_RATE, [Clock::Cpu as u32, hertz, 0]);
    }
}

/// What I2C and SPI must divide the GPU's core clock by, to run no faster than `hertz`.
///
/// That clock drops when the chip is hot or short of power, so this goes by its top speed.
pub fn core_clock_divisor(hertz: u32) -> u32 {
    const FASTEST_KNOWN: u32 = 550_000_000;
    const LARGEST_DIVISOR: u32 = 0xfffe;
    let core_hertz = top_speed(Clock::Core).unwrap_or(FASTEST_KNOWN);
    core_hertz.div_ceil(hertz).next_multiple_of(2).min(LARGEST_DIVISOR)
}

/// Makes sure that `clock` runs, and returns its rate in hertz.
pub fn start_clock(clock: Clock) -> Option<u32> {
    ask(SET_CLOCK_STATE, [clock as u32, 1]);
    clock_rate(clock)
}

pub fn clock_rate(clock: Clock) -> Option<u32> {
    ask(GET_CLOCK_RATE, [clock as u32, 0]).map(|[_, hertz]| hertz).filter(|&hertz| hertz != 0)
}

/// The first of a Pi 4's HDMI sockets that has a picture, and the hertz of its pixel clock.
pub fn hdmi_monitor() -> Option<(usize, u32)> {
    const HDMI_IDS: [u32; 2] = [2, 7];
    const MOST_DISPLAYS: u32 = 4;
    let [count] = ask(GET_DISPLAY_COUNT, [0])?;
    let socket = (0..count.min(MOST_DISPLAYS)).find_map(|display| {
        let [id] = ask(GET_DISPLAY_ID, [display])?;
        HDMI_IDS.iter().position(|&hdmi| hdmi == id)
    })?;
    let timing = ask(GET_DISPLAY_TIMING, [HDMI_IDS[socket], 0, 0, 0, 0, 0, 0, 0, 0]);
    let hertz = timing.and_then(|[_, kilohertz, ..]| kilohertz.checked_mul(1000));
    Some((socket, hertz.filter(|&hertz| hertz != 0).or_else(|| clock_rate(Clock::PixelBus))?))
}

/// Says whether the device now has power.
pub fn power_on(domain: PowerDomain) -> bool {
    const ON: u32 = 1;
    const WAIT_UNTIL_STABLE: u32 = 2;
    let reply = ask(SET_POWER_STATE, [domain as u32, ON | WAIT_UNTIL_STABLE]);
    reply.is_some_and(|[_, state]| state & ON != 0)
}

/// Says whether the firmware answered.
pub fn set_expander_pin(pin: ExpanderPin, high: bool) -> bool {
    ask(SET_GPIO_STATE, [pin as u32, high.into()]).is_some()
}

/// Has the VL805 at `place` given its program, if it has none of its own. This does not wait for
/// the answer: see [`mailbox::send_notice`].
pub fn notify_vl805_reset(place: u32) -> bool {
    mailbox::send_notice(NOTIFY_XHCI_RESET, place)
}
