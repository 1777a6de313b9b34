//! Keeps users' text as text, in a terminal and in a spreadsheet.

use std::borrow::Cow;

/// The text with control and direction characters spelled out, as `\n` or `\u{202e}`.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_hidden(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    Cow::Owned(shown)
}

/// Joiners (U+200C, U+200D) are not listed: Persian words and emoji need them.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{061c}'
                | '\u{200b}'
                | '\u{200e}'
                | '\u{200f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}'
                | '\u{feff}'
                | '\u{fff9}'..='\u{fffb}'
                // XML cannot hold these.
                | '\u{fffe}'..='\u{ffff}'
        )
}

/// A value for a message: visible, in quotes, and cut to a length that fits a line.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("\"{}...\"", visible(&text[..end])),
        None => format!("\"{}\"", visible(text)),
    }
}

/// The last part of a path, which may have been written on another system.
pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// "1 row" or "3 rows", for a noun whose plural adds an s.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match count.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        count => format!("{count} {noun}s"),
    }
}

/// A name or note as one finished CSV cell, which netmend's readers give back unchanged.
///
/// Text that a spreadsheet would run as a formula gets a leading apostrophe. Text that a reader
/// would split, trim or skip as a comment gets quotes, so write the cell without further quoting.
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let guard = if is_formula(text) { "'" } else { "" };
    let needs_quotes = text.contains([',', ';', '|', '"', '\t', '\n', '\r'])
        || text.starts_with(['#', '%'])
        || text.starts_with("//")
        || text.starts_with("```")
        || text.trim().trim_matches('\u{feff}').len() != text.len();
    if needs_quotes {
        Cow::Owned(format!("\"{guard}{}\"", text.replace('"', "\"\"")))
    } else if guard.is_empty() {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(format!("{guard}{text}"))
    }
}

/// Takes off the apostrophe that [`csv_cell`] adds, once the cell's quotes are gone.
pub fn unguarded(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(text) if is_formula(text) => text,
        _ => cell,
    }
}

/// A quick test of a whole file, which is never false if a cell has a guard.
pub fn may_hold_guard(text: &str) -> bool {
    let begins_formula = |c: char| c.is_whitespace() || "=+-@".contains(c);
    (text.split('\'').skip(1)).any(|after| after.starts_with(begins_formula))
}

/// Looks past apostrophes, so that a name that already has a guard gets one more and returns whole.
pub fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_negative_integer = text
        .strip_prefix('-')
        .is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()));
    text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@']) && !is_negative_integer)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_direction_characters_are_spelled_out() {
        assert_eq!(visible("a\u{1b}[2J\n\u{202e}b"), r"a\u{1b}[2J\n\u{202e}b");
        assert_eq!(visible("Zoë \"می\u{200c}رود\""), "Zoë \"می\u{200c}رود\"");
    }

    #[test]
    fn long_values_are_cut_between_characters() {
        assert_eq!(
            quoted(&"é".repeat(99)),
            format!("\"{}...\"", "é".repeat(60))
        );
    }

    #[test]
    fn formulas_are_guarded_and_come_back() {
        for (name, cell) in [
            ("=1+1", "'=1+1"),
            ("@home", "'@home"),
            ("-1+2", "'-1+2"),
            ("'=1", "''=1"),
            ("'t Hooft", "'t Hooft"),
            ("-12", "-12"),
        ] {
            assert_eq!(csv_cell(name), cell);
            assert_eq!(unguarded(cell), name);
        }
    }

    #[test]
    fn cells_that_a_reader_would_change_are_quoted() {
        assert_eq!(csv_cell("#tag"), "\"#tag\"");
        assert_eq!(csv_cell("a "), "\"a \"");
        assert_eq!(csv_cell("=A(\"x\",1)"), "\"'=A(\"\"x\"\",1)\"");
    }
}
