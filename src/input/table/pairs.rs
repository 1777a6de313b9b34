//! The points of the shapes in which a row names its nodes: pairs, SIF and lists of neighbours.

use std::collections::BTreeMap;

use super::ends;
use super::frame::{Frame, when};
use super::profile::{Profile, is_sequence, ratio};
use super::records::{Record, Separator, filled_width};
use super::shape::Shape;
use crate::input::values::{is_date, is_number, plain};
use crate::input::vocabulary::{Cue, LINKS, NamedPair, cue, lists, named_pairs};

/// Beyond these, only a column that its name or the user points to is tried as an end.
const COLUMNS_TRIED: usize = 24;

pub fn shapes(frame: &Frame) -> Vec<(Shape, f64)> {
    let list = List::new(frame);
    let width = frame.header.names.len().min(frame.body.columns.len());
    let tried = |end: usize| frame.chosen[end].map_or(0..width.min(COLUMNS_TRIED), |at| at..at + 1);
    let is_told = frame.chosen != [None; 2];
    let is_named = |ends: [usize; 2]| list.named.iter().any(|pair| pair.ends == ends);
    let by_place = tried(0).flat_map(|a| tried(1).map(move |b| [a, b]));
    let by_place = by_place.filter(|&[a, b]| is_told || (a < b && !is_named([b, a])));
    let by_name = list.named.iter().map(|pair| pair.ends);
    let is_allowed = |ends: &[usize; 2]| {
        let is_free = |end: usize| {
            ends[end] < width
                && !frame.ignored.contains(&ends[end])
                && !frame.header.is_first_part(ends[end])
        };
        let is_as_told = |end: usize| frame.chosen[end].is_none_or(|column| column == ends[end]);
        ends[0] != ends[1] && (0..2).all(|end| is_free(end) && is_as_told(end))
    };
    let uneven = list.unevenness();
    let points = |ends| list.cells(ends) + list.names(ends) - uneven;
    let allowed = by_place.chain(by_name).filter(is_allowed);
    let mut shapes = Vec::from_iter(allowed.map(|ends| (Shape::Pairs(ends), points(ends))));
    let shares = |ends| f64::from(list.sharing(ends) > 0.3);
    let evidence = |ends| [list.names(ends).max(2.0), shares(ends)];
    ends::level(frame, &mut shapes, |at| list.could_be_end(at), evidence);
    if !is_told {
        shapes.extend([(Shape::Sif, list.sif()), list.neighbours()]);
    }
    shapes
}

struct List<'a> {
    frame: &'a Frame<'a>,
    columns: &'a [Profile<'a>],
    named: Vec<NamedPair>,
    cues: Vec<Option<Cue>>,
    /// From 0 to 1: how far there are rows enough to judge what a column is like.
    weight: f64,
    /// For each column, the points for holding nodes, and the cost of passing it over.
    as_end: Vec<f64>,
    as_other: Vec<f64>,
}

impl<'a> List<'a> {
    fn new(frame: &'a Frame<'a>) -> Self {
        let mut list = Self {
            frame,
            columns: &frame.body.columns,
            named: frame
                .header
                .line
                .map_or(Vec::new(), |_| named_pairs(&frame.header.names)),
            weight: (frame.body.below.len().saturating_sub(1) as f64 / 5.0).min(1.0),
            cues: (0..frame.body.columns.len())
                .map(|at| cue(frame.header.name(at)))
                .collect(),
            as_end: Vec::new(),
            as_other: Vec::new(),
        };
        (list.as_end, list.as_other) = (0..list.columns.len()).map(|at| list.column(at)).unzip();
        list
    }

