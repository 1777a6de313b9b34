//! Turns one sheet of an xlsx workbook into CSV text, with a line for each row.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{Readings, Separator, Table};
use crate::data::limits::{MAX_FILE_BYTES, MAX_PAIRS};
use crate::input::columns::find_chosen;
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::values::plain;
use crate::text::quoted;

const SHEET_ROWS: u32 = 1 << 20;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// Row, column and text.
type PlacedText = (u32, u32, String);

type Sheet = Vec<PlacedText>;

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub fn to_csv(bytes: &[u8], choice: Option<&str>, remarks: &mut Remarks) -> Result<String> {
    let mut workbook = open(bytes)?;
    let names = workbook.sheet_names();
    let (name, sheet) = match find_chosen(&names, choice, "--sheet")? {
        Some(at) => (names[at].clone(), read_sheet(&mut workbook, &names[at])?),
        None => likeliest_sheet(&mut workbook)?,
    };
    if sheet.is_empty() {
        return Err(ReadError::new(
            "the sheet is empty; choose another with --sheet",
        ));
    }
    let message = format!("Read the sheet {} of an xlsx workbook.", quoted(&name));
    match choice {
        None if names.len() > 1 => remarks.warn(format!(
            "{message} --sheet chooses among {}.",
            some_of(&names)
        )),
        _ => remarks.note(message),
    }
    join(sheet)
}

/// Every sheet of cells, hidden or not, with its name.
pub fn all_to_csv(bytes: &[u8]) -> Result<Vec<(String, String)>> {
    let mut workbook = open(bytes)?;
    let sheets = workbook.sheets_metadata().to_vec().into_iter();
    (sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet))
        .map(|sheet| {
            let text = join(read_sheet(&mut workbook, &sheet.name)?)?;
            Ok((sheet.name, text))
        })
        .collect()
}

/// The sheet whose name and cells speak most for a network. The first wins a tie.
fn likeliest_sheet(workbook: &mut Workbook) -> Result<(String, Sheet)> {
    const NETWORKS: &str = "edge link network ties interaction matrix adjacency";
    const OTHERS: &str = "node vertices attribute properties readme metadata about notes legend";
    /// Any sheet with these points is a network, and more say nothing of which one is meant.
    const PLAINLY: f64 = 8.0;
    const ROWS_WEIGHED: u32 = 2000;
    let names: Vec<String> = (workbook.sheets_metadata().iter())
        .filter(|sheet| sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect();
    let named = |name: &str| {
        let has = |words: &str| f64::from(words.split(' ').any(|word| plain(name).contains(word)));
        PLAINLY * (has(NETWORKS) - has(OTHERS))
    };
    let (mut best, options) = ((f64::MIN, Ok(Default::default())), ReadOptions::default());
    for name in names {
        if named(&name) + PLAINLY <= best.0 {
            continue;
        }
        let sheet = read_sheet(workbook, &name);
        let top = sheet.iter().flatten();
        let text =
            join(top.filter(|cell| cell.0 < ROWS_WEIGHED).cloned().collect()).unwrap_or_default();
        let tables = vec![Table::new(&text, Separator::COMMA, &options)];
        // A sheet that cannot be read may be the network, and its fault must then be told.
        let fit = sheet
            .as_ref()
            .map_or(0.0, |_| Readings::weigh(tables, &options).points());
        let points = named(&name) + fit.min(PLAINLY);
        if points > best.0 {
            best = (points, sheet.map(|sheet| (name, sheet)));
        }
    }
    best.1
}

fn damaged(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "the workbook is cut short or damaged ({error}); save it again as xlsx or CSV"
    ))
}

/// Counts the bytes as they unpack, since the sizes that an archive states may be false.
fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name("xl/workbook.xml").is_none() {
        return Err(ReadError::new(
            "this zip archive is not an xlsx workbook; unpack it, or save the sheet as xlsx or CSV",
        ));
    }
    let mut room = MAX_FILE_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = match part.size() {
            stated if stated > room => stated,
            _ => io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            ReadError::new(format!("once unpacked, the workbook is larger than the limit of {MAX_FILE_BYTES} bytes; save the sheet as CSV"))
        })?;
    }
    Workbook::new(Cursor::new(bytes)).map_err(damaged)
}

/// Cell by cell: calamine's whole-sheet reader allocates up to the farthest cell.
fn read_sheet(workbook: &mut Workbook, sheet: &str) -> Result<Sheet> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut cells, mut bytes) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let (row, column) = cell.pos;
        let text = match &cell.value {
            DataRef::Empty if cell.formula.is_some() => {
                return Err(ReadError::at(
                    row as usize + 1,
                    "a formula has no stored value; open the workbook in a spreadsheet, and save it again",
                ));
            }
            DataRef::Empty => continue,
            // The library knows whether the workbook counts its days from 1900 or from 1904.
            DataRef::DateTime(date) => match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                }
            },
            value => calamine::Data::from(value.clone())
                .to_string()
                .trim()
                .to_owned(),
        };
        // Many cells can point to one long shared string.
        bytes += text.len() as u64;
        if row >= SHEET_ROWS || bytes > MAX_FILE_BYTES {
            return Err(damaged("it is larger than a sheet can be"));
        }
        if !text.is_empty() {
            cells.push((row, column, text));
        }
    }
    Ok(cells)
}

fn join(mut cells: Vec<PlacedText>) -> Result<String> {
    cells.sort_by_key(|&(row, column, _)| (row, column));
    cells.dedup_by_key(|&mut (row, column, _)| (row, column));
    let columns = || cells.iter().map(|&(_, column, _)| column as usize);
    let (left, right) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let rows = || cells.chunk_by(|a, b| a.0 == b.0);
    if rows().count().saturating_mul(right - left + 1) > MAX_PAIRS {
        return Err(ReadError::new(format!(
            "the sheet spans more than {MAX_PAIRS} cells; delete stray cells far from the table"
        )));
    }
    let (mut text, mut line) = (String::new(), 0);
    for row in rows() {
        text += &"\n".repeat((row[0].0 - line) as usize);
        line = row[0].0;
        let mut at = left;
        for (_, column, cell) in row {
            text += &",".repeat(*column as usize - at);
            at = *column as usize;
            // A sheet has no comments.
            if cell.contains([',', '"', '\n', '\r']) || cell.starts_with(['#', '%', '/']) {
                text += &format!("\"{}\"", cell.replace('"', "\"\""));
            } else {
                text += cell;
            }
        }
        text += &",".repeat(right - at);
    }
    Ok(text)
}
