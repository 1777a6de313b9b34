//! Lines that end in LF, CRLF or CR, and the words on them.

use super::error::{Result, check_limit};
use crate::data::limits::MAX_LINE_BYTES;

/// The first line without its end, and the text after it.
pub fn split_line(text: &str) -> (&str, &str) {
    match text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')) {
        Some(end) if text[end..].starts_with("\r\n") => (&text[..end], &text[end + 2..]),
        Some(end) => (&text[..end], &text[end + 1..]),
        None => (text, ""),
    }
}

/// Spaces of any kind, the byte order marks that joined files leave, and the Ctrl-Z that ends a DOS file.
pub fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\x1a')
}

/// The lines that are not blank, trimmed, with their numbers from 1.
pub fn lines(mut text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let all = std::iter::from_fn(move || {
        let (line, rest) = (!text.is_empty()).then(|| split_line(text))?;
        text = rest;
        Some(line.trim_matches(is_padding))
    });
    (1..).zip(all).filter(|(_, line)| !line.is_empty())
}

pub fn line_ends(bytes: &[u8]) -> usize {
    let ends_line =
        |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(|&at| ends_line(at)).count()
}

/// The number of the line that holds a byte.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + line_ends(&text.as_bytes()[..offset.min(text.len())])
}

pub fn check_lengths(text: &str) -> Result<()> {
    lines(text)
        .try_for_each(|(at, line)| check_limit(line.len(), MAX_LINE_BYTES, "bytes in it", at))
}

/// Splits at `is_gap`. Double quotes hold a word together and are left out.
pub fn words(mut line: &str, is_gap: fn(char) -> bool) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        line = line.trim_start_matches(is_gap);
        let (word, rest) = match line.strip_prefix('"') {
            Some(inside) => inside.split_once('"').unwrap_or((inside, "")),
            None if line.is_empty() => return None,
            None => line.split_once(is_gap).unwrap_or((line, "")),
        };
        line = rest;
        Some(word)
    })
}
