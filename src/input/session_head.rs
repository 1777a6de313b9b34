//! The start of a saved session, by which it is told from a network.

const BYTE_ORDER_MARK: char = '\u{feff}';

pub fn head(bytes: &[u8]) -> String {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    head.trim_start_matches(BYTE_ORDER_MARK).to_owned()
}

/// Needs only the first setting, since nothing is known about the rest of a newer format.
pub fn declared_format(bytes: &[u8]) -> Option<i64> {
    let head = head(bytes);
    let mut lines = head.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
    first
        .parse::<toml::Table>()
        .ok()?
        .get("format")?
        .as_integer()
}
