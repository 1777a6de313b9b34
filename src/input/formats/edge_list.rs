//! Tables with one pair to a row.

use itertools::Itertools;

use super::preamble::Preamble;
use super::zeros;
use crate::input::draft::{ABSENT, Draft, Way};
use crate::input::error::{ReadError, Result};
use crate::input::exports;
use crate::input::meaning::{Cells, Meaning};
use crate::input::nodes::Side;
use crate::input::options::{Na, ReadOptions};
use crate::input::question::{Answer, Choice, kinds_or_one};
use crate::input::report::Remarks;
use crate::input::table::{Header, Record, Separator, Table};
use crate::input::values::{amount, is_na, is_number, plain, truth};
use crate::input::vocabulary::{WEIGHTS, are_two_kinds, lists, named_pairs};
use crate::text::quoted;

pub fn read(
    table: &Table,
    header: &Header,
    ends: [usize; 2],
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<()> {
    let (preamble, mut header) = (Preamble::of(table)?, header.clone());
    if header.line.is_none() && options.header.is_none() && is_size_line(table, &header) {
        let line = header.first_line;
        draft.remarks.warn(format!(
            "Line {line} was taken for the size of the network. If it is a pair, use --no-header."
        ));
        header.first_line += 1;
    }
    let mut list = List::new(table, &header, ends, &preamble, options, &mut draft.remarks)?;
    let passed = header.each_row(table, &ends, |row, passed| {
        list.read_row(row, draft, passed)
    });
    let passed = passed.map_err(|error| error.with_advice(&draft.remarks.doubts))?;
    draft.remarks.append(passed, "");
    list.describe(draft);
    draft.source_column = header.names.get(ends[0]).cloned().unwrap_or_default();
    preamble.finish(list.two_mode, draft)?;
    list.meaning.finish(draft)
}

/// "Nodes edges" above a list, or Matrix Market's "rows columns entries" in a file that lost its banner.
fn is_size_line(table: &Table, header: &Header) -> bool {
    let Some((first, second)) = header.body(table).next_tuple() else {
        return false;
    };
    let sizes = first.filled().map_while(|cell| cell.parse().ok());
    let (sides, entries) = match sizes.collect_vec()[..] {
        [nodes, edges] if edges > 4 => ([nodes; 2], edges),
        [rows, columns, entries] if rows == columns || second.width() == 2 => {
            ([rows, columns], entries)
        }
        _ => return false,
    };
    let mut below = 0;
    let is_inside = |row: &Record, at| row.cell(at).parse().is_ok_and(|id: usize| id <= sides[at]);
    let all_inside = table.each_row(second.line, |row, _| {
        below += 1;
        (is_inside(row, 0) && is_inside(row, 1) && below <= entries)
            .then_some(())
            .ok_or_else(|| ReadError::new(""))
    });
    all_inside.is_ok() && below == entries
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
    /// For each end, whether an empty cell there means that nothing was seen.
    may_be_blank: [bool; 2],
    /// Whether a row like the header is one. It is a pair if the header could name nodes.
    may_repeat_header: bool,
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
        let (body, heads) = (
            header.body(table),
            ends.map(|end| header.names[end].as_str()),
        );
        let cells = |at: usize| body.clone().map(move |row| row.cell(at));
        let has_ways =
            |&at: &usize| cells(at).any(|cell| way_in(&header.names[at], cell).is_some());
        let direction = (0..header.names.len())
            .filter(|at| !ends.contains(at))
            .find(has_ways);
        let is_word = |cell: &str| amount(cell).is_none();
        let is_idle = |&at: &usize| {
            (lists(WEIGHTS, &plain(&header.names[at])) && cells(at).all(str::is_empty))
                || (plain(&header.names[at]) == "x"
                    && cells(at).all(is_word)
                    && cells(at).unique().count() > 2)
                || header.is_nameless(at)
                || header.is_first_part(at)
                || export.is_some_and(|export| !export.has_values)
        };
        let idle = (0..header.names.len()).filter(is_idle);
        let taken: Vec<usize> = ends.into_iter().chain(direction).chain(idle).collect();
        let two_mode = options.two_mode.unwrap_or(preamble.two_mode);
        let is_numbered = (cells(ends[0]).chain(cells(ends[1])))
            .all(|cell| amount(cell).is_some() || cell.is_empty());
        let is_one_stock = !two_mode && header.share_names(table, ends);
        if is_numbered && is_one_stock && are_two_kinds(heads) && options.two_mode.is_none() {
            let both = heads.map(quoted).join(" and ");
            let doubt = format!("{both} have the same numbers, but may be numbered apart");
            return Err(ReadError::asking(&doubt, kinds_or_one("they")));
        }
        let mut meaning =
            Meaning::new(header.names.clone(), &taken, header.line.is_some(), options)?;
        // KONECT lists only edges, whatever their ratings.
        if !preamble.is_konect {
            zeros::find_weight(table, header, ends, &mut meaning, options, remarks)?;
        }
        let names_a_node = |row: &Record| {
            let names = ends.map(|end| row.name(end));
            let is_alike = |end: usize| {
                heads.contains(&names[end]) || (is_number(heads[end]) && is_number(names[end]))
            };
            names != heads && (0..2).any(is_alike)
        };
        // Merged cells leave blanks too, but their names stand only once.
        let repeats = |end| !cells(end).filter(|name| !name.is_empty()).all_unique();
        let is_negative =
            |name: &String| export.is_some_and(|own| own.negative == Some(&plain(name)));
        Ok(Self {
            may_be_blank: ends.map(|end| !is_one_stock && repeats(end)),
            may_repeat_header: header.line.is_some() && !body.clone().any(names_a_node),
            table,
            header,
            options,
            ends,
            direction,
            way: preamble.way,
            two_mode,
            is_loose: preamble.is_konect || options.pairs_only,
            meaning,
            is_numbered,
            negative: header.names.iter().position(is_negative),
        })
    }

    fn read_row(&mut self, row: &Record, draft: &mut Draft, passed: &mut Remarks) -> Result<()> {
        let names = self.ends.map(|column| row.name(column));
        if self.may_repeat_header && names == self.ends.map(|end| &self.header.names[end]) {
            passed.tally("Passed over a repeated header in {}.", row.line);
            return Ok(());
        }
        for end in (0..2).filter(|&end| names[end].trim().is_empty()) {
            let fault = format!("{} has no {}", quoted(row.text), ["source", "target"][end]);
            if row.cells.len() <= self.ends[end] {
                return Err(ReadError::cut_short(row.line, &fault));
            } else if !self.may_be_blank[end] && self.options.na != Some(Na::Absent) {
                let answer = Answer::new("if nothing was seen there", [Choice::NaAbsent]);
                return Err(
                    ReadError::asking(&(fault + "; fill it in"), vec![answer]).on_line(row.line)
                );
            }
        }
        self.check_width(row)?;
        // A node that is really called "-" is written with an apostrophe before it.
        let is_missing = self.ends.map(|column| row.cell(column)).map(|cell| {
            matches!(cell.trim(), "" | "-")
                || (self.is_numbered && is_na(cell))
                || self.options.is_no_name(cell)
        });
        let (cell, line) = (&|at: usize| row.cells.get(at).map(|cell| &**cell), row.line);
        if is_missing.contains(&true) {
            passed.tally("Found no partner in {}, which give only a node.", row.line);
            for end in (0..2).filter(|&end| !is_missing[end]) {
                let side = self.two_mode.then_some([Side::Left, Side::Right][end]);
                let node = draft.nodes.id(names[end], side, row.line)?;
                self.meaning.add_watch(node, Cells { cell, line }, draft)?;
            }
            return Ok(());
        }
        let way = (self.direction).and_then(|at| way_in(&self.header.names[at], row.cell(at)));
        let ends = draft.ends(names, self.two_mode, row.line)?;
        if self.negative.and_then(|column| truth(row.cell(column))) == Some(true) {
            return draft.push(ends, ABSENT, self.way, row.line).map(drop);
        }
        (self.meaning).add_row(ends, way.unwrap_or(self.way), Cells { cell, line }, draft)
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

    fn describe(&self, Draft { remarks, rows, .. }: &mut Draft) {
        let Header { names, line, .. } = self.header;
        let name = |at: usize| line.map_or(format!("column {}", at + 1), |_| quoted(&names[at]));
        let [source, target] = self.ends.map(name);
        let header = line.map_or("no header".into(), |at| format!("the header on line {at}"));
        remarks.note(format!(
            "A list of pairs with {header}. The nodes are in {source} and {target}."
        ));
        if let Some(column) = self.direction {
            remarks.note(format!("The direction comes from {}.", name(column)));
        }
        let has_sense =
            (named_pairs(names).iter()).any(|own| own.ends == self.ends && own.has_sense);
        let is_open = rows.iter().all(|row| row.way == Way::Unstated);
        if has_sense && is_open && self.options.directed.is_none() {
            remarks.warn(format!(
                "The rows run from {source} to {target}, but were read as undirected. If that order matters, use --directed."
            ));
        }
    }
}

/// Gephi has a column `Type`, and Cytoscape a column `directed`.
fn way_in(column: &str, cell: &str) -> Option<Way> {
    match column.eq_ignore_ascii_case("directed") {
        true => Way::flagged(cell),
        false => Way::named(cell).filter(|_| lists("type direction edgetype", &plain(column))),
    }
}
