//! Adjacency and incidence matrices, as R, pandas and spreadsheets write them.

use rustc_hash::FxHashSet;

use super::entries::{Entries, Shape};
use crate::data::NodeId;
use crate::data::limits::MAX_PAIRS;
use crate::input::columns::find_chosen;
use crate::input::draft::{Draft, UNMEASURED};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::nodes::Side;
use crate::input::options::{Na, ReadOptions};
use crate::input::question::{Answer, Choice};
use crate::input::report::{Remarks, some_of};
use crate::input::table::{Header, Labels, Table, filled_width, is_sequence};
use crate::input::values::{amount, entry, is_total};
use crate::input::vocabulary::is_margin;
use crate::text::{counted, quoted, unguarded};

pub fn read(
    table: &Table,
    header: &Header,
    labels: &Labels,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    let matrix = Matrix::open(table, header, labels, options, &mut draft.remarks)?;
    let two_mode = matrix.is_two_mode(options)?;
    if two_mode && options.two_mode.is_none() {
        matrix.ask_of_margins(options)?;
    }
    let rows = ids(&matrix.rows, two_mode.then_some(Side::Left), draft)?;
    let columns = ids(&matrix.columns, two_mode.then_some(Side::Right), draft)?;
    for (&node, effort) in rows.iter().zip(&matrix.efforts) {
        let name = options.columns.effort.as_deref().unwrap_or_default();
        draft.nodes.details.set(node, name, effort);
    }
    let filling = matrix.filling(&rows, &columns)?;
    let empty_triangle = filling
        .empty_triangle()
        .filter(|_| rows == columns && options.directed != Some(true));
    let mut entries = Entries::new(Shape::of(two_mode, empty_triangle.is_some()), options);
    match (empty_triangle, filling.short_line) {
        (Some(_), _) => draft.remarks.warn("One triangle of the matrix is empty, so it was read as undirected. --directed takes it as not measured."),
        (None, Some(line)) => return Err(ReadError::at(line, format!("the row has fewer than the {} entries of the matrix; the file may be cut short", columns.len()))),
        (None, None) => {}
    }
    if matrix.is_matched_by_order && filling.diagonal > 0 && options.two_mode.is_none() {
        let doubt = "the matrix is square, but its rows and columns are not named alike, and its diagonal is not empty";
        if filling.diagonal < rows.len() {
            return Err(ReadError::asking(doubt, kinds_or_one()));
        }
        draft.remarks.doubt(format!("It was read as with --one-mode: {doubt}. If they are two kinds of node, use --two-mode."));
    }
    if two_mode && options.two_mode.is_none() && header.line.is_some() && !filling.has_weights {
        draft.remarks.warn("If each row is a group that was seen together, and each column an individual, use --format gbi for the network of individuals.");
    }
    let mut rest = options.clone();
    rest.columns.ignored = None;
    rest.needs_counts |= rest.columns.effort.take().is_some();
    let mut meaning = Meaning::of_weights(&rest)?;
    draft.unlisted = Some(meaning.zero());
    let has_gaps = !two_mode && rows.len().min(columns.len()) < draft.nodes.count();
    if has_gaps && options.na != Some(Na::Absent) && !meaning.zero().is_probability() {
        entries.keep_zeros();
        draft.unlisted = Some(UNMEASURED);
        draft.remarks.warn("Pairs that have no cell in the matrix count as not measured. If they are absent, use --na absent.");
    }
    // A sheet in which nobody typed a 0 leaves its zeros blank.
    let blank = if filling.has_zero || options.na.is_some() {
        f64::NAN
    } else {
        0.0
    };
    let mut blanks = 0;
    matrix.each_cell(|row, column, cell, line| {
        if empty_triangle != Some(row.cmp(&column)) {
            let ends = [rows[row], columns[column]];
            let value = match cell {
                _ if ends[0] == ends[1] => amount(cell).unwrap_or(0.0),
                "" => {
                    blanks += 1;
                    blank
                }
                _ => entry(cell, line)?,
            };
            entries.add(ends, value, line);
        }
        Ok(())
    })?;
    if blanks > 0 && blank == 0.0 {
        draft.remarks.warn(format!(
            "The matrix has no zeros, so {} count as absent. --na unmeasured changes that.",
            counted(blanks, "empty cell")
        ));
    }
    entries.finish(&mut meaning, draft)?;
    meaning.finish(draft)
}

