//! Makes a blank card of the kind that a Pi's boot ROM looks for: an MBR, and one FAT32
//! partition of type 0x0c that fills the card.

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
    let options = volume_options(sectors, serial_number)?;

    disk.write(0, &vec![0; PARTITION_START as usize * SECTOR_SIZE])?;
    let spare_gpt = disk.sector_count() - SPARE_GPT_SECTORS as u64;
    disk.write(spare_gpt, &vec![0; SPARE_GPT_SECTORS * SECTOR_SIZE])?;

    let mut partition = Partition { disk: &mut disk, position: 0, failure: None };
    if FatVolumeFormatter::format(io::Borrowed::new(&mut partition), options).is_err() {
        return Err(partition.failure.unwrap_or(Error::CannotFormat));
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
fn volume_options(sectors: u32, serial_number: u32) -> Result<FatFormatOptions> {
    let options = FatFormatOptions::new(u64::from(sectors) * SECTOR_SIZE as u64)
        .fat_type(FatTypeSelection::Fat32)
        .hidden_sectors(PARTITION_START)
        .volume_label("SCUTE")
        .volume_id(serial_number);
    // Some systems count clusters a little differently, so stay clear of the limit.
    let enough = |clusters: u32| u64::from(clusters) > FEWEST_FAT32_CLUSTERS + 16;
    [64, 32, 16, 8, 4, 2, 1]
        .into_iter()
        .map(|cluster_sectors| options.clone().sectors_per_cluster(cluster_sectors))
        .find(|options| {
            FatVolumeFormatter::calculate_params(options).is_ok_and(|p| enough(p.cluster_count))
        })
        .ok_or(Error::CannotFormat)
}

/// The partition as the stream of bytes that hadris-fat wants.
struct Partition<'a> {
    disk: &'a mut Disk,
    position: u64,
    failure: Option<Error>,
}

impl Partition<'_> {
    /// Runs `transfer` on the current sector and the offset in it, and moves on by its result.
    fn step(
        &mut self,
        transfer: impl FnOnce(&mut Disk, u64, usize) -> Result<usize>,
    ) -> hadris_io::Result<usize> {
        let sector = u64::from(PARTITION_START) + self.position / SECTOR_SIZE as u64;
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
