//! Where the parts of a volume lie, as its boot sector tells. Sectors count from the start of
//! the card, and every one that a `Layout` yields is on the card.

use super::{disk::Sector, slot::SLOT_SIZE};
use crate::{Error, Result};
use alloc::vec::Vec;
use core::ops::Range;
use hadris_common::types::endian::Endian;
use hadris_fat::raw::{RawBpb, RawBpbExt32};
use scute_hal::SECTOR_SIZE;

pub const FEWEST_FAT32_CLUSTERS: u64 = 65_525;
const FEWEST_FAT16_CLUSTERS: u64 = 4_085;
const MOST_CLUSTERS: u64 = 0x0fff_fff5;
const FIRST_CLUSTER: u32 = 2;

pub struct Layout {
    /// The first sector of each copy of the allocation table.
    pub tables: Vec<u64>,
    pub root: Root,
    /// Where FAT32 may keep its count of free clusters.
    pub summary_sector: Option<u64>,
    pub clusters: Range<u32>,
    pub cluster_sectors: u64,
    data_start: u64,
}

pub enum Root {
    /// FAT16 gives the root folder sectors of its own.
    Fixed(Range<u64>),
    /// FAT32 makes it a chain, which starts at this cluster.
    Chain(u32),
}

impl Layout {
    pub fn parse(boot: &Sector, start: u64, card_sectors: u64) -> Result<Self> {
        let (common, extension) = boot.split_at(size_of::<RawBpb>());
        let bpb: RawBpb = bytemuck::pod_read_unaligned(common);
        let fat32: RawBpbExt32 = bytemuck::pod_read_unaligned(extension);
        recognise(&bpb)?;

        let short_or_long = |short: [u8; 2], long: u32| match u16::from_le_bytes(short) {
            0 => u64::from(long),
            short => u64::from(short),
        };
        let end =
            start + short_or_long(bpb.total_sectors_16, u32::from_le_bytes(bpb.total_sectors_32));
        let table_sectors = short_or_long(bpb.sectors_per_fat_16, fat32.sectors_per_fat_32.get());
        let reserved = u64::from(bpb.reserved_sector_count.get());
        let table_start = |copy: u8| start + reserved + u64::from(copy) * table_sectors;
        let root_start = table_start(bpb.fat_count);
        let root_bytes = usize::from(u16::from_le_bytes(bpb.root_entry_count)) * SLOT_SIZE;
        let data_start = root_start + root_bytes.div_ceil(SECTOR_SIZE) as u64;
        let cluster_sectors = u64::from(bpb.sectors_per_cluster);
        let count = end.saturating_sub(data_start) / cluster_sectors;

        let mut layout = Self {
            tables: (0..bpb.fat_count).map(table_start).collect(),
            root: Root::Fixed(root_start..data_start),
            summary_sector: None,
            clusters: FIRST_CLUSTER..FIRST_CLUSTER + count.min(MOST_CLUSTERS) as u32,
            cluster_sectors,
            data_start,
        };
        if bpb.sectors_per_fat_16 == [0, 0] {
            layout.root = Root::Chain(fat32.root_cluster.get());
            let summary = u64::from(fat32.fs_info_sector.get());
            layout.summary_sector = (1..reserved).contains(&summary).then_some(start + summary);
            if let Some(active) = only_active_table(&fat32) {
                layout.tables.retain(|&table| table == table_start(active));
            }
        } else if (1..FEWEST_FAT16_CLUSTERS).contains(&count) {
            return Err(Error::Unsupported("FAT12"));
        }

        let most = if layout.is_fat32() { MOST_CLUSTERS } else { FEWEST_FAT32_CLUSTERS - 1 };
        let table_entries = table_sectors * (SECTOR_SIZE / layout.link_size()) as u64;
        let consistent = reserved > 0
            && !layout.tables.is_empty()
            && (1..=most).contains(&count)
            && table_entries >= u64::from(layout.clusters.end);
        if !consistent {
            Err(Error::Damaged("its boot sector contradicts itself"))
        } else if end > card_sectors {
            Err(Error::Damaged("the volume is bigger than the card"))
        } else {
            Ok(layout)
        }
    }

    pub fn is_fat32(&self) -> bool {
        matches!(self.root, Root::Chain(_))
    }

    /// The bytes in one entry of the allocation table.
    pub fn link_size(&self) -> usize {
        if self.is_fat32() { 4 } else { 2 }
    }

    pub fn cluster_size(&self) -> usize {
        self.cluster_sectors as usize * SECTOR_SIZE
    }

    pub fn first_sector(&self, cluster: u32) -> u64 {
        self.data_start + u64::from(cluster - FIRST_CLUSTER) * self.cluster_sectors
    }
}

fn recognise(bpb: &RawBpb) -> Result<()> {
    let sector_size = usize::from(bpb.bytes_per_sector.get());
    let looks_like_fat = matches!(bpb.jump[0], 0xeb | 0xe9)
        && sector_size.is_power_of_two()
        && bpb.sectors_per_cluster.is_power_of_two()
        && bpb.fat_count > 0;
    match &bpb.oem_name {
        b"EXFAT   " => Err(Error::Unsupported("exFAT")),
        b"NTFS    " => Err(Error::Unsupported("NTFS")),
        _ if !looks_like_fat => Err(Error::NoVolume),
        _ if sector_size != SECTOR_SIZE => Err(Error::Unsupported("a disk with large sectors")),
        _ => Ok(()),
    }
}

/// FAT32 can switch off the mirroring of its tables.
fn only_active_table(fat32: &RawBpbExt32) -> Option<u8> {
    let flags = fat32.ext_flags[0];
    (flags & 0x80 != 0).then_some(flags & 0x0f)
}