pub fn warn_of_attributes(header: &Header, labels: &Labels, remarks: &mut Remarks) {
    let names: Vec<_> = labels
        .attributes
        .iter()
        .map(|&at| header.choice(at))
        .collect();
    if !names.is_empty() {
        remarks.warn(format!(
            "Columns of text are not part of the matrix, so {} was left out, as with --ignore-columns {}.",
            some_of(&names),
            names.join(",")
        ));
    }
}

fn kinds_or_one() -> Vec<Answer> {
    vec![
        Answer::new(
            "if rows and columns are one set of nodes",
            [Choice::TwoMode(false)],
        ),
        Answer::new("if they are two kinds", [Choice::TwoMode(true)]),
    ]
}

fn ids(labels: &[String], side: Option<Side>, draft: &mut Draft) -> Result<Vec<NodeId>> {
    labels
        .iter()
        .map(|label| draft.nodes.id(label, side, 0))
        .collect()
}

struct Matrix<'a> {
    table: &'a Table<'a>,
    header: &'a Header,
    /// The position of each column of entries.
    entries: Vec<usize>,
    rows: Vec<String>,
    columns: Vec<String>,
    /// Of each row, if a column holds them.
    efforts: Vec<String>,
    /// Cells in a full row, with any label and total.
    width: usize,
    /// Whether one side has only default labels, and took those of the other.
    is_matched_by_order: bool,
}

#[derive(Default)]
struct Filling {
    /// Whether any entry off the diagonal is 0.
    has_zero: bool,
    /// Whether any is neither 0 nor 1.
    has_weights: bool,
    /// How many entries on the diagonal are not 0.
    diagonal: usize,
    /// Whether there is a number below, and above, the diagonal.
    has_number: [bool; 2],
    /// Whether there is an empty cell below, and above, the diagonal.
    has_blank: [bool; 2],
    short_line: Option<usize>,
}

impl Filling {
    /// How row compares to column in a triangle that was left out.
    fn empty_triangle(&self) -> Option<std::cmp::Ordering> {
        match self.has_number {
            [false, true] if self.has_zero || self.has_blank[0] => {
                Some(std::cmp::Ordering::Greater)
            }
            [true, false] if self.has_zero || self.has_blank[1] => Some(std::cmp::Ordering::Less),
            _ => None,
        }
    }
}

impl<'a> Matrix<'a> {
    fn open(
        table: &'a Table<'a>,
        header: &'a Header,
        labels: &Labels,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        warn_of_attributes(header, labels, remarks);
        let (mut rows, mut width) = (Vec::new(), 0);
        let mut seen = FxHashSet::default();
        let effort = find_chosen(&header.names, options.columns.effort.as_deref(), "");
        let (effort, mut efforts) = (effort.ok().flatten(), Vec::new());
        table.each_row(header.first_line, remarks, |row| {
            efforts.extend(effort.map(|at| row.cell(at).to_owned()));
            width = width.max(row.width());
            rows.push(match labels.column {
                Some(at) => unique_label(row.cell(at), at, row.line, &mut seen)?,
                None => (rows.len() + 1).to_string(),
            });
            Ok(())
        })?;
        if header.line.is_some() {
            width = filled_width(&header.names);
        }
        width = width.max(labels.column.map_or(0, |at| at + 1));
        let (mut entries, mut seen) = (labels.entries(width), FxHashSet::default());
        entries.retain(|&at| Some(at) != effort);
        let columns = entries
            .iter()
            .zip(1..)
            .map(|(&at, number): (_, usize)| match header.line {
                Some(line) => unique_label(
                    header.names.get(at).map_or("", String::as_str),
                    at,
                    line,
                    &mut seen,
                ),
                None => Ok(number.to_string()),
            });
        let mut matrix = Self {
            table,
            header,
            rows,
            columns: columns.collect::<Result<_>>()?,
            entries,
            efforts,
            width,
            is_matched_by_order: false,
        };
        if matrix.rows.len().saturating_mul(matrix.columns.len()) > MAX_PAIRS {
            return Err(ReadError::new(format!(
                "the matrix has more cells than the limit of {MAX_PAIRS}; write it as a list of pairs"
            )));
        }
        matrix.settle_labels(labels.column.is_some(), options, remarks);
        Ok(matrix)
    }