    fn column(&self, column: usize) -> (f64, f64) {
        let (own, is_nameless) = (&self.columns[column], self.frame.header.is_nameless(column));
        // A sorted list repeats its sources, and a row number or a time does not.
        let is_counter =
            own.is_clock() && own.has_unique_numbers() && self.columns.len() > 2 && own.rows > 3;
        let is_constant = own.distinct < 2 && own.rows > 1;
        let is_blank = self.frame.rows().all(|row| row.cell(column).is_empty());
        // Several columns with many zeros are those of a matrix, and numbers that never repeat name its rows.
        let is_sparse = |own: &Profile| own.zeros >= 3.max(own.rows / 7) && !own.is_text();
        let sparse = self.columns.iter().filter(|own| is_sparse(own));
        let is_of_matrix = self.frame.is_headed
            && (is_sparse(own) || own.has_unique_numbers())
            && sparse.take(3).count() == 3;
        let as_end = when(own.is_text(), 1.5)
            - when(is_of_matrix, 9.0)
            - 8.0 * own.share(own.dates)
            - self.weight * (6.0 * ratio(own.rows - own.filled + own.zeros, own.rows))
            - self.weight * when(is_constant || own.is_binary(), 1.5)
            - when(is_nameless, 8.0)
            - self.weight * when(is_counter, 4.0)
            - when(is_blank && own.rows > 0, 6.0);
        let is_no_name = (is_nameless && !own.is_text())
            || (is_counter && self.cues[column].is_some())
            || is_blank
            || (is_constant && (own.is_text() || own.rows > 4))
            || 2 * (own.dates + own.fractions) > own.filled
            || matches!(self.cues[column], Some(Cue::Measure | Cue::Context))
            || self.frame.header.is_first_part(column)
            || self.frame.ignored.contains(&column);
        let is_unlikely = is_counter || (own.is_text() && 4 * own.distinct <= own.rows);
        let as_other = 0.5 + when(!is_no_name, 3.0 - when(is_unlikely, 1.5));
        (as_end, as_other)
    }

    /// Whether nothing in its name or its cells rules the column out. Numbers need a name that speaks for them.
    fn could_be_end(&self, column: usize) -> bool {
        let (own, name) = (&self.columns[column], self.frame.header.name(column));
        let is_id = (self.cues[column] == Some(Cue::Node) || plain(name).ends_with("id"))
            && !own.has_unique_numbers();
        self.as_other[column] > 1.0
            && (own.is_text() || is_id)
            && 2 * own.filled > own.rows
            && own.distinct > 2
            && !self.frame.header.is_nameless(column)
    }

    /// From 0 to 1. The ends of one network share names, and seldom within a row as classes do.
    fn sharing(&self, [a, b]: [usize; 2]) -> f64 {
        let [first, second] = [a, b].map(|column| &self.columns[column]);
        let (shared, either) = first.overlap(second);
        // Numbers meet by chance.
        let shared = shared.saturating_sub(usize::from(!first.is_text()));
        if shared == 0 || (first.is_binary() && second.is_binary() && first.rows > 0) {
            return 0.0;
        }
        let is_loop = |row: &Record| !row.cell(a).is_empty() && row.cell(a) == row.cell(b);
        (ratio(shared, either) / 0.25).min(1.0)
            * (shared as f64 / (first.rows as f64 / 2.0).clamp(1.0, 6.0)).min(1.0)
            * (1.5 - self.frame.share_of_rows(is_loop) / 0.3).clamp(0.0, 1.0)
    }

    /// What the cells say for two columns as the ends, with the first row as data or as their header.
    fn cells(&self, ends: [usize; 2]) -> f64 {
        let (frame, sharing) = (self.frame, self.sharing(ends));
        let [first, second] = ends.map(|column| &self.columns[column]);
        let is_passed = |column: &usize| !ends.contains(column);
        let passed = (0..ends[0].max(ends[1])).filter(is_passed);
        let passed: f64 = passed.map(|column| self.as_other[column]).sum();
        // Fractions and numbers that only rise are ids if the other end has them too.
        let unshared = |own: &Profile| 12.0 * own.share(own.fractions) + when(own.is_clock(), 1.5);
        self.as_end[ends[0]] + self.as_end[ends[1]] - passed.min(6.0) - frame.residue(&ends)
            + 5.0 * sharing
            + 2.0 * first.likeness(second)
            - (1.0 - sharing) * (unshared(first) + unshared(second))
            + self
                .first_row(ends)
                .max(if frame.is_told { -3.0 } else { f64::MIN })
    }

