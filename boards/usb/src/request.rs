//! Control requests (section 9.3).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// Its direction, type and recipient: `bmRequestType`.
    pub kind: u8,
    pub number: u8,
    pub value: u16,
    pub index: u16,
}

impl Request {
    pub const SET_ADDRESS: Self = Self::new(0x00, 5);
    pub const GET_DESCRIPTOR: Self = Self::new(0x80, 6);
    pub const SET_CONFIGURATION: Self = Self::new(0x00, 9);
    pub const SET_INTERFACE: Self = Self::new(0x01, 11);
    pub const CLEAR_ENDPOINT_HALT: Self = Self::new(0x02, 1);

    pub const fn new(kind: u8, number: u8) -> Self {
        Self { kind, number, value: 0, index: 0 }
    }

    pub fn value(self, value: impl Into<u16>) -> Self {
        Self { value: value.into(), ..self }
    }

    pub fn index(self, index: impl Into<u16>) -> Self {
        Self { index: index.into(), ..self }
    }

    /// The setup packet, for a request with `length` bytes of data.
    pub fn setup(self, length: usize) -> [u8; 8] {
        let [value_low, value_high] = self.value.to_le_bytes();
        let [index_low, index_high] = self.index.to_le_bytes();
        let [low, high] = (length as u16).to_le_bytes();
        [self.kind, self.number, value_low, value_high, index_low, index_high, low, high]
    }
}