    fn settle_labels(
        &mut self,
        has_row_labels: bool,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) {
        for (labels, what) in [(&mut self.rows, "row"), (&mut self.columns, "column")] {
            if let Some(label) = labels.pop_if(|label| is_total(label)) {
                remarks.warn(format!(
                    "Left out the last {what}, {}, as totals.",
                    quoted(&label)
                ));
            }
        }
        remarks.note(format!(
            "A matrix of {} by {}.",
            counted(self.rows.len(), "row"),
            counted(self.columns.len(), "column")
        ));
        if self.rows.len() != self.columns.len() || options.two_mode == Some(true) {
            return;
        }
        let is_default = |labels: &[String]| {
            is_sequence(
                labels
                    .iter()
                    .map(|label| label.trim_start_matches(['V', 'X'])),
            )
        };
        let is_mangled = self
            .rows
            .iter()
            .zip(&self.columns)
            .all(|(row, column)| is_r_name(column.trim(), row.trim()))
            || (options.two_mode == Some(false) && self.differs_in_case());
        let columns: FxHashSet<_> = self.columns.iter().collect();
        // Numbers that were made up here match nothing, though the other side be numbered too.
        let are_given = has_row_labels == self.header.line.is_some();
        if self.rows == self.columns
            || (are_given && self.rows.iter().all(|row| columns.contains(row)))
        {
        } else if is_mangled || (is_default(&self.columns) && has_row_labels) {
            remarks.note(
                "The columns were taken to be the same nodes as the rows, in the same order.",
            );
            self.is_matched_by_order = !is_mangled;
            self.columns = self.rows.clone();
        } else if is_default(&self.rows) {
            remarks.note(
                "The rows were taken to be the same nodes as the columns, in the same order.",
            );
            self.is_matched_by_order = true;
            self.rows = self.columns.clone();
        }
    }

    fn differs_in_case(&self) -> bool {
        let [rows, columns] = [&self.rows, &self.columns]
            .map(|labels| labels.iter().map(|label| label.to_lowercase()));
        self.rows != self.columns && rows.eq(columns)
    }

    fn is_two_mode(&self, options: &ReadOptions) -> Result<bool> {
        if let Some(two_mode) = options.two_mode {
            return Ok(two_mode);
        }
        let columns: FxHashSet<_> = self.columns.iter().collect();
        let shared = self.rows.iter().filter(|row| columns.contains(row)).count();
        let is_counted = |labels: &[String]| is_sequence(labels.iter().map(String::as_str));
        if self.differs_in_case() {
            let doubt = "the names of the rows and of the columns differ only in case";
            return Err(ReadError::asking(doubt, kinds_or_one()));
        }
        if shared == self.rows.len() && shared == columns.len() {
            return Ok(false);
        }
        if shared == 0 || (is_counted(&self.rows) && is_counted(&self.columns)) {
            return Ok(true);
        }
        let rows: FxHashSet<_> = self.rows.iter().collect();
        let odd = self
            .rows
            .iter()
            .find(|row| !columns.contains(row))
            .or_else(|| self.columns.iter().find(|column| !rows.contains(column)));
        let doubt = format!(
            "the {} rows and {} columns share {}, but not {}; the file may be cut short or a name misspelt",
            self.rows.len(),
            columns.len(),
            counted(shared, "name"),
            quoted(odd.map_or("", |name| name))
        );
        let mut answers = kinds_or_one();
        if shared == rows.len() {
            answers.push(self.without(|column| !rows.contains(column), options));
        }
        Err(ReadError::asking(&doubt, answers))
    }