    /// A header is unlike the rows below it, and data are like them.
    fn first_row(&self, ends: [usize; 2]) -> f64 {
        let (frame, first) = (self.frame, self.frame.body.first);
        let [a, b] = ends.map(|column| &self.columns[column]);
        let cell = |column: usize| match frame.is_headed {
            true => frame.header.name(column),
            false => first.cell(column),
        };
        let recurs = |column: usize| a.count(cell(column)) + b.count(cell(column)) > 0;
        let is_familiar = |column: usize| self.columns[column].has_form_of(cell(column));
        if !frame.is_headed {
            let surprise = |column: usize| {
                let form = self.columns[column].chance_of_new_form().ln().max(-3.0);
                let name = a.chance_of_new_name(b).ln().max(-2.0);
                when(!recurs(column), name + when(!is_familiar(column), form))
            };
            return ends.into_iter().map(surprise).sum();
        }
        // pandas numbers the columns that have no names.
        let is_indexed = frame.header.name(0).is_empty();
        let names = frame.header.names.iter().skip(usize::from(is_indexed));
        if is_sequence(names.map(String::as_str)) && cell(ends[0]) == "0" {
            return when(!is_indexed && !a.is_text(), -12.0);
        }
        let stem = |cell: &'a str| {
            Some(cell.trim_end_matches(char::is_numeric)).filter(|stem| *stem != cell)
        };
        let is_in_series = |column: usize| {
            let below = frame.body.below.iter().map(|row| stem(row.cell(column)));
            stem(cell(column)).is_some_and(|own| below.take(20).any(|other| other == Some(own)))
        };
        let as_name = |column: usize| {
            when(recurs(column) || is_in_series(column), -7.0) + when(is_number(cell(column)), -4.0)
        };
        let is_data = |column: usize| {
            let is_end = ends.contains(&column);
            !is_end
                && (is_number(cell(column))
                    || is_date(cell(column))
                    || self.columns[column].count(cell(column)) > 0)
        };
        let is_word =
            |column: usize| self.cues[column] == Some(Cue::Node) && plain(cell(column)) != "id";
        let all = 0..self.columns.len();
        ends.into_iter().map(as_name).sum::<f64>()
            + when(all.clone().any(is_data), -3.0)
            + when(ends.into_iter().any(is_word), 3.0)
            + when(
                frame.has_usual_name || (is_indexed && !ends.contains(&0)),
                3.0,
            )
            - 1.5 * all.filter(|&column| is_familiar(column)).take(2).count() as f64
    }

    /// What the header says for two columns as the ends.
    fn names(&self, ends: [usize; 2]) -> f64 {
        let is_familiar = |&end: &usize| self.columns[end].has_form_of(self.frame.header.name(end));
        // BRCA1 and BRCA2 differ as gene1 and gene2 do.
        let is_sure = |pair: &&NamedPair| pair.is_worded || !ends.iter().all(is_familiar);
        let named = self.named.iter().filter(is_sure);
        let own = |end: usize| match self.cues[end] {
            Some(Cue::Node) => 1.0,
            Some(Cue::Context) => -2.0,
            Some(Cue::Measure) if self.columns.len() > 2 => -11.0,
            _ => 0.0,
        };
        // A "source" behind its "target", with no name in common, may be where the row came from.
        let is_reversed = ends[0] > ends[1] && self.frame.chosen == [None; 2];
        (named
            .filter(|pair| pair.ends == ends)
            .map(|pair| pair.points))
        .reduce(f64::max)
        .unwrap_or_else(|| own(ends[0]) + own(ends[1]))
            - if is_reversed {
                5.0 * (1.0 - self.sharing(ends))
            } else {
                0.0
            }
    }

    /// A list has as many cells in each row as it has names. R numbers the rows beside them.
    fn unevenness(&self) -> f64 {
        let (frame, names) = (self.frame, &self.frame.header.names);
        let named = filled_width(names);
        let is_quoted = |row: &Record| row.text.starts_with('"') && is_number(row.cell(0));
        let numbers = frame.rows().take(20).map(|row| row.cell(0));
        let is_numbered =
            frame.rows().all(is_quoted) || (is_sequence(numbers) && self.columns[1].is_text());
        8.0 * frame.share_of_rows(|row| row.width() > names.len() || row.cells.len() < 2)
            + 4.0 * frame.share_of_rows(|row| row.cells.len() < named)
            + when(frame.header.lacks_corner && !is_numbered, 12.0)
    }

    /// The points for a second column that holds SIF's usual kinds of link, and so no nodes.
    fn usual_links(&self) -> f64 {
        let is_usual =
            |row: &Record| lists(LINKS, &plain(row.cell(1))) || ["->", "--"].contains(&row.cell(1));
        9.0 * (1.5 * self.frame.share_of_rows(is_usual)).min(1.0)
    }

    /// The second column has a few words that are never nodes, and all later cells are nodes.
    fn sif(&self) -> f64 {
        let [sources, links, targets, further @ ..] = self.columns else {
            return f64::MIN;
        };
        let is_unlike = |own: &Profile| own.filled > 0 && own.is_text() != targets.is_text();
        let is_node = links.overlap(sources).0 + links.overlap(targets).0 > 0;
        if self.frame.is_headed || is_node || !links.is_text() || further.iter().any(is_unlike) {
            return -30.0 - when(self.frame.is_headed, 30.0) - self.frame.residue(&[0, 2]);
        }
        let unshared = |column: usize| {
            when(
                self.sharing([0, column]) + self.sharing([2, column]) == 0.0,
                4.0,
            )
        };
        // In a SIF file with tabs, spaces belong to the names.
        let has_tabs = self.frame.rows().any(|row| row.text.contains('\t'));
        let is_cut_wrongly = has_tabs && self.frame.body.table.separator() == Separator::Blanks;
        self.cells([0, 2]) - when(is_cut_wrongly, 8.0) + 0.5 + self.usual_links()
            - 8.0 * self.frame.share_of_rows(|row| row.width() == 2)
            - further
                .first()
                .map_or(0.0, |own| unshared(3) * ratio(own.filled, own.rows))
    }

    /// The series of columns, such as friend1 and friend2, that has most names of the first column.
    fn series(&self) -> Vec<usize> {
        let mut by_stem = BTreeMap::<_, Vec<_>>::new();
        for at in (1..self.columns.len()).filter(|at| !self.frame.ignored.contains(at)) {
            let stem = plain(self.frame.header.name(at)).replace(char::is_numeric, "");
            by_stem.entry(stem).or_default().push(at);
        }
        by_stem.retain(|stem, series| !stem.is_empty() && series.len() > 1);
        let shared = |series: &Vec<usize>| self.columns[series[0]].overlap(&self.columns[0]).0;
        let found = by_stem.into_values().filter(|series| shared(series) > 0);
        found.max_by_key(shared).unwrap_or_default()
    }

    /// Further columns have the names of the first, and rows differ in length.
    fn neighbours(&self) -> (Shape, f64) {
        let (frame, series) = (self.frame, self.series());
        let is_partner = |at: &usize| {
            let own = &self.columns[*at];
            series.is_empty()
                || series.contains(at)
                || (own.is_text() && own.overlap(&self.columns[0]).0 > 1)
        };
        let used = (1..self.columns.len()).filter(|at| !frame.ignored.contains(at));
        let (partners, others): (Vec<_>, Vec<_>) = used.partition(is_partner);
        let first = partners.first().copied().unwrap_or(1);
        let further = partners.iter().copied().skip(1).take(3);
        let series = series.len().saturating_sub(1).min(2) as f64;
        let is_ragged = frame.share_of_rows(|row| row.width() != frame.body.width) > 0.3;
        // A column of weights shares numbers with the ids too.
        let is_telling =
            self.columns[first].is_text() || series > 0.0 || (is_ragged && self.columns.len() > 4);
        let sharing = further.map(|column| {
            let own = &self.columns[column];
            let is_loop = |row: &Record| {
                row.cell(column) == row.cell(0) || row.cell(column) == row.cell(first)
            };
            let known = own
                .overlap(&self.columns[0])
                .0
                .max(own.overlap(&self.columns[first]).0);
            (2.0 * ratio(known, own.distinct)).min(1.0)
                * (1.0 - 4.0 * frame.share_of_rows(|row| row.width() > column && is_loop(row)))
                    .max(0.0)
        });
        let sharing = when(is_telling, sharing.reduce(f64::min).unwrap_or(0.0));
        let points = self.cells([0, first]) - 10.0
            + sharing * (11.0 + 4.0 * series + when(is_ragged, 2.0))
            - self.usual_links()
            - when(frame.header.lacks_corner, 12.0);
        (Shape::Neighbours(others), points)
    }
}
