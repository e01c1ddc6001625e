//! One of the board's own outputs, together with the stream that feeds it.

use super::{
    hardware::Hardware,
    hdmi::{Clocks, Socket},
    jack::Jack,
    stream::Stream,
};

enum Device {
    Jack(Jack),
    Hdmi(Socket),
}

pub struct Outlet {
    pub stream: Stream,
    device: Device,
}

impl Outlet {
    pub fn jack(hardware: &mut impl Hardware, jack: Jack) -> Result<Self, &'static str> {
        let stream = jack.start(hardware).and_then(|()| Stream::start(hardware, jack.sink));
        let stream = stream.inspect_err(|_| jack.stop(hardware))?;
        Ok(Self { stream, device: Device::Jack(jack) })
    }

    pub fn hdmi(
        hardware: &mut impl Hardware,
        socket: Socket,
        clocks: Clocks,
    ) -> Result<Self, &'static str> {
        socket.prepare(hardware, clocks)?;
        let stream = Stream::start(hardware, socket.sink)?;
        socket.enable(hardware);
        Ok(Self { stream, device: Device::Hdmi(socket) })
    }

    pub fn close(self, hardware: &mut impl Hardware) {
        Stream::stop(hardware);
        match self.device {
            Device::Jack(jack) => jack.stop(hardware),
            Device::Hdmi(socket) => socket.stop(hardware),
        }
    }
}
