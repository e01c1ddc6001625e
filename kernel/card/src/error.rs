//! What can go wrong, in words for the user. Callers add the name of the file.

use core::fmt;
use scute_hal::BlockError;

pub type Result<T> = core::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    Device(BlockError),
    NoVolume,
    /// Names the kind of volume.
    Unsupported(&'static str),
    /// Says what is wrong. Once this has been seen, nothing more is written to the card.
    Damaged(&'static str),
    TakenOut,
    CannotFormat,
    NotFound,
    NoSuchFolder,
    AlreadyExists,
    IsFolder,
    NotAFolder,
    NotEmpty,
    IntoItself,
    ReadOnly,
    BadName,
    CardFull,
    FolderFull,
    FileTooBig,
    PastTheEnd,
}

impl From<BlockError> for Error {
    fn from(error: BlockError) -> Self {
        Self::Device(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Device(error) => return error.fmt(f),
            Self::Unsupported(kind) => {
                return write!(f, "the card is formatted as {kind}, not as FAT16 or FAT32");
            }
            Self::Damaged(fault) => {
                return write!(f, "the card is damaged ({fault}); repair it on another computer");
            }
            Self::NoVolume => "the card holds no FAT16 or FAT32 volume",
            Self::TakenOut => "the card was taken out while the file was open",
            Self::CannotFormat => "a card must hold between 64 MB and 2 TB",
            Self::NotFound => "there is no such file",
            Self::NoSuchFolder => "there is no such folder",
            Self::AlreadyExists => "that name is already taken",
            Self::IsFolder => "it is a folder",
            Self::NotAFolder => "it is not a folder",
            Self::NotEmpty => "the folder is not empty",
            Self::IntoItself => "a folder cannot go inside itself",
            Self::ReadOnly => "the file is marked read-only",
            Self::BadName => {
                "a name has 1 to 255 characters, none of \\ : * ? \" < > |, \
                 and no dot or space at its end"
            }
            Self::CardFull => "the card is full",
            Self::FolderFull => "the folder has no room for another name",
            Self::FileTooBig => "a file must be smaller than 4 GB",
            Self::PastTheEnd => "that position is past the end of the file",
        })
    }
}

impl core::error::Error for Error {}
