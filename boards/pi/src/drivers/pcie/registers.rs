//! The bridge's registers. No datasheet is public: the comments give the names that Linux's
//! `pcie-brcmstb.c` has for them. The first page is the bridge's own configuration space.

use tock_registers::register_bitfields;

register_bitfields![u32,
    pub RESETS [DEVICE 0, BRIDGE 1],
    pub POWER [SERDES_OFF 27],
    pub CONTROL [
        REACH_RAM OFFSET(12) NUMBITS(1) [],
        ALL_ONES_IF_NO_ANSWER OFFSET(13) NUMBITS(1) [],
        BURST OFFSET(20) NUMBITS(2) [Bytes128 = 0],
        RAM_SIZE OFFSET(27) NUMBITS(5) [],
    ],
    pub INWARD [SIZE OFFSET(0) NUMBITS(5) [Closed = 0]],
    pub STATUS [WIRES_UP 4, LINK_UP 5, IS_ROOT 7],
    pub OUTWARD [
        FIRST_MEGABYTE OFFSET(4) NUMBITS(12) [],
        LAST_MEGABYTE OFFSET(20) NUMBITS(12) [],
    ],
    pub OUTWARD_HIGH [BITS OFFSET(0) NUMBITS(8) []],
    pub BYTE_ORDER [INWARD OFFSET(2) NUMBITS(2) [LittleEndian = 0]],
    pub CLASS [CODE OFFSET(0) NUMBITS(24) [Bridge = 0x06_0400]],
    pub LINK_OFFER [POWER_SAVING OFFSET(10) NUMBITS(2) [Never = 0]],
    pub BUSES [
        OWN OFFSET(0) NUMBITS(8) [],
        FIRST OFFSET(8) NUMBITS(8) [],
        LAST OFFSET(16) NUMBITS(8) [],
    ],
    pub COMMAND [MEMORY 1, BUS_MASTER 2],
];

pub const BYTE_ORDER: usize = 0x0188; // RC_CFG_VENDOR_VENDOR_SPECIFIC_REG1
pub const CLASS: usize = 0x043c; // RC_CFG_PRIV1_ID_VAL3
pub const LINK_OFFER: usize = 0x04dc; // RC_CFG_PRIV1_LINK_CAPABILITY
pub const CONTROL: usize = 0x4008; // MISC_MISC_CTRL
pub const OUTWARD_TARGET_LOW: usize = 0x400c; // MISC_CPU_2_PCIE_MEM_WIN0_LO
pub const OUTWARD_TARGET_HIGH: usize = 0x4010; // MISC_CPU_2_PCIE_MEM_WIN0_HI
pub const INWARD_TO_REGISTERS: usize = 0x402c; // MISC_RC_BAR1_CONFIG_LO
pub const INWARD_LOW: usize = 0x4034; // MISC_RC_BAR2_CONFIG_LO
pub const INWARD_HIGH: usize = 0x4038; // MISC_RC_BAR2_CONFIG_HI
pub const INWARD_SPARE: usize = 0x403c; // MISC_RC_BAR3_CONFIG_LO
pub const STATUS: usize = 0x4068; // MISC_PCIE_STATUS
pub const OUTWARD: usize = 0x4070; // MISC_CPU_2_PCIE_MEM_WIN0_BASE_LIMIT
pub const OUTWARD_FIRST_HIGH: usize = 0x4080; // MISC_CPU_2_PCIE_MEM_WIN0_BASE_HI
pub const OUTWARD_LAST_HIGH: usize = 0x4084; // MISC_CPU_2_PCIE_MEM_WIN0_LIMIT_HI
pub const POWER: usize = 0x4204; // MISC_HARD_PCIE_HARD_DEBUG
pub const CLEAR_INTERRUPTS: usize = 0x4308; // INTR2_CPU_CLR
pub const MASK_INTERRUPTS: usize = 0x4310; // INTR2_CPU_MASK_SET
/// The configuration space of the device that `CHOSEN_DEVICE` names.
pub const DEVICE: usize = 0x8000; // EXT_CFG_DATA
pub const CHOSEN_DEVICE: usize = 0x9000; // EXT_CFG_INDEX
pub const RESETS: usize = 0x9210; // RGR1_SW_INIT_1

// In any configuration space (PCI Express Base Specification, section 7.5.1).
pub const IDENTITY: usize = 0x00;
pub const COMMAND: usize = 0x04;
pub const CLASS_AND_REVISION: usize = 0x08;
pub const CACHE_LINE_WORDS: usize = 0x0c;
// In a device's.
pub const ADDRESS_LOW: usize = 0x10;
pub const ADDRESS_HIGH: usize = 0x14;
// In a bridge's.
pub const BUSES: usize = 0x18;
pub const MEMORY_RANGE: usize = 0x20;
pub const PREFETCHED_RANGE: usize = 0x24;
// In the VL805's.
pub const FIRMWARE_VERSION: usize = 0x50;
