//! A table beside the network, such as a list of nodes or one of netmend's own results.

use super::content::Text;
use super::error::Result;
use super::options::ReadOptions;
use super::report::Remarks;
use super::source::Source;
use super::table::names::{Test, shape};
use super::table::{Readings, Record, Separator, Shape, Table};

#[derive(Default)]
pub struct Listing {
    pub file: String,
    pub remarks: Remarks,
    /// Empty for a column that R or pandas made up, and without a header.
    pub header: Vec<String>,
    /// Each with its line.
    pub rows: Vec<(usize, Vec<String>)>,
    /// That of the names.
    pub column: usize,
}

impl Listing {
    /// The `tests` tell the names of the network, and the words that the header may have.
    pub fn read(source: &Source, tests: [Test; 2], options: &ReadOptions) -> Result<Self> {
        Self::visit(source, tests, options, |own, row| {
            let cells = (0..row.width()).map(|at| row.name(at).into());
            own.rows.push((row.line, cells.collect()));
            Ok(())
        })
    }

    /// The same without keeping the rows.
    pub fn visit(
        source: &Source,
        tests: [Test; 2],
        options: &ReadOptions,
        mut each: impl FnMut(&mut Self, &Record) -> Result<()>,
    ) -> Result<Self> {
        let mut reading = options.for_other_file();
        let mut own = Self {
            file: source.name.clone(),
            ..Self::default()
        };
        // One workbook may hold both the edges and the nodes.
        let mut text_in = |sheet| {
            reading.sheet = sheet;
            Text::of(source, &reading, &mut Remarks::default())
        };
        let text = text_in(Some("nodes".into())).or_else(|_| text_in(None));
        let done = text.and_then(|text| {
            let mut tables = text.tables(&reading)?;
            let whole_lines = || Table::new(&text.content, Separator::None, &reading);
            tables.extend((!text.is_sheet).then(whole_lines));
            let readings = Readings::of(tables, &reading, |frame| vec![shape(frame, tests)]);
            let Some((header, &Shape::Names(column))) = readings.best() else {
                return Ok(());
            };
            let names = (0..header.names.len()).filter(|_| header.line.is_some());
            (own.header, own.column) = (names.map(|at| header.name(at).into()).collect(), column);
            own.remarks =
                header.each_row(readings.table(), &[column], |row, _| each(&mut own, row))?;
            own.remarks.warnings.extend(readings.titles());
            Ok(())
        });
        done.map(|()| own)
            .map_err(|error| error.in_file(&source.name))
    }

    pub fn name_of(&self, column: usize) -> String {
        (self.header.get(column).cloned()).unwrap_or_else(|| format!("column {}", column + 1))
    }

    /// Each with its line.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        (self.rows.iter())
            .map(move |(line, own)| (*line, own.get(column).map_or("", String::as_str)))
    }

    pub fn names(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.cells(self.column)
    }
}
