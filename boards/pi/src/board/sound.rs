//! Which output the sound goes to: a USB sound card, HDMI or the headphone jack.

use alloc::sync::Arc;

use scute_hal::{
    Driver,
    sound::{Choice, Frame, Output, Source, Speakers},
};
use spin::mutex::SpinMutex;

use super::{switches, usb};
use crate::{
    chip, cpu,
    drivers::{
        pwm,
        sound::{self, Outlet, Peripherals},
        timer,
    },
    model::Model,
};

const LONGEST_SEARCH_MICROSECONDS: u64 = 4_000_000;

struct Route {
    source: Option<Arc<dyn Source>>,
    choice: Choice,
    has_usb_card: bool,
}

/// Both are locked only with interrupts masked, and `OUTLET` first.
static OUTLET: SpinMutex<Option<(Output, Outlet)>> = SpinMutex::new(None);
static ROUTE: SpinMutex<Route> =
    SpinMutex::new(Route { source: None, choice: Choice::Best, has_usb_card: false });

impl Route {
    fn allows(&self, output: Output) -> bool {
        self.choice == Choice::Best || self.choice == Choice::Only(output)
    }

    fn leads_to(&self, output: Output) -> bool {
        let is_to_usb = self.has_usb_card && self.allows(Output::Usb);
        if output == Output::Usb { is_to_usb } else { !is_to_usb && self.allows(output) }
    }
}

fn with_route<T>(action: impl FnOnce(&mut Route) -> T) -> T {
    cpu::without_interrupts(|| action(&mut ROUTE.lock()))
}

fn with_outlet<T>(action: impl FnOnce(&mut Option<(Output, Outlet)>) -> T) -> T {
    cpu::without_interrupts(|| action(&mut OUTLET.lock()))
}

/// The mixer as one output sees it, which is silent while the sound goes elsewhere.
pub struct Tap(pub Output);

impl Tap {
    fn with_source<T>(&self, action: impl FnOnce(&dyn Source) -> T) -> Option<T> {
        with_route(|route| route.source.as_deref().filter(|_| route.leads_to(self.0)).map(action))
    }
}

impl Source for Tap {
    fn fill(&self, frames: &mut [Frame]) {
        if self.with_source(|source| source.fill(frames)).is_none() {
            frames.fill([0; 2]);
        }
    }

    fn is_playing(&self) -> bool {
        self.with_source(|source| source.is_playing()).unwrap_or(false)
    }
}

pub fn on_interrupt() {
    if let Some((output, outlet)) = &mut *OUTLET.lock() {
        outlet.stream.on_interrupt(&mut Peripherals, &Tap(*output));
    }
}

/// For the USB driver, as a card comes and goes.
pub fn note_usb_card(is_present: bool) {
    with_route(|route| route.has_usb_card = is_present);
    wake_outlet();
}

pub fn is_jack_open() -> bool {
    with_outlet(|open| matches!(open, Some((Output::Headphones, _))))
}

fn wake_outlet() {
    with_outlet(|open| {
        if let Some((output, outlet)) = open {
            outlet.stream.wake(&mut Peripherals, &Tap(*output));
        }
    });
}

fn close_outlet() {
    // Its interrupt must stop at the moment when there is nobody left to serve it.
    let outlet = with_outlet(|open| open.take().inspect(|_| sound::hush()));
    outlet.into_iter().for_each(|(_, outlet)| sound::close(outlet));
}

#[derive(Default)]
pub struct Outputs {
    /// Why each failed, so that it is not tried again for every sound. By [`Output`].
    failures: [Option<&'static str>; 3],
    /// When sound first had to wait for USB.
    first_search: Option<u64>,
}

impl Outputs {
    fn open(&mut self, output: Output) -> Result<(), &'static str> {
        if output == Output::Usb {
            let is_present = with_route(|route| route.has_usb_card);
            return is_present.then_some(()).ok_or("no USB sound card is working: see (devices)");
        }
        let has_stalled = with_outlet(|open| {
            let (_, outlet) = open.as_ref().filter(|(open, _)| *open == output)?;
            Some(outlet.stream.has_stalled(&Peripherals))
        });
        let failure = &mut self.failures[output as usize];
        match has_stalled {
            Some(false) => {}
            Some(true) => {
                close_outlet();
                *failure = Some("it has stopped taking sound");
            }
            None if failure.is_some() => {}
            None => {
                check(output)?;
                close_outlet();
                match if output == Output::Hdmi { sound::open_hdmi() } else { sound::open_jack() } {
                    Ok(outlet) => with_outlet(|open| *open = Some((output, outlet))),
                    Err(why) => *failure = Some(why),
                }
                wake_outlet();
            }
        }
        failure.map_or(Ok(()), Err)
    }
}

/// Whether HDMI or the jack may be tried.
fn check(output: Output) -> Result<(), &'static str> {
    let is_jack = output == Output::Headphones;
    if !switches::is_on(if is_jack { Driver::Headphones } else { Driver::HdmiSound }) {
        Err("its driver is switched off")
    } else if chip::is_emulated() {
        // Worse, its DMA controller would go round the ring at once, and never come back.
        Err("QEMU does not have it")
    } else if is_jack && matches!(Model::current(), Model::Zero2W | Model::Pi400) {
        Err("this board has none")
    } else if is_jack && !pwm::release() {
        Err("its clock is making pulses on the header")
    } else {
        Ok(())
    }
}

impl Speakers for Outputs {
    fn connect(&mut self, source: Arc<dyn Source>) {
        with_route(|route| route.source = Some(source));
    }

    fn hold(&self, change: &mut dyn FnMut()) {
        cpu::without_interrupts(change);
    }

    fn choose(&mut self, choice: Choice) -> Result<(), &'static str> {
        self.failures = Default::default();
        match choice {
            Choice::Only(Output::Usb) => self.open(Output::Usb).map(|()| close_outlet())?,
            Choice::Only(output) => self.open(output)?,
            Choice::Best | Choice::Nothing => close_outlet(),
        }
        with_route(|route| route.choice = choice);
        Ok(())
    }

    fn output(&mut self) -> Option<Output> {
        [Output::Usb, Output::Hdmi, Output::Headphones]
            .into_iter()
            .find(|&output| with_route(|route| route.leads_to(output)) && self.open(output).is_ok())
    }

    fn is_searching(&mut self) -> bool {
        let now = timer::microseconds();
        now < *self.first_search.get_or_insert(now) + LONGEST_SEARCH_MICROSECONDS
            && with_route(|route| route.allows(Output::Usb))
            && usb::with_stack(|stack| stack.is_searching())
    }

    fn wake(&mut self) {
        match self.output() {
            Some(Output::Hdmi | Output::Headphones) => wake_outlet(),
            // The search for devices may not have begun.
            Some(Output::Usb) | None => usb::wake(),
        }
    }
}
