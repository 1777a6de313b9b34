//! Tables with one pair to a row.

use super::preamble::Preamble;
use super::zeros;
use crate::input::columns::WEIGHTS;
use crate::input::draft::{ABSENT, Draft, Row, Way};
use crate::input::error::{ReadError, Result};
use crate::input::exports;
use crate::input::meaning::Meaning;
use crate::input::nodes::Side;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;
use crate::input::table::{Header, Record, Separator, Table};
use crate::input::values::{is_na, is_number, is_total, plain, truth};
use crate::input::vocabulary::named_pairs;
use crate::text::{counted, quoted};

pub fn read(
    table: &Table,
    header: &Header,
    ends: [usize; 2],
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    let mut remarks = std::mem::take(&mut draft.remarks);
    let preamble = Preamble::of(table)?;
    let mut first_line = header.first_line;
    if header.line.is_none() && options.header.is_none() && is_size_line(table, header)? {
        remarks.warn(format!(
            "Line {first_line} was taken for the size of the network, not for a pair."
        ));
        first_line += 1;
    }
    let mut list = List::new(table, header, ends, &preamble, options, &mut remarks)?;
    let outcome = table.each_row(first_line, &mut remarks, |row| list.read_row(row, draft));
    outcome.map_err(|error| error.with_advice(&remarks.doubts))?;
    list.describe(draft, &mut remarks);
    draft.remarks = remarks;
    draft.source_column = header.names.get(ends[0]).cloned().unwrap_or_default();
    preamble.finish(list.two_mode, draft)?;
    list.meaning.finish(draft)
}

/// Matrix Market's "rows columns entries", left over from a file that lost its banner.
fn is_size_line(table: &Table, header: &Header) -> Result<bool> {
    let mut body = header.body(table);
    let (Some(first), Some(second)) = (body.next(), body.next()) else {
        return Ok(false);
    };
    let sizes: Vec<usize> = first
        .cells
        .iter()
        .map_while(|cell| cell.parse().ok())
        .collect();
    let [rows, columns, entries] = sizes[..] else {
        return Ok(false);
    };
    let mut below = 0;
    if rows == columns || second.width() == 2 {
        table.each_row(second.line, &mut Remarks::default(), |row| {
            let is_inside =
                |column, size| row.cell(column).parse().is_ok_and(|id: usize| id <= size);
            below += usize::from(is_inside(0, rows) && is_inside(1, columns));
            Ok(())
        })?;
    }
    Ok(below > 0 && below == entries)
}

struct List<'a> {
    table: &'a Table<'a>,
    header: &'a Header,
    options: &'a ReadOptions,
    ends: [usize; 2],
    /// The column that gives each row's direction.
    direction: Option<usize>,
    way: Way,
    two_mode: bool,
    /// Whether rows may differ in length without that being a sign of split names.
    is_loose: bool,
    meaning: Meaning<'a>,
    /// The column that is true where a pair was tested and not found.
    negative: Option<usize>,
    /// Whether the nodes are numbers, among which NA is a gap.
    is_numbered: bool,
    /// Rows with NA for a partner.
    lone_rows: usize,
    /// Whether a row like the header is one. It is a pair if the header could name nodes.
    may_repeat_header: bool,
    repeated_headers: usize,
    total_line: Option<usize>,
}

