//! Machines on one switch, where time passes only when a test says so.

use std::{
    cell::{Cell, RefCell},
    net::{Ipv4Addr, SocketAddrV4},
    rc::Rc,
};

use scute_hal::{
    Clock,
    ethernet::{Ethernet, Port, PortId, Ports},
};
use scute_net::{Addressing, Network, Settings, TcpListener, TcpStream};

#[derive(Clone, Default)]
struct Time(Rc<Cell<u64>>);

impl Clock for Time {
    fn microseconds(&self) -> u64 {
        self.0.get()
    }

    fn idle(&self, _: Option<u64>) {}
}

struct Shared(Rc<RefCell<Ports>>);

impl Ethernet for Shared {
    fn switch(&mut self, is_on: bool) {
        self.0.borrow_mut().switch(is_on);
    }

    fn take_news(&mut self) -> bool {
        self.0.borrow_mut().take_news()
    }

    fn port(&self) -> Option<Port> {
        self.0.borrow().port()
    }

    fn receive(&mut self) -> Option<Vec<u8>> {
        self.0.borrow_mut().receive()
    }

    fn has_room(&self) -> bool {
        self.0.borrow().has_room()
    }

    fn send(&mut self, frame: Vec<u8>) {
        self.0.borrow_mut().send(frame);
    }
}

#[derive(Clone)]
pub struct Machine {
    pub network: Network,
    ports: Rc<RefCell<Ports>>,
    id: PortId,
}

impl Machine {
    pub fn set_cable(&self, is_in: bool) {
        self.ports.borrow_mut().set_link(self.id, is_in);
    }
}

#[derive(Default)]
pub struct Lan {
    time: Time,
    machines: Vec<Machine>,
    /// Every frame that has been sent.
    pub frames: Vec<Vec<u8>>,
    /// If not zero, one frame in so many is lost.
    pub loss: usize,
    /// These are called at every step, as servers would be.
    pub services: Vec<Box<dyn FnMut()>>,
}

pub fn address(last: u8) -> Ipv4Addr {
    Ipv4Addr::new(10, 0, 0, last)
}

pub fn at(last: u8, port: u16) -> SocketAddrV4 {
    SocketAddrV4::new(address(last), port)
}

pub fn settings(last: u8) -> Settings {
    Settings { address: address(last), prefix: 24, router: None, name_servers: Vec::new() }
}

impl Lan {
    /// Its cable is in, but its network is off.
    pub fn add(&mut self) -> Machine {
        let ports = Rc::new(RefCell::new(Ports::new()));
        let id = ports.borrow_mut().add("model", [2, 0, 0, 0, 0, self.machines.len() as u8]);
        let network = Network::new(Box::new(Shared(ports.clone())), Rc::new(self.time.clone()));
        let machine = Machine { network, ports, id };
        machine.set_cable(true);
        self.machines.push(machine.clone());
        machine
    }

    pub fn start(&mut self, addressing: Addressing) -> Machine {
        let machine = self.add();
        machine
            .network
            .start(addressing, 0x9e37_79b9_7f4a_7c15 ^ self.machines.len() as u64)
            .unwrap();
        machine
    }

    pub fn fixed(&mut self, last: u8) -> Machine {
        self.start(Addressing::Fixed(settings(last)))
    }

    /// The time moves on only once no machine wants a turn, and then to when one next does.
    pub fn wait(&mut self, milliseconds: u64) {
        let end = self.time.0.get() + 1000 * milliseconds;
        for _ in 0..1_000_000 {
            self.machines.iter().for_each(|machine| machine.network.poll());
            self.services.iter_mut().for_each(|service| service());
            if self.switch_frames() {
                continue;
            } else if self.time.0.get() == end {
                return;
            }
            let next = self.machines.iter().filter_map(|machine| machine.network.next_poll()).min();
            self.time.0.set(next.unwrap_or(end).clamp(self.time.0.get(), end));
        }
        panic!("the network never rests");
    }

    fn switch_frames(&mut self) -> bool {
        let before = self.frames.len();
        for sender in &self.machines {
            while let Some(frame) = { sender.ports.borrow_mut().take_outgoing(sender.id) } {
                self.frames.push(frame.clone());
                let is_lost = self.frames.len().is_multiple_of(self.loss);
                for other in self.machines.iter().filter(|it| !Rc::ptr_eq(&it.ports, &sender.ports))
                {
                    let mut ports = other.ports.borrow_mut();
                    if !is_lost && ports.port().unwrap().has_link {
                        ports.deliver(other.id, frame.clone());
                    }
                }
            }
        }
        self.frames.len() > before
    }

    /// The two ends of a new connection: the client's, and then the server's.
    pub fn connect(
        &mut self,
        client: &Machine,
        to: SocketAddrV4,
        listener: &TcpListener,
    ) -> [TcpStream; 2] {
        let stream = client.network.connect(to).unwrap();
        self.wait(3000);
        assert_eq!(stream.is_connected(), Ok(true));
        [stream, listener.accept().unwrap().unwrap()]
    }

    /// Sends bytes from one end, and gives what comes out of the other within two minutes.
    pub fn carry(&mut self, mut bytes: &[u8], from: &TcpStream, to: &TcpStream) -> Vec<u8> {
        let mut arrived = Vec::new();
        let wanted = bytes.len();
        let mut buffer = [0; 4096];
        for _ in 0..1200 {
            bytes = &bytes[from.write(bytes).unwrap()..];
            self.wait(100);
            while let Some(count @ 1..) = to.read(&mut buffer).unwrap() {
                arrived.extend(&buffer[..count]);
            }
            if arrived.len() == wanted {
                break;
            }
        }
        arrived
    }
}
