//! Calls the kinds of file that netmend does not read by their names.

use super::error::{ReadError, Result};

/// An offset, the bytes there, and what to say of a file that has them.
#[rustfmt::skip]
const SIGNATURES: [(usize, &[u8], &str); 9] = [
    (0, b"BZh91AY", "is packed with bzip2; pipe it in with `bzcat FILE | netmend ... -`"),
    (0, b"\xfd7zXZ", "is packed with xz; pipe it in with `xzcat FILE | netmend ... -`"),
    (0, b"\x28\xb5\x2f\xfd", "is packed with zstd; pipe it in with `zstdcat FILE | netmend ... -`"),
    (0, b"\xd0\xcf\x11\xe0", "is an old or password-protected Office file; save it as xlsx or CSV"),
    (0, b"PAR1\x15", "is a Parquet file; export it as CSV"),
    (0, b"%PDF-", "is a PDF document; export its table as CSV"),
    (0, b"\xe2\x9b\xbe gt", "is in graph-tool's binary format; save it as GraphML"),
    (257, b"ustar\0", TAR),
    (257, b"ustar  \0", TAR),
];
const TAR: &str = "is a tar archive; unpack it with `tar xf`, and name the network's file inside";

pub fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let found = (SIGNATURES.iter())
        .find(|(at, magic, _)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
    found.map_or(Ok(()), |(.., what)| {
        Err(ReadError::new(format!("the file {what}")))
    })
}

/// Text formats that would otherwise pass for a list of oddly named pairs.
pub fn text_format(first: &str, second: &str) -> Option<&'static str> {
    let start: String = first
        .chars()
        .chain(second.chars())
        .filter(|c| !c.is_whitespace())
        .take(12)
        .collect();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| start.starts_with(prefix));
    if starts(&["{\"", "{}", "[{", "[[", "[\"", "[]"]) {
        Some("JSON")
    } else if starts(&["graph", "digraph", "strict"])
        && (first.ends_with(['{', '}']) || second == "{")
    {
        Some("Graphviz DOT")
    } else if starts(&["nodedef>"]) {
        Some("GDF")
    } else if starts(&["*Nodedata", "*nodedata", "*Tiedata", "*tiedata"]) {
        Some("NetDraw VNA")
    } else if first.starts_with("version https://git-lfs") {
        Some("a Git LFS pointer in place of the data")
    } else {
        None
    }
}
