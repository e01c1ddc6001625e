//! Reading a report descriptor (section 6.2.2).
//!
//! It is a little program. *Global* items set state that lasts, *local* items set state for the
//! next *main* item, and a main item lays down fields or groups them in a *collection*.
//!
//! `hidreport` decodes the items. It could lay out the fields too, but would allocate whatever a
//! device asked it to, and panics at some mistakes. Here what makes no sense is passed over.

use alloc::{collections::BTreeMap, vec::Vec};
use core::{mem, ops::RangeInclusive};

use hidreport::hid::{CollectionItem, GlobalItem, ItemType, LocalItem, MainDataItem, MainItem};

use super::{
    format::{Field, Format},
    usage::{self, Usage},
};
use crate::{host::LONGEST_TRANSFER, input::Role};

const ITEMS_AT_ONCE: usize = 128;
/// These bound the work that one report can cause.
const MOST_VALUES: usize = 768;
const MOST_USAGES: usize = 128;
/// Each number in an array is looked up among its usages.
const MOST_LOOKUPS: usize = 4096;
const MOST_GAMEPADS: u8 = 4;

#[derive(Clone, Copy, Default)]
struct Globals {
    page: u16,
    minimum: i32,
    /// As a signed number and as an unsigned one. The minimum shows which was meant.
    maximum: (i32, u32),
    size: usize,
    count: usize,
    report: u8,
}

struct Usages {
    page: u16,
    ids: RangeInclusive<u16>,
    /// Whether the item named its page, rather than taking the current one.
    has_own_page: bool,
}

#[derive(Default)]
pub struct Parser {
    format: Format,
    globals: Globals,
    pushed: Vec<Globals>,
    usages: Vec<Usages>,
    first_usage: u32,
    depth: usize,
    /// That of the outermost collection.
    role: Option<Role>,
    gamepads: u8,
    collections: usize,
    /// The bits so far in each report.
    input_bits: BTreeMap<u8, usize>,
    output_bits: BTreeMap<u8, usize>,
    values: usize,
    lookups: usize,
}

impl Parser {
    /// Takes a few items from the front of `bytes`, and says whether there are more.
    pub fn take_some(&mut self, bytes: &mut &[u8]) -> bool {
        for _ in 0..ITEMS_AT_ONCE {
            let Some(&header) = bytes.first() else { return false };
            let length = [1, 2, 3, 5][usize::from(header & 3)];
            let Some(item) = bytes.split_off(..length) else { return false };
            // An item with no data means zero.
            let padded = [header | 1, 0];
            let item = if length == 1 { &padded } else { item };
            match ItemType::try_from(item) {
                Ok(ItemType::Global(global)) => self.global(global, &item[1..]),
                Ok(ItemType::Local(local)) => self.local(local),
                Ok(ItemType::Main(main)) => self.main(main),
                _ => {}
            }
        }
        true
    }

    pub fn finish(self) -> Format {
        let in_bytes = |(id, bits): (u8, usize)| (id, bits.div_ceil(8).min(LONGEST_TRANSFER));
        Format {
            input_lengths: self.input_bits.into_iter().map(in_bytes).collect(),
            output_lengths: self.output_bits.into_iter().map(in_bytes).collect(),
            ..self.format
        }
    }

    fn global(&mut self, item: GlobalItem, data: &[u8]) {
        let globals = &mut self.globals;
        match item {
            GlobalItem::UsagePage(page) => globals.page = page.into(),
            GlobalItem::LogicalMinimum(minimum) => globals.minimum = minimum.into(),
            GlobalItem::LogicalMaximum(maximum) => {
                let unsigned = data.iter().rfold(0, |sum, &byte| sum << 8 | u32::from(byte));
                globals.maximum = (maximum.into(), unsigned);
            }
            GlobalItem::ReportSize(size) => globals.size = size.into(),
            GlobalItem::ReportCount(count) => globals.count = count.into(),
            GlobalItem::ReportId(id) => {
                globals.report = id.into();
                self.format.has_report_ids = true;
            }
            GlobalItem::Push => self.pushed.push(*globals),
            GlobalItem::Pop => *globals = self.pushed.pop().unwrap_or(*globals),
            _ => {}
        }
    }