impl<'a> List<'a> {
    fn new(
        table: &'a Table,
        header: &'a Header,
        ends: [usize; 2],
        preamble: &Preamble,
        options: &'a ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let export = exports::recognise(&header.names).map(|found| found.0);
        export.inspect(|export| remarks.note(format!("The columns are those of {}.", export.name)));
        let direction = (0..header.names.len()).find(|&column| {
            let name = &header.names[column];
            !ends.contains(&column)
                && table.sample.rows.iter().any(|row| {
                    row.line > header.line.unwrap_or(0) && way_in(name, row.cell(column)).is_some()
                })
        });
        let is_idle = |column: &usize| {
            let mut body = header.body(table);
            let is_blank_weight = WEIGHTS.contains(&plain(&header.names[*column]).as_str())
                && body.all(|row| row.cell(*column).is_empty());
            is_blank_weight || export.is_some_and(|export| !export.has_values)
        };
        let idle = (0..header.names.len()).filter(is_idle);
        let taken: Vec<usize> = ends.into_iter().chain(direction).chain(idle).collect();
        let mut meaning =
            Meaning::new(header.names.clone(), &taken, header.line.is_some(), options)?;
        // KONECT lists only edges, whatever their ratings.
        if !preamble.is_konect
            && let Some(column) =
                zeros::find_weight(table, header, ends, &meaning, options, remarks)?
        {
            meaning.set_weight(column);
        }
        let is_numbered = |&end: &usize| {
            let mut cells = header.body(table).map(|row| row.cell(end));
            cells.all(|cell| is_number(cell) || is_na(cell))
        };
        let heads = ends.map(|end| header.names[end].as_str());
        let names_a_node = |row: &Record| {
            let names = ends.map(|end| row.name(end));
            let is_alike = |end: usize| {
                heads.contains(&names[end]) || (is_number(heads[end]) && is_number(names[end]))
            };
            names != heads && (0..2).any(is_alike)
        };
        Ok(Self {
            may_repeat_header: header.line.is_some() && !header.body(table).any(names_a_node),
            table,
            header,
            options,
            ends,
            direction,
            way: preamble.way,
            two_mode: options.two_mode.unwrap_or(preamble.two_mode),
            is_loose: preamble.is_konect || options.pairs_only,
            meaning,
            is_numbered: ends.iter().all(is_numbered),
            negative: header.names.iter().position(|name| {
                Some(plain(name).as_str()) == export.and_then(|export| export.negative)
            }),
            lone_rows: 0,
            repeated_headers: 0,
            total_line: None,
        })
    }

    fn read_row(&mut self, row: &Record, draft: &mut Draft) -> Result<()> {
        let names = self.ends.map(|column| row.name(column));
        if self.may_repeat_header
            && (0..2).all(|end| names[end] == self.header.names[self.ends[end]])
        {
            self.repeated_headers += 1;
            return Ok(());
        }
        if let Some(end) = names.iter().position(|name| name.trim().is_empty()) {
            if is_total(names[0]) && self.total_line.is_none() {
                self.total_line = Some(row.line);
                return Ok(());
            }
            let message = format!(
                "{} has no {}; fill it in, or list a node that has no pair with --nodes",
                quoted(row.text),
                ["source", "target"][end]
            );
            return Err(ReadError::at(row.line, message));
        }
        self.check_width(row)?;
        let has_codes = self.options.na_codes.iter().any(|code| !is_number(code));
        // A node that is really called "-" is written with an apostrophe before it.
        let cells = self.ends.map(|column| row.cell(column));
        let is_missing = cells.map(|cell| {
            cell == "-" || (self.is_numbered && is_na(cell)) || (has_codes && cell == "NA")
        });
        if is_missing.contains(&true) {
            self.lone_rows += 1;
            for end in (0..2).filter(|&end| !is_missing[end]) {
                let side = self.two_mode.then_some([Side::Left, Side::Right][end]);
                draft.nodes.id(names[end], side, row.line)?;
            }
            return Ok(());
        }
        let way = self
            .direction
            .and_then(|column| way_in(&self.header.names[column], row.cell(column)));
        let ends = draft.ends(names, self.two_mode, row.line)?;
        if self.negative.and_then(|column| truth(row.cell(column))) == Some(true) {
            return draft.push(ends, ABSENT, self.way, row.line);
        }
        let cell = |column: usize| row.cells.get(column).map(|cell| &**cell);
        self.meaning
            .add_row(ends, way.unwrap_or(self.way), cell, row.line, draft)
    }

