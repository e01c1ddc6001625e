//! A slot is 32 bytes of a folder. Each file has one that gives its short name, first cluster,
//! size and dates, and may have others before it that spell a long name.

use super::{u16_at, u32_at};
use chrono::{Datelike, NaiveDate, NaiveDateTime, Timelike};
use hadris_fat::{raw::DirEntryAttrFlags as Attributes, time::FatDateTime};

pub const SLOT_SIZE: usize = 32;

pub type ShortName = [u8; 11];

pub const ATTRIBUTES: usize = 11;
const CASE: usize = 12;
const CREATED_HUNDREDTHS: usize = 13;
const CREATED_TIME: usize = 14;
const CREATED_DATE: usize = 16;
const ACCESSED_DATE: usize = 18;
const CLUSTER_HIGH: usize = 20;
const MODIFIED_TIME: usize = 22;
const MODIFIED_DATE: usize = 24;
const CLUSTER_LOW: usize = 26;
const SIZE: usize = 28;

/// Stands in the hundredths of the creation time, which otherwise stay below 200.
const MAY_HAVE_TWIN: u8 = 0xff;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(pub [u8; SLOT_SIZE]);

impl Slot {
    /// No slot after this one is in use.
    pub const END: Self = Self([0; SLOT_SIZE]);
    pub const DELETED: Self = {
        let mut slot = Self::END;
        slot.0[0] = 0xe5;
        slot
    };

    pub fn new_file(now: NaiveDateTime) -> Self {
        Self::new(Attributes::ARCHIVE, now)
    }

    pub fn new_folder(now: NaiveDateTime) -> Self {
        Self::new(Attributes::DIRECTORY, now)
    }

    fn new(attributes: Attributes, now: NaiveDateTime) -> Self {
        let mut slot = Self::END;
        slot.0[ATTRIBUTES] = attributes.bits();
        slot.stamp(CREATED_DATE, CREATED_TIME, now);
        slot.touched(now)
    }

    pub fn is_end(&self) -> bool {
        self.0[0] == Self::END.0[0]
    }

    fn is_deleted(&self) -> bool {
        self.0[0] == Self::DELETED.0[0]
    }

    /// Only the first byte changes, so that recovery tools can still find the file.
    pub fn deleted(mut self) -> Self {
        self.0[0] = Self::DELETED.0[0];
        self
    }

    pub fn is_long_name(&self) -> bool {
        self.0[ATTRIBUTES] & 0x3f == Attributes::LONG_NAME.bits()
    }

    fn has_short_name(&self) -> bool {
        !self.is_deleted() && !self.is_long_name()
    }

    /// The volume's label, `.` and `..` take up slots but are not files.
    pub fn is_bookkeeping(&self) -> bool {
        self.has_short_name() && (self.has(Attributes::VOLUME_ID) || self.0[0] == b'.')
    }

    /// Whether it stands for a file or a folder.
    pub fn is_entry(&self) -> bool {
        self.has_short_name() && !self.is_bookkeeping()
    }

    pub fn is_folder(&self) -> bool {
        self.has(Attributes::DIRECTORY)
    }

    pub fn is_hidden(&self) -> bool {
        self.has(Attributes::HIDDEN)
    }

    /// On a folder the bit means something else: Windows sets it for a custom icon.
    pub fn is_read_only(&self) -> bool {
        self.has(Attributes::READ_ONLY) && !self.is_folder()
    }

    fn has(&self, attribute: Attributes) -> bool {
        self.0[ATTRIBUTES] & attribute.bits() != 0
    }

    pub fn short_name(&self) -> ShortName {
        core::array::from_fn(|index| self.0[index])
    }

    /// Whether the short name's stem and extension are to be shown in lower case.
    pub fn lower_case(&self) -> (bool, bool) {
        (self.0[CASE] & 0x08 != 0, self.0[CASE] & 0x10 != 0)
    }

    pub fn named(mut self, name: &ShortName) -> Self {
        self.0[..name.len()].copy_from_slice(name);
        self.0[CASE] = 0;
        self
    }

    /// FAT16 leaves the high half to other uses.
    pub fn cluster(&self, fat32: bool) -> u32 {
        let high = if fat32 { u16_at(&self.0, CLUSTER_HIGH) } else { 0 };
        u32::from(high) << 16 | u32::from(u16_at(&self.0, CLUSTER_LOW))
    }

    pub fn size(&self) -> usize {
        u32_at(&self.0, SIZE) as usize
    }

    pub fn with_contents(mut self, cluster: Option<u32>, size: usize) -> Self {
        let cluster = cluster.unwrap_or(0);
        self.set(CLUSTER_HIGH, (cluster >> 16) as u16);
        self.set(CLUSTER_LOW, cluster as u16);
        self.0[SIZE..].copy_from_slice(&(size as u32).to_le_bytes());
        self
    }

    /// A rename cut short leaves two names for one chain, and marks both beforehand. Such a
    /// chain is never changed or freed, since that would ruin the file under its other name.
    pub fn may_have_twin(&self) -> bool {
        self.0[CREATED_HUNDREDTHS] == MAY_HAVE_TWIN
    }

    pub fn with_twin_mark(mut self, marked: bool) -> Self {
        self.0[CREATED_HUNDREDTHS] = if marked { MAY_HAVE_TWIN } else { 0 };
        self
    }

    pub fn modified(&self) -> Option<NaiveDateTime> {
        let date = u32::from(u16_at(&self.0, MODIFIED_DATE));
        let time = u32::from(u16_at(&self.0, MODIFIED_TIME));
        NaiveDate::from_ymd_opt(1980 + (date >> 9) as i32, date >> 5 & 15, date & 31)?.and_hms_opt(
            time >> 11,
            time >> 5 & 63,
            (time & 31) * 2,
        )
    }

    pub fn touched(mut self, now: NaiveDateTime) -> Self {
        self.stamp(MODIFIED_DATE, MODIFIED_TIME, now);
        self.set(ACCESSED_DATE, u16_at(&self.0, MODIFIED_DATE));
        self
    }

    fn stamp(&mut self, date_at: usize, time_at: usize, now: NaiveDateTime) {
        let [month, day, hour, minute, second] =
            [now.month(), now.day(), now.hour(), now.minute(), now.second()].map(|n| n as u8);
        let year = now.year().clamp(1980, 2107) as u16;
        let (date, time, _) = FatDateTime::new(year, month, day, hour, minute, second).to_raw();
        self.set(date_at, date);
        self.set(time_at, time);
    }

    fn set(&mut self, at: usize, value: u16) {
        self.0[at..at + 2].copy_from_slice(&value.to_le_bytes());
    }
}
