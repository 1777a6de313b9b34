//! Turns bytes into text, and names what is not text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{ReadError, Result};
use super::lines::line_at;
use super::report::Remarks;
use crate::text::quoted;

/// First bytes, and what to say of a file that has them.
const NOT_TEXT: [(&[u8], &str); 9] = [
    (
        b"BZh91AY",
        "is packed with bzip2; pipe it in with `bzcat FILE | netmend ... -`",
    ),
    (
        b"\xfd7zXZ",
        "is packed with xz; pipe it in with `xzcat FILE | netmend ... -`",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "is packed with zstd; pipe it in with `zstdcat FILE | netmend ... -`",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "is an old or password-protected Office file; save it as xlsx or CSV",
    ),
    (b"PAR1\x15", "is a Parquet file; export it as CSV"),
    (b"%PDF-", "is a PDF document; export its table as CSV"),
    (
        b"\xe2\x9b\xbe gt",
        "is in graph-tool's binary format; save it as GraphML",
    ),
    (b"\xff\xfe\0\0", "is in UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "is in UTF-32; save it as UTF-8"),
];

/// `label` is the encoding that the user named, if any.
pub fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Cow<'a, str>> {
    if let Some((_, what)) = NOT_TEXT.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(ReadError::new(format!("the file {what}")));
    }
    if bytes
        .get(257..263)
        .is_some_and(|magic| magic == b"ustar\0" || magic == b"ustar ")
        && bytes[..100].contains(&0)
    {
        return Err(ReadError::new(
            "the file is a tar archive; unpack it with `tar xf`, and name the network's file inside",
        ));
    }
    // DOS programs end a file with Ctrl-Z.
    let plain = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    let text = match (stated(bytes, label)?, std::str::from_utf8(plain)) {
        (Some((encoding, start)), _) => decode_as(encoding, &bytes[start..], remarks)?,
        (None, Ok(text)) => Cow::Borrowed(text),
        (None, Err(_)) => match xml_encoding(plain) {
            Some(encoding) => decode_as(encoding, plain, remarks)?,
            None => Cow::Owned(decode_as_windows(plain, remarks)),
        },
    };
    match text.find('\0') {
        Some(at) => Err(ReadError::at(
            line_at(&text, at),
            "there is a NUL byte, so the file is binary or damaged; export the network as CSV or GraphML",
        )),
        None => Ok(text),
    }
}

/// The encoding and where the text starts, from a byte order mark, the user, or UTF-16's zeros.
fn stated(bytes: &[u8], label: Option<&str>) -> Result<Option<(&'static Encoding, usize)>> {
    if let Some(found) = Encoding::for_bom(bytes) {
        return Ok(Some(found));
    }
    if let Some(label) = label {
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            ReadError::new(format!(
                "--encoding {} is not known; try utf-8, windows-1251, shift_jis or gbk",
                quoted(label)
            ))
        })?;
        return Ok(Some((encoding, 0)));
    }
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |offset| {
        start
            .iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let many = start.len() / 8 + 1;
    Ok(match (zeros(0), zeros(1)) {
        (0, odd) if odd > many => Some((UTF_16LE, 0)),
        (even, 0) if even > many => Some((UTF_16BE, 0)),
        _ => None,
    })
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.utf8_chunks().next()?.valid();
    let (_, rest) = declaration.split_once("?>")?.0.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}

fn decode_as<'a>(
    encoding: &'static Encoding,
    bytes: &'a [u8],
    remarks: &mut Remarks,
) -> Result<Cow<'a, str>> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(ReadError::at(
            line_at(&text, at),
            format!(
                "the text is not valid {}, so it is cut short or in another encoding; save it again as UTF-8",
                encoding.name()
            ),
        ));
    }
    if encoding != encoding_rs::UTF_8 {
        remarks.note(format!("The text is in {}.", encoding.name()));
    }
    Ok(text)
}

/// Keeps what is valid UTF-8, since files that were pasted together mix the two.
fn decode_as_windows(bytes: &[u8], remarks: &mut Remarks) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut first_odd = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        first_odd.get_or_insert(text.len());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    remarks.warn(format!(
        "Line {} is not UTF-8, so the text was read as Windows-1252. If names look wrong, use --encoding.",
        line_at(&text, first_odd.unwrap_or(0))
    ));
    text
}