    fn local(&mut self, item: LocalItem) {
        let (page, ids): (u16, _) = match item {
            LocalItem::Usage(page, id) => (page.into(), id.into()..=id.into()),
            LocalItem::UsageId(id) => (0, id.into()..=id.into()),
            LocalItem::UsageMinimum(first) => return self.first_usage = first.into(),
            LocalItem::UsageMaximum(last) => {
                ((self.first_usage >> 16) as u16, self.first_usage as u16..=u32::from(last) as u16)
            }
            _ => return,
        };
        if self.usages.len() < MOST_USAGES {
            let has_own_page = page != 0;
            let page = if has_own_page { page } else { self.globals.page };
            self.usages.push(Usages { page, ids, has_own_page });
        }
    }

    /// Most devices name a page before its usages, but some only after them.
    fn take_usages(&mut self) -> Vec<(u16, RangeInclusive<u16>)> {
        let page = self.globals.page;
        let latest = self.usages.iter_mut().rev().filter(|it| !it.has_own_page);
        latest.take_while(|it| it.page != page).for_each(|it| it.page = page);
        self.first_usage = 0;
        self.usages.drain(..).map(|it| (it.page, it.ids)).collect()
    }

    fn main(&mut self, item: MainItem) {
        let usages = self.take_usages();
        match item {
            MainItem::Collection(collection) => {
                let kind = usages.first().map(|(page, ids)| (*page, *ids.start()));
                self.open_collection(kind, collection == CollectionItem::Physical);
            }
            MainItem::EndCollection => self.depth = self.depth.saturating_sub(1),
            MainItem::Input(input) => {
                let start = advance(&mut self.input_bits, &self.globals);
                let field = self.field(start, &input, usages);
                self.format.inputs.extend(field);
            }
            MainItem::Output(output) => {
                let start = advance(&mut self.output_bits, &self.globals);
                if usages.iter().any(|&(page, _)| page == usage::LAMPS) {
                    let field = self.field(start, &output, usages);
                    self.format.lamps.extend(field);
                }
            }
            MainItem::Feature(_) => {}
        }
    }

    fn open_collection(&mut self, kind: Option<Usage>, is_physical: bool) {
        // One with no usage may only hold the coordinates of the finger that it is in.
        let is_nameless_part = kind.is_none() && is_physical;
        self.collections += usize::from(!is_nameless_part);
        self.depth += 1;
        if self.depth > 1 {
            return;
        }
        self.role = match kind {
            Some(usage::KEYBOARD | usage::KEYPAD) => Some(Role::Keyboard),
            Some(usage::MOUSE | usage::POINTER) => Some(Role::Mouse),
            Some(usage::DIGITIZER | usage::PEN) => Some(Role::Tablet),
            Some(usage::TOUCH_SCREEN) => Some(Role::TouchScreen),
            Some(usage::JOYSTICK | usage::GAMEPAD) if self.gamepads < MOST_GAMEPADS => {
                self.gamepads += 1;
                Some(Role::Gamepad(self.gamepads - 1))
            }
            _ => None,
        };
    }

    /// `None` for padding, and for what nothing here would read.
    fn field(
        &mut self,
        start: usize,
        item: &impl MainDataItem,
        usages: Vec<(u16, RangeInclusive<u16>)>,
    ) -> Option<Field> {
        const PAGES: [u16; 5] =
            [usage::DESKTOP, usage::KEYS, usage::LAMPS, usage::BUTTONS, usage::DIGITIZERS];
        let Globals { minimum, maximum: (signed, unsigned), size, count, report, .. } =
            self.globals;
        let role = self.role?;
        // Some keyboards call a bit for each key an array.
        let is_array = item.is_array() && size > 1;
        let lookups = if is_array { count.saturating_mul(usages.len()) } else { 0 };
        let is_wanted = !item.is_constant()
            && (1..=32).contains(&size)
            && (1..=MOST_VALUES - self.values).contains(&count)
            && lookups <= MOST_LOOKUPS - self.lookups
            && start < 8 * LONGEST_TRANSFER
            && usages.iter().any(|(page, _)| PAGES.contains(page));
        is_wanted.then(|| {
            self.values += count;
            self.lookups += lookups;
            Field {
                role,
                collection: self.collections,
                report,
                start,
                size,
                count,
                minimum: minimum.into(),
                maximum: if minimum < 0 { signed.into() } else { unsigned.into() },
                is_array,
                is_relative: item.is_relative(),
                usages,
            }
        })
    }
}

/// Makes room in the current report for a main item, and says where that starts.
fn advance(bits: &mut BTreeMap<u8, usize>, globals: &Globals) -> usize {
    let end = bits.entry(globals.report).or_default();
    mem::replace(end, end.saturating_add(globals.size.saturating_mul(globals.count)))
}
