//! Puts users' text into GraphML, so that it reads back whole.

use std::borrow::Cow;

/// For XML content or a quoted attribute: a parser gets `raw` back, but for the characters that
/// XML cannot hold at all, which are made visible.
pub fn exact(raw: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c >= ' ' && fits_xml(c) && !"&<>\"'\u{85}\u{2028}".contains(c);
    if raw.chars().all(is_plain) {
        return raw.into();
    }
    let mut escaped = String::new();
    for c in raw.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' | '\'' | '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => {
                escaped.push_str(&format!("&#{};", u32::from(c)));
            }
            _ if is_plain(c) => escaped.push(c),
            _ => escaped.extend(c.escape_unicode()),
        }
    }
    escaped.into()
}

/// Whether XML 1.0 can hold the character.
fn fits_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}