    /// A row of another length is how a separator inside a name or number shows.
    fn check_width(&self, row: &Record) -> Result<()> {
        let (width, expected) = (row.width(), self.header.names.len());
        let is_blank_separated = self.table.separator() == Separator::Blanks;
        if width == expected || self.is_loose || (width < expected && !is_blank_separated) {
            return Ok(());
        }
        let third = row.cell(2);
        let has_optional_weight =
            width.max(expected) == 3 && (third.is_empty() || is_number(third));
        let has_tail = is_blank_separated && third.starts_with(['{', '#']);
        if has_tail || (has_optional_weight && (width < expected || !self.header.is_complete)) {
            return Ok(());
        }
        Err(ReadError::at(
            row.line,
            format!(
                "{} has {width} cells where {expected} are expected. Put a name or number that holds {} in quotes; \
                 or use --pairs-only to read just two columns, or --format adjlist for lists of neighbours",
                quoted(row.text),
                self.table.separator()
            ),
        ))
    }

    fn describe(&self, draft: &Draft, remarks: &mut Remarks) {
        let [source, target] = self.ends.map(|column| match self.header.line {
            Some(_) => quoted(&self.header.names[column]),
            None => format!("column {}", column + 1),
        });
        let header = self.header.line.map_or("no header".into(), |line| {
            format!("the header on line {line}")
        });
        remarks.note(format!(
            "A list of pairs with {header}. The nodes are in {source} and {target}."
        ));
        if let Some(column) = self.direction {
            remarks.note(format!(
                "The direction comes from {}.",
                quoted(&self.header.names[column])
            ));
        }
        if self.lone_rows > 0 {
            remarks.warn(format!(
                "Found no partner in {}, which give only a node.",
                counted(self.lone_rows, "row")
            ));
        }
        if self.repeated_headers > 0 {
            remarks.warn(format!(
                "Passed over {}, as files joined together have.",
                counted(self.repeated_headers, "repeated header")
            ));
        }
        if let Some(line) = self.total_line {
            remarks.warn(format!("Passed over the totals on line {line}."));
        }
        let is_guessed = self.header.line.is_none() && self.options.header.is_none();
        if is_guessed && remarks.doubts.is_empty() && starts_apart(draft) {
            let first = self
                .header
                .body(self.table)
                .next()
                .map_or("", |row| row.text);
            remarks.warn(format!(
                "Line {}, {}, was read as a pair. If it is a header, use --header.",
                self.header.first_line,
                quoted(first)
            ));
        }
        let has_sense = || {
            let named = named_pairs(&self.header.names);
            named
                .iter()
                .any(|pair| pair.ends == self.ends && pair.has_sense)
        };
        let is_open = self.options.directed.is_none()
            && draft.rows.iter().all(|row| row.way == Way::Unstated);
        if is_open && has_sense() {
            remarks.warn(format!(
                "The rows run from {source} to {target}, but were read as undirected. If that order matters, use --directed."
            ));
        }
    }
}

/// Whether the first pair has names that occur nowhere else, or the counts of nodes and edges.
fn starts_apart(draft: &Draft) -> bool {
    let [first, rest @ ..] = &draft.rows[..] else {
        return false;
    };
    let ends = [first.pair.source, first.pair.target];
    let recurs = |row: &Row| ends.contains(&row.pair.source) || ends.contains(&row.pair.target);
    match ends.map(|node| draft.nodes.names[node as usize].parse::<usize>()) {
        [Ok(nodes), Ok(edges)] => {
            edges == rest.len() && edges > 4 && nodes.abs_diff(draft.nodes.count()) <= 2
        }
        _ => !rest.is_empty() && !rest.iter().any(recurs),
    }
}

/// Gephi has a column `Type`, and Cytoscape a column `directed`.
fn way_in(column: &str, cell: &str) -> Option<Way> {
    let is = |word: &str| cell.eq_ignore_ascii_case(word);
    if column.eq_ignore_ascii_case("directed") {
        truth(cell)
            .or((is("1") || is("0")).then_some(is("1")))
            .map(Way::stated)
    } else if is("directed") || is("undirected") || is("mutual") {
        ["type", "direction", "edgetype"]
            .contains(&plain(column).as_str())
            .then_some(Way::stated(is("directed")))
    } else {
        None
    }
}
