//! What is printed on the keys, country by country.

use scute_hal::input::{KeyName, Layout};

/// The keys that differ from one layout to the next, row by row. The last row starts with the one
/// beside the left Shift, which American keyboards lack.
#[rustfmt::skip]
const ROWS: [&[u8]; 4] = [
    &[0x35, 0x1e, 0x1f, 0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x2d, 0x2e],
    &[0x14, 0x1a, 0x08, 0x15, 0x17, 0x1c, 0x18, 0x0c, 0x12, 0x13, 0x2f, 0x30],
    &[0x04, 0x16, 0x07, 0x09, 0x0a, 0x0b, 0x0d, 0x0e, 0x0f, 0x33, 0x34, BY_ENTER],
    &[0x64, 0x1d, 0x1b, 0x06, 0x19, 0x05, 0x11, 0x10, 0x36, 0x37, 0x38],
];
/// One key, which has another number on keyboards with a tall Enter.
const BY_ENTER: u8 = 0x31;
const BY_TALL_ENTER: u8 = 0x32;

/// Each has its symbols in the order of `ROWS`, with a space for none.
pub struct Keymap {
    plain: [&'static str; 4],
    shifted: [&'static str; 4],
    /// With AltGr, the right-hand Alt key. In America that is only another Alt.
    third: Option<[&'static str; 4]>,
    /// Accents that wait for the next letter, unless they are typed with AltGr.
    dead: &'static str,
}

const US: Keymap = Keymap {
    plain: ["`1234567890-=", "qwertyuiop[]", r"asdfghjkl;'\", r"\zxcvbnm,./"],
    shifted: ["~!@#$%^&*()_+", "QWERTYUIOP{}", "ASDFGHJKL:\"|", "|ZXCVBNM<>?"],
    third: None,
    dead: "",
};
const UK: Keymap = Keymap {
    plain: ["`1234567890-=", "qwertyuiop[]", "asdfghjkl;'#", r"\zxcvbnm,./"],
    shifted: ["¬!\"£$%^&*()_+", "QWERTYUIOP{}", "ASDFGHJKL:@~", "|ZXCVBNM<>?"],
    third: Some(["|   €", "  é   úíó", "á", ""]),
    dead: "",
};
const GERMAN: Keymap = Keymap {
    plain: ["^1234567890ß´", "qwertzuiopü+", "asdfghjklöä#", "<yxcvbnm,.-"],
    shifted: ["°!\"§$%&/()=?`", "QWERTZUIOPÜ*", "ASDFGHJKLÖÄ'", ">YXCVBNM;:_"],
    third: Some([r"  ²³   {[]}\", "@ €        ~", "", "|      µ"]),
    dead: "^´`",
};
const FRENCH: Keymap = Keymap {
    plain: ["²&é\"'(-è_çà)=", "azertyuiop^$", "qsdfghjklmù*", "<wxcvbn,;:!"],
    shifted: [" 1234567890°+", "AZERTYUIOP¨£", "QSDFGHJKLM%µ", ">WXCVBN?./§"],
    third: Some([r"  ~#{[|`\^@]}", "  €        ¤", "", ""]),
    dead: "^¨",
};
const SPANISH: Keymap = Keymap {
    plain: ["º1234567890'¡", "qwertyuiop`+", "asdfghjklñ´ç", "<zxcvbnm,.-"],
    shifted: ["ª!\"·$%&/()=?¿", "QWERTYUIOP^*", "ASDFGHJKLÑ¨Ç", ">ZXCVBNM;:_"],
    third: Some([r"\|@#~€¬", "  €       []", "          {}", ""]),
    dead: "`^´¨",
};

/// Each accent, the letters that can take it, and those letters with it.
const ACCENTS: [(char, &str, &str); 4] = [
    ('`', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('´', "aeiouyAEIOUY", "áéíóúýÁÉÍÓÚÝ"),
    ('^', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('¨', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Plain,
    Shifted,
    Third,
}

impl Keymap {
    pub fn of(layout: Layout) -> &'static Self {
        match layout {
            Layout::Us => &US,
            Layout::Uk => &UK,
            Layout::German => &GERMAN,
            Layout::French => &FRENCH,
            Layout::Spanish => &SPANISH,
        }
    }

    pub fn has_alt_gr(&self) -> bool {
        self.third.is_some()
    }

    pub fn symbol(&self, code: u8, level: Level) -> Option<char> {
        let code = if code == BY_TALL_ENTER { BY_ENTER } else { code };
        let rows = match level {
            Level::Plain => self.plain,
            Level::Shifted => self.shifted,
            Level::Third => self.third?,
        };
        let in_row = |(codes, symbols): (&[u8], &str)| {
            symbols.chars().nth(codes.iter().position(|&other| other == code)?)
        };
        ROWS.into_iter().zip(rows).find_map(in_row).filter(|&symbol| symbol != ' ')
    }

    /// Whether Caps Lock applies to it.
    pub fn is_letter(&self, code: u8) -> bool {
        let capital = self.symbol(code, Level::Plain).and_then(|it| it.to_uppercase().next());
        capital.is_some_and(char::is_alphabetic) && capital == self.symbol(code, Level::Shifted)
    }

    pub fn is_dead(&self, symbol: char) -> bool {
        self.dead.contains(symbol)
    }
}

pub fn with_accent(accent: char, letter: char) -> Option<char> {
    let (_, letters, accented) = ACCENTS.into_iter().find(|&(other, ..)| other == accent)?;
    accented.chars().nth(letters.find(letter)?)
}

/// The keys that are the same in every layout. Without Num Lock, the keypad moves the cursor.
pub fn common_key(code: u8, num_lock: bool) -> Option<KeyName> {
    use KeyName::*;
    const KEYPAD_MOTIONS: [Option<KeyName>; 11] = [
        Some(End),
        Some(Down),
        Some(PageDown),
        Some(Left),
        None,
        Some(Right),
        Some(Home),
        Some(Up),
        Some(PageUp),
        Some(Insert),
        Some(Delete),
    ];
    let after = |first: u8| usize::from(code - first);
    Some(match code {
        0x28..=0x2c => [Enter, Escape, Backspace, Tab, Character(' ')][after(0x28)],
        0x3a..=0x45 => Function(code - 0x39),
        0x49..=0x52 => {
            [Insert, Home, PageUp, Delete, End, PageDown, Right, Left, Down, Up][after(0x49)]
        }
        0x54..=0x57 => Character(b"/*-+"[after(0x54)].into()),
        0x58 => Enter,
        0x59..=0x63 if num_lock => Character(b"1234567890."[after(0x59)].into()),
        0x59..=0x63 => KEYPAD_MOTIONS[after(0x59)]?,
        0xe0 | 0xe4 => Control,
        0xe1 | 0xe5 => Shift,
        0xe2 | 0xe6 => Alt,
        _ => return None,
    })
}
