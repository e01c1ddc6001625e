//! Makes a blank card of the kind that a Pi's boot ROM looks for: an MBR, and one FAT32
//! partition of type 0x0c that fills the card.
//!
//! Flash is written in large pages, so no cluster should straddle two. The clusters are aligned by
//! padding the volume's reserved sectors. hadris-fat has no option for that: it makes a volume that
//! is smaller by the padding, all but whose reserved sectors are then put that much further on.

use super::{disk::Disk, layout::FEWEST_FAT32_CLUSTERS};
use crate::{Error, Result};
use alloc::{boxed::Box, vec};
use hadris_fat::format::{FatFormatOptions, FatTypeSelection, FatVolumeFormatter};
use hadris_io::{ErrorKind, SeekFrom, sync as io};
use hadris_part::{MasterBootRecord, MbrPartition, MbrPartitionType};
use scute_hal::{BlockDevice, SECTOR_SIZE};

/// In bytes.
pub const SMALLEST_CARD: u64 = 64_000_000;

const PARTITION_START: u32 = 2048;
const RESERVED_SECTORS: u16 = 32;
/// The boot sector and its spare copy, and where in each the two sizes are.
const BOOT_SECTORS: [u32; 2] = [0, 6];
const RESERVED_SECTORS_FIELD: usize = 14;
const TOTAL_SECTORS_FIELD: usize = 32;
const FAT32_WITH_LBA: u8 = 0x0c;
/// A GPT keeps a spare copy of itself in this many sectors at the end of the card.
const SPARE_GPT_SECTORS: usize = 33;

/// Erases the card. Other computers tell volumes apart by `serial_number`.
pub fn format(device: Box<dyn BlockDevice>, serial_number: u32) -> Result<()> {
    let mut disk = Disk::new(device);
    let card_sectors = u32::try_from(disk.sector_count()).map_err(|_| Error::CannotFormat)?;
    if disk.sector_count() < SMALLEST_CARD / SECTOR_SIZE as u64 {
        return Err(Error::CannotFormat);
    }
    // Whole megabytes, as other tools make them.
    let sectors = card_sectors / PARTITION_START * PARTITION_START - PARTITION_START;
    let (options, padding) = volume_options(sectors, serial_number)?;

    disk.write(0, &vec![0; PARTITION_START as usize * SECTOR_SIZE])?;
    let spare_gpt = disk.sector_count() - SPARE_GPT_SECTORS as u64;
    disk.write(spare_gpt, &vec![0; SPARE_GPT_SECTORS * SECTOR_SIZE])?;

    let mut partition = Partition { disk: &mut disk, padding, position: 0, failure: None };
    if FatVolumeFormatter::format(io::Borrowed::new(&mut partition), options).is_err() {
        return Err(partition.failure.unwrap_or(Error::CannotFormat));
    }
    for boot_sector in BOOT_SECTORS {
        let sector = disk.sector_mut((PARTITION_START + boot_sector).into())?;
        sector[RESERVED_SECTORS_FIELD..][..2]
            .copy_from_slice(&(RESERVED_SECTORS + padding).to_le_bytes());
        sector[TOTAL_SECTORS_FIELD..][..4].copy_from_slice(&sectors.to_le_bytes());
    }
    disk.flush()?;

    let mut mbr = MasterBootRecord::default();
    mbr.bootstrap[440..444].copy_from_slice(&serial_number.to_le_bytes());
    mbr.with_partition_table(|table| {
        let kind = MbrPartitionType::from_u8(FAT32_WITH_LBA);
        table[0] = MbrPartition::new(kind, PARTITION_START, sectors);
    });
    disk.write(0, bytemuck::bytes_of(&mbr))
}

/// Takes the biggest clusters that leave enough of them for FAT32: they keep the table short.
/// Also gives the sectors of padding that align them.
fn volume_options(sectors: u32, serial_number: u32) -> Result<(FatFormatOptions, u16)> {
    for cluster_sectors in [64, 32, 16, 8, 4, 2, 1] {
        // Padding can shorten the table, which moves the clusters back.
        for padding in 0..2 * u16::from(cluster_sectors) {
            let size = u64::from(sectors - u32::from(padding)) * SECTOR_SIZE as u64;
            let options = FatFormatOptions::new(size)
                .fat_type(FatTypeSelection::Fat32)
                .hidden_sectors(PARTITION_START)
                .volume_label("SCUTE")
                .volume_id(serial_number)
                .sectors_per_cluster(cluster_sectors);
            let Ok(layout) = FatVolumeFormatter::calculate_params(&options) else { continue };
            let first_cluster = PARTITION_START + u32::from(padding) + layout.data_start_sector;
            // Some systems count clusters a little differently, so stay clear of the limit.
            if u64::from(layout.cluster_count) > FEWEST_FAT32_CLUSTERS + 16
                && layout.reserved_sectors == RESERVED_SECTORS
                && first_cluster.is_multiple_of(cluster_sectors.into())
            {
                return Ok((options, padding));
            }
        }
    }
    Err(Error::CannotFormat)
}

/// The partition as the stream of bytes that hadris-fat wants.
struct Partition<'a> {
    disk: &'a mut Disk,
    padding: u16,
    position: u64,
    failure: Option<Error>,
}

impl Partition<'_> {
    /// Runs `transfer` on the current sector and the offset in it, and moves on by its result.
    fn step(
        &mut self,
        transfer: impl FnOnce(&mut Disk, u64, usize) -> Result<usize>,
    ) -> hadris_io::Result<usize> {
        let sector = self.position / SECTOR_SIZE as u64;
        let padding = if sector < RESERVED_SECTORS.into() { 0 } else { self.padding };
        let sector = u64::from(PARTITION_START) + u64::from(padding) + sector;
        let count = transfer(self.disk, sector, self.position as usize % SECTOR_SIZE);
        self.failure = self.failure.or(count.err());
        let count = count.map_err(|_| hadris_io::Error::from_kind(ErrorKind::Other))?;
        self.position += count as u64;
        Ok(count)
    }
}

impl io::Read for Partition<'_> {
    type Error = ErrorKind;

    fn read(&mut self, buffer: &mut [u8]) -> hadris_io::Result<usize> {
        self.step(|disk, sector, at| {
            let count = buffer.len().min(SECTOR_SIZE - at);
            buffer[..count].copy_from_slice(&disk.sector(sector)?[at..at + count]);
            Ok(count)
        })
    }
}

impl io::Write for Partition<'_> {
    type Error = ErrorKind;

    fn write(&mut self, data: &[u8]) -> hadris_io::Result<usize> {
        self.step(|disk, sector, at| {
            if at == 0 && data.len() >= SECTOR_SIZE {
                let count = data.len() / SECTOR_SIZE * SECTOR_SIZE;
                return disk.write(sector, &data[..count]).map(|()| count);
            }
            let count = data.len().min(SECTOR_SIZE - at);
            disk.sector_mut(sector)?[at..at + count].copy_from_slice(&data[..count]);
            Ok(count)
        })
    }

    fn flush(&mut self) -> hadris_io::Result<()> {
        self.step(|disk, _, _| disk.flush().map(|()| 0)).map(drop)
    }
}

impl io::Seek for Partition<'_> {
    type Error = ErrorKind;

    fn seek(&mut self, to: SeekFrom) -> hadris_io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(distance) => self.position.saturating_add_signed(distance),
            SeekFrom::End(_) => return Err(hadris_io::Error::from_kind(ErrorKind::Unsupported)),
        };
        Ok(self.position)
    }
}
