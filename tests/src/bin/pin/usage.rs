//! Reads a usage as `help` shows it: `(f a [b] c...)`, or `(f a &optional b &key c)`.

/// Those after the name.
pub fn items(usage: &str) -> Vec<String> {
    let mut items = vec![String::new()];
    let mut depth = 0;
    for letter in usage.chars().skip(1) {
        match (letter, depth) {
            (')', 0) => break,
            (' ', 0) => items.push(String::new()),
            _ => items.last_mut().unwrap().push(letter),
        }
        depth += i32::from(letter == '(') - i32::from(letter == ')');
    }
    items.split_off(1)
}

/// The manifest's column for a function. A rest of `options` or `bounds` is only for keywords.
pub fn arguments(usage: &str) -> String {
    let (mut least, mut most) = (0, 0);
    let mut has_rest = false;
    let mut keywords = String::new();
    let mut section = String::new();
    for item in items(usage) {
        match &*section {
            _ if item.starts_with('&') => section = item,
            "&rest" if item == "options" || item == "bounds" => {}
            "&rest" => has_rest = true,
            "&key" => {
                let name = item.trim_start_matches(['(', ':']).split(' ').next().unwrap();
                keywords += &format!(" :{name}");
            }
            "&aux" => {}
            _ if item.ends_with("...") => has_rest = true,
            _ => {
                most += 1;
                least += usize::from(section.is_empty() && !item.starts_with('['));
            }
        }
    }
    match (has_rest, least == most) {
        (true, _) => format!("{least}+"),
        (false, true) => format!("{least}{keywords}"),
        (false, false) => format!("{least}-{most}{keywords}"),
    }
}