    /// Field tables often have a column of effort or abundance beside the species.
    fn ask_of_margins(&self, options: &ReadOptions) -> Result<()> {
        let margins: Vec<_> = self.columns.iter().filter(|name| is_margin(name)).collect();
        if margins.is_empty() || 2 * margins.len() >= self.columns.len() {
            return Ok(());
        }
        let answers = vec![
            self.without(|column| is_margin(column), options),
            Answer::new("if every column is a node", [Choice::TwoMode(true)]),
        ];
        let doubt = format!(
            "the column {} of the matrix may hold sums or effort",
            some_of(&margins)
        );
        Err(ReadError::asking(&doubt, answers))
    }

    fn without(&self, is_odd: impl Fn(&String) -> bool, options: &ReadOptions) -> Answer {
        let odd = self
            .columns
            .iter()
            .zip(&self.entries)
            .filter(|own| is_odd(own.0));
        let odd: Vec<_> = odd.map(|(_, &at)| self.header.choice(at)).collect();
        Answer::new(
            "for columns that are not nodes",
            [options.ignoring(&odd.join(","))],
        )
    }

    fn filling(&self, rows: &[NodeId], columns: &[NodeId]) -> Result<Filling> {
        let mut filling = Filling::default();
        self.each_cell(|row, column, cell, line| {
            let triangle = usize::from(row < column);
            if rows[row] == columns[column] {
                filling.diagonal +=
                    usize::from(amount(cell).is_some_and(|value| value.abs() > 0.0));
            } else if cell.is_empty() {
                filling.has_blank[triangle] = true;
            } else {
                let value = entry(cell, line)?;
                filling.has_zero |= value == 0.0;
                filling.has_weights |= value.abs() > 0.0 && value != 1.0;
                filling.has_number[triangle] |= !value.is_nan();
            }
            Ok(())
        })?;
        self.table.each_row(self.header.first_line, &mut Remarks::default(), |row| {
            if row.width() > self.width {
                let message = format!("the row has {} cells, but the header allows {}; put labels that hold {} in quotes", row.width(), self.width, self.table.separator());
                return Err(ReadError::at(row.line, message));
            }
            filling.short_line = filling.short_line.or((row.cells.len() < self.width).then_some(row.line));
            Ok(())
        })?;
        Ok(filling)
    }

    /// Visits each cell with its row, column and line.
    fn each_cell(
        &self,
        mut visit: impl FnMut(usize, usize, &str, usize) -> Result<()>,
    ) -> Result<()> {
        let mut rows = 0..self.rows.len();
        self.table
            .each_row(self.header.first_line, &mut Remarks::default(), |record| {
                let Some(row) = rows.next() else {
                    return Ok(());
                };
                (0..self.columns.len()).try_for_each(|column| {
                    visit(
                        row,
                        column,
                        record.cell(self.entries[column]).trim(),
                        record.line,
                    )
                })
            })
    }
}

fn unique_label(
    cell: &str,
    column: usize,
    line: usize,
    seen: &mut FxHashSet<String>,
) -> Result<String> {
    let label = unguarded(cell);
    if label.trim().is_empty() {
        Err(ReadError::at(
            line,
            format!(
                "cell {} should be a label of the matrix, but is empty; fill it in",
                column + 1
            ),
        ))
    } else if seen.insert(label.into()) {
        Ok(label.into())
    } else {
        Err(ReadError::at(
            line,
            format!(
                "the label {} occurs twice in the matrix; rename one, or use --format gbi if each row is a group that was seen together",
                quoted(label)
            ),
        ))
    }
}

/// Whether R's read.csv would have made `column` of `name`: points for signs, and an X in front.
fn is_r_name(column: &str, name: &str) -> bool {
    let dotted = name.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
    column == name || column == dotted || column.strip_prefix('X') == Some(&dotted)
}
