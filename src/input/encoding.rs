//! Turns bytes into text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::Event;

use super::error::{ReadError, Result};
use super::lines::line_at;
use super::report::Remarks;
use crate::text::quoted;

/// chardetng passes plain ASCII quickly and the rest slowly, so it sees only this much of the rest.
const BYTES_JUDGED: usize = 1 << 18;

/// `label` is the encoding that the user named, if any. A byte order mark comes before it.
pub fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Cow<'a, str>> {
    let told = label.map(named).transpose()?.or_else(|| declared(bytes));
    let encoding = told.unwrap_or_else(|| judged(bytes));
    let (text, used, is_damaged) = encoding.decode(bytes);
    let name = used.name();
    if let Some(at) = text.find('\0') {
        return Err(ReadError::at(
            line_at(&text, at),
            "there is a NUL byte, so the file is binary, damaged, or in UTF-16 without a byte order mark; save it as CSV in UTF-8",
        ));
    }
    if is_damaged {
        return Err(ReadError::at(
            line_at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0)),
            format!(
                "the text is not valid {name}, so it is cut short or in another encoding; save it again as UTF-8, or name the encoding with --encoding"
            ),
        ));
    }
    if used != UTF_8 && used == encoding && told.is_none() {
        remarks.warn(format!(
            "The text is not UTF-8, and was read as {name}. If names look wrong, use --encoding."
        ));
    } else if used != UTF_8 {
        remarks.note(format!("The text is in {name}."));
    }
    Ok(text)
}

/// In an XML declaration. One that can be read as ASCII is not in UTF-16, whatever it says.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut reader =
        quick_xml::Reader::from_reader(Some(bytes).filter(|own| own.starts_with(b"<?xml"))?);
    let Ok(Event::Decl(declaration)) = reader.read_event() else {
        return None;
    };
    Encoding::for_label_no_replacement(declaration.encoding()?.ok()?.as_bytes())
        .map(Encoding::output_encoding)
}

fn judged(bytes: &[u8]) -> &'static Encoding {
    let end = (Encoding::ascii_valid_up_to(bytes) + BYTES_JUDGED).min(bytes.len());
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Allow)
}

fn named(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        ReadError::new(format!(
            "--encoding {} is not known; try utf-8, windows-1252, shift_jis or gbk",
            quoted(label)
        ))
    })
}
