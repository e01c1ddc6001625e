//! Control requests: a setup packet, perhaps some data, and an empty packet back (section 8.5.3).

use crate::legacy::{
    Endpoint, Hardware, Result,
    dwc2::{Controller, Packet, Toggle},
};

/// A request's direction, type and recipient, then its number (section 9.3).
#[derive(Clone, Copy)]
pub struct Request(pub u8, pub u8);

impl Request {
    pub fn setup(self, value: u16, index: u8, length: usize) -> [u8; 8] {
        let ([value_low, value_high], [low, high]) =
            (value.to_le_bytes(), (length as u16).to_le_bytes());
        [self.0, self.1, value_low, value_high, index, 0, low, high]
    }
}

impl<H: Hardware> Controller<H> {
    /// Makes a request that is answered with data, and returns the part of `reply` that it filled.
    pub async fn ask<'a>(
        &mut self,
        endpoint: &Endpoint,
        (request, value, index): (Request, u16, u8),
        reply: &'a mut [u8],
    ) -> Result<&'a [u8]> {
        let setup = request.setup(value, index, reply.len());
        self.control_packet(endpoint, Packet::Setup(&setup)).await?;

        let (mut toggle, mut filled) = (Toggle::Data1, 0);
        for part in reply.chunks_mut(endpoint.packet_size) {
            let length = self.control_packet(endpoint, Packet::In(toggle)).await?.min(part.len());
            self.hardware.load_packet(&mut part[..length]);
            filled += length;
            toggle.flip();
            if length < endpoint.packet_size {
                break;
            }
        }
        self.control_packet(endpoint, Packet::Out(Toggle::Data1, &[])).await?;
        Ok(&reply[..filled])
    }

    /// Makes a request that carries at most one packet of data.
    pub async fn tell(
        &mut self,
        endpoint: &Endpoint,
        (request, value, index): (Request, u16, u8),
        data: &[u8],
    ) -> Result<()> {
        let setup = request.setup(value, index, data.len());
        self.control_packet(endpoint, Packet::Setup(&setup)).await?;
        if !data.is_empty() {
            self.control_packet(endpoint, Packet::Out(Toggle::Data1, data)).await?;
        }
        self.control_packet(endpoint, Packet::In(Toggle::Data1)).await.map(drop)
    }
}
