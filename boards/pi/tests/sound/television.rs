//! An HDMI encoder, with the register names of Linux's `vc4`, and a television that plays only
//! what IEC 60958 and CEA-861 allow.

use scute_hal::sound::Frame;

use crate::chip::{Chip, Wiring};

struct Map {
    /// MAI_CTL, MAI_FMT, MAI_DATA and MAI_SMP.
    mai: [usize; 4],
    /// MAI_CHANNEL_MAP, MAI_CONFIG, AUDIO_PACKET_CONFIG and CRP_CFG.
    core: [usize; 4],
    /// RAM_PACKET_CONFIG, RAM_PACKET_STATUS, and the fifth packet.
    packets: [usize; 3],
    phy: (usize, u32),
    dreq: u32,
    stereo_map: u32,
    audio_hertz: f64,
}

fn map(chip: &Chip) -> Map {
    let first = Map {
        mai: [0xf2_0010, 0xf2_0018, 0xf2_001c, 0xf2_0020],
        core: [0xf0_079c, 0xf0_07a0, 0xf0_07b8, 0xf0_07c8],
        packets: [0xf0_07bc, 0xf0_07c4, 0xf0_1b90],
        phy: (0xf0_0f04, 0x10),
        dreq: 10,
        stereo_map: 0x10,
        audio_hertz: 108e6,
    };
    match chip.wiring {
        Wiring::Pi4Hdmi0 => first,
        Wiring::Pi4Hdmi1 => Map {
            mai: [0xf2_0030, 0xf2_0038, 0xf2_003c, 0xf2_0040],
            core: [0xf0_579c, 0xf0_57a0, 0xf0_57b8, 0xf0_57c8],
            packets: [0xf0_57bc, 0xf0_57c4, 0xf0_6b90],
            phy: (0xf0_5f04, 0x10),
            dreq: 17,
            ..first
        },
        _ => Map {
            mai: [0x80_8014, 0x80_801c, 0x80_8020, 0x80_802c],
            core: [0x90_2090, 0x90_2094, 0x90_209c, 0x90_20a8],
            packets: [0x90_20a0, 0x90_20a4, 0x90_2490],
            phy: (0x90_22c4, 0x200_0000),
            dreq: 17,
            stereo_map: 0x08,
            audio_hertz: 163_682_864.0,
        },
    }
}

/// Packets are on, and the picture's own InfoFrame is being sent.
const FIRMWARES_PACKETS: u32 = 0x1_0004;
const PHYS_OTHER_BITS: u32 = 0x8c00_0000;

/// It shows 1080p, at 148.5 MHz, which a Pi 3 makes as 19.2 MHz × 77.34375 ÷ 10.
pub fn set_up_as_firmware(chip: &mut Chip) {
    let Map { packets, phy, .. } = map(chip);
    chip.registers.extend([(packets[0], FIRMWARES_PACKETS), (phy.0, PHYS_OTHER_BITS | phy.1)]);
    chip.registers.extend((0..9).map(|word| (packets[2] + 4 * word, 0x5555_5555)));
    let (hsm_control, hsm_divisor) = ((0x10_1088, 0x96), (0x10_108c, 0x30e0));
    chip.registers.extend([hsm_control, hsm_divisor, (0x10_2960, 0x2_104d), (0x10_2a60, 0x5_8000)]);
}

pub fn read(chip: &Chip, offset: usize) -> u32 {
    let [config, status, _] = map(chip).packets;
    if chip.wiring == Wiring::Pi3Hdmi && offset >= 0x80_0000 {
        assert!(chip.get(0x10_1088) & 0x10 != 0, "the core hangs");
    }
    let is_settled = chip.last_write_to_device.is_none_or(|time| chip.now >= time + 16_000);
    match offset == status {
        true if is_settled => chip.get(config) & 0xffff,
        true => chip.get(config) & 0xffff ^ 0x10,
        false => chip.get(offset),
    }
}

pub fn check_write(chip: &mut Chip, offset: usize, value: u32) {
    let Map { mai, packets: [config, status, packet], phy, .. } = map(chip);
    if offset == config {
        assert_eq!(value & !0x10, FIRMWARES_PACKETS, "the picture is disturbed");
        // The change takes effect with the next picture.
        if value != chip.get(config) {
            chip.last_write_to_device = Some(chip.now);
        }
    } else if offset == phy.0 {
        assert_eq!(value & !phy.1, PHYS_OTHER_BITS, "the picture is disturbed");
    } else if (packet..packet + 36).contains(&offset) {
        assert_eq!(read(chip, status) & 0x10, 0, "the packet is being sent");
    } else if offset == mai[0] && value & 0x200 != 0 {
        chip.fifo.clear();
        chip.frames_taken = 0;
    }
}

pub fn request(chip: &Chip) -> (u32, u32, bool) {
    let Map { mai, dreq, .. } = map(chip);
    (0x7e00_0000 + mai[2] as u32, dreq, true)
}

pub fn rate(chip: &Chip) -> Option<f64> {
    let Map {
        mai: [control, format, _, divisor], core, packets, phy, stereo_map, audio_hertz, ..
    } = map(chip);
    if chip.get(control) & 0xf9 != 0x28 {
        return None;
    }
    assert_eq!((chip.get(format), chip.get(phy.0) & phy.1), (0x2_0900, 0));
    let [channel_map, config, packet_config, recovery] = core.map(|offset| chip.get(offset));
    assert_eq!((channel_map, config, packet_config & 0xff), (stereo_map, 0x0c00_0003, 3));

    let (n, cts) = (recovery & 0xf_ffff, chip.get(core[3] + 4));
    assert_eq!(148_500_000 * u64::from(n), 128 * 48_000 * u64::from(cts));
    let bytes: Vec<_> =
        (0..9).flat_map(|word| chip.get(packets[2] + 4 * word).to_le_bytes()).collect();
    assert!(chip.get(packets[0]) & 0x10 != 0 && bytes[..3] == [0x84, 1, 10] && bytes[5] == 1);
    assert_eq!(bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)), 0, "bad checksum");

    let divisor = chip.get(divisor);
    Some(audio_hertz * f64::from((divisor & 0xff) + 1) / f64::from(divisor >> 8))
}

pub fn hear(chip: &Chip, subframes: [u32; 2]) -> Frame {
    // Copying is allowed; 48 kHz; words of 24 bits; first made at 48 kHz.
    const STATUS_BITS: [usize; 8] = [2, 25, 32, 33, 35, 36, 38, 39];
    let place = chip.frames_taken % 192;
    let block_mark = chip.get(map(chip).core[2]) >> 10 & 15;
    subframes.map(|word| {
        assert_eq!(word & 15 == block_mark, place == 0, "the block starts in the wrong place");
        assert_eq!((word >> 4).count_ones() % 2, 0, "the parity is odd");
        assert_eq!(word >> 28 & 7, u32::from(STATUS_BITS.contains(&place)) << 2);
        (word >> 12) as i16
    })
}
