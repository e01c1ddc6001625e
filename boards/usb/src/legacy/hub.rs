//! Hubs: powering their ports, watching them and resetting them (section 11.24).

use crate::legacy::{
    Endpoint, Error, Hardware, MILLISECOND, Result, Socket, Speed,
    control::Request,
    dwc2::{Controller, RESET_RECOVERY},
};

const GET_HUB_DESCRIPTOR: (Request, u16, u8) = (Request(0xa0, 6), 0x2900, 0);
const GET_PORT_STATUS: Request = Request(0xa3, 0);
const CLEAR_PORT_FEATURE: Request = Request(0x23, 1);
const SET_PORT_FEATURE: Request = Request(0x23, 3);

/// No hub may need longer to power its ports, and some need more than they say.
const POWER_UP: u64 = 510 * MILLISECOND;

/// The number of a feature is also its bit in the port's status.
#[derive(Clone, Copy)]
pub enum Feature {
    Connected = 0,
    Enabled = 1,
    Reset = 4,
    Power = 8,
    LowSpeed = 9,
    HighSpeed = 10,
    ConnectionChanged = 16,
    ResetEnded = 20,
}

#[derive(Clone, Copy)]
pub struct Status(u32);

impl Status {
    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }
}

#[derive(Clone, Copy)]
pub struct Hub {
    control: Endpoint,
    pub ports: u8,
}

impl Hub {
    pub async fn start(usb: &mut Controller<impl Hardware>, control: Endpoint) -> Result<Self> {
        let &[_, _, ports, ..] = usb.ask(&control, GET_HUB_DESCRIPTOR, &mut [0; 9]).await? else {
            return Err(Error::Failed);
        };
        let hub = Self { control, ports };
        for port in 1..=ports {
            hub.set(usb, port, Feature::Power).await?;
        }
        usb.sleep(POWER_UP).await;
        Ok(hub)
    }

    pub fn socket(&self, port: u8) -> Socket {
        Socket { hub_address: self.control.address, port }
    }

    /// The last high-speed hub on the way to a slower device is the one that changes speed.
    pub fn translator(&self, port: u8, speed: Speed) -> Option<Socket> {
        let changes_speed = self.control.speed == Speed::High && speed != Speed::High;
        if changes_speed { Some(self.socket(port)) } else { self.control.translator }
    }

    pub async fn status(&self, usb: &mut Controller<impl Hardware>, port: u8) -> Result<Status> {
        let mut buffer = [0; 4];
        let reply = usb.ask(&self.control, (GET_PORT_STATUS, 0, port), &mut buffer).await?;
        Ok(Status(u32::from_le_bytes(reply.try_into().map_err(|_| Error::Failed)?)))
    }

    pub async fn set(
        &self,
        usb: &mut Controller<impl Hardware>,
        port: u8,
        feature: Feature,
    ) -> Result<()> {
        usb.tell(&self.control, (SET_PORT_FEATURE, feature as u16, port), &[]).await
    }

    pub async fn clear(
        &self,
        usb: &mut Controller<impl Hardware>,
        port: u8,
        feature: Feature,
    ) -> Result<()> {
        usb.tell(&self.control, (CLEAR_PORT_FEATURE, feature as u16, port), &[]).await
    }

    /// Leaves the device on `port` answering to address 0.
    pub async fn reset(&self, usb: &mut Controller<impl Hardware>, port: u8) -> Result<Speed> {
        self.set(usb, port, Feature::Reset).await?;
        for _ in 0..10 {
            usb.sleep(20 * MILLISECOND).await;
            let status = self.status(usb, port).await?;
            if status.has(Feature::Enabled) && !status.has(Feature::Reset) {
                self.clear(usb, port, Feature::ResetEnded).await?;
                usb.sleep(RESET_RECOVERY).await;
                return Ok(match (status.has(Feature::LowSpeed), status.has(Feature::HighSpeed)) {
                    (true, _) => Speed::Low,
                    (_, true) => Speed::High,
                    _ => Speed::Full,
                });
            }
        }
        Err(Error::Failed)
    }
}
