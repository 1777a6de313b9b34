//! Chooses the two columns of nodes by the evidence: they share names, and seldom within a row.

use super::{Header, Profile, Record, Table};

use crate::input::error::Result;
use crate::input::exports;
use crate::input::options::ReadOptions;
use crate::input::report::Remarks;
use crate::input::values::plain;

const MOST_COLUMNS: usize = 40;
/// Two columns with this share of their names in common look like the ends of one network.
const ALIKE: f64 = 0.3;
/// A reading is doubted if another's columns have so many times its share in common.
const MARGIN: f64 = 4.0;

/// The source and the target, and what the first columns hold.
pub fn choose_ends(
    table: &Table,
    header: &Header,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<([usize; 2], Vec<Profile>)> {
    let mut unfit = options.columns.ignored_in(&header.names)?;
    if exports::recognise(&header.names).is_some() {
        return Ok((header.ends_without(&unfit, table, options)?, Vec::new()));
    }
    let profiles = profiles(table, header)?;
    let shares_nothing = |column: usize| {
        (0..profiles.len())
            .all(|other| other == column || profiles[column].overlap(&profiles[other]).0 == 0.0)
    };
    let is_named = |column| {
        header
            .named_ends()
            .is_some_and(|ends| ends.contains(&column))
    };
    unfit.extend((0..profiles.len()).filter(|&column| {
        profiles[column].is_fractional() && !is_named(column) && shares_nothing(column)
    }));
    let usual = header.ends_without(&unfit, table, options)?;
    let is_told = options.columns.has_an_end();
    if is_told || usual.iter().any(|&end| end >= profiles.len()) {
        return Ok((usual, profiles));
    }

    let is_fit = |column: &usize| {
        !unfit.contains(column)
            && !profiles[*column].is_constant()
            && !profiles[*column].is_fractional()
    };
    let profiled = Profiled {
        table,
        header,
        fit: (0..profiles.len()).filter(is_fit).collect(),
        profiles: &profiles,
    };
    let readings = profiled.readings(usual);
    let flags = |ends: [usize; 2]| {
        let [source, target] = ends.map(|column| header.choice(column));
        format!("--source-column {source} --target-column {target}")
    };
    match readings {
(taken, Some(other)) => remarks.doubt(format!(
"It is not certain which columns hold the nodes. The file was read as with {}. The other reading is {}.", flags(taken), flags(other)
)),
(taken, None) if options.format.is_none() && profiled.lists_neighbours(taken, options) => remarks.doubt(
"Further columns hold the same names, and were not used. If a row has a node and then its neighbours, use --format adjlist, with --header if it has one. Otherwise use --format edgelist."
),
_ => {}
}
    Ok((readings.0, profiles))
}

fn profiles(table: &Table, header: &Header) -> Result<Vec<Profile>> {
    let mut profiles = vec![Profile::default(); header.names.len().min(MOST_COLUMNS)];
    let has_choice = profiles.len() > 2;
    let mut add = |row: &Record| {
        profiles
            .iter_mut()
            .zip(&row.cells)
            .for_each(|(profile, cell)| profile.add(cell))
    };
    if has_choice {
        table.each_row(header.first_line(table), &mut Remarks::default(), |row| {
            add(row);
            Ok(())
        })?;
    } else {
        header.body(table).for_each(add);
    }
    Ok(profiles)
}

struct Profiled<'a> {
    table: &'a Table<'a>,
    header: &'a Header,
    profiles: &'a [Profile],
    /// The columns that could hold names.
    fit: Vec<usize>,
}

impl Profiled<'_> {
    fn overlap(&self, [a, b]: [usize; 2]) -> (f64, f64) {
        self.profiles[a].overlap(&self.profiles[b])
    }

    fn count(&self, ends: [usize; 2], test: fn(&Profile) -> bool) -> usize {
        ends.iter()
            .filter(|&&end| test(&self.profiles[end]))
            .count()
    }

    /// Two columns of counts or of classes share their cells too, but often within a row.
    fn could_be_ends(&self, ends: [usize; 2]) -> bool {
        let rows = &self.table.sample.rows;
        let loops = rows
            .iter()
            .filter(|row| !row.cell(ends[0]).is_empty() && row.cell(ends[0]) == row.cell(ends[1]));
        let (shared, share) = self.overlap(ends);
        shared >= 2.0 && share >= ALIKE && 10 * loops.count() <= rows.len()
    }

    /// The reading to take, and another if that is close.
    fn readings(&self, usual: [usize; 2]) -> ([usize; 2], Option<[usize; 2]>) {
        let are_text = |ends| self.count(ends, Profile::is_text) == 2;
        let all = self.fit.iter().flat_map(|&a| {
            self.fit
                .iter()
                .filter(move |&&b| b > a)
                .map(move |&b| [a, b])
        });
        let rivals =
            all.filter(|&ends| self.could_be_ends(ends) && (are_text(ends) || !are_text(usual)));
        let best = rivals
            .rev()
            .max_by(|&a, &b| self.overlap(a).0.total_cmp(&self.overlap(b).0));
        let Some(rival) =
            best.filter(|&rival| self.overlap(rival).1 > MARGIN * self.overlap(usual).1)
        else {
            // A "source" behind its "target", with no name in common, may be where the row came from.
            let is_odd = usual[0] > usual[1] && self.overlap(usual).0 == 0.0;
            let earlier = self
                .fit
                .iter()
                .find(|&&column| is_odd && column < usual[1] && self.profiles[column].is_text());
            return (usual, earlier.map(|&column| [column, usual[1]]));
        };
        let is_stated = usual.map(|end| plain(&self.header.names[end])) == ["source", "target"];
        let is_unlikely = self.count(usual, |own| own.is_clock() || own.is_constant()) > 0
            || (are_text(rival) && !are_text(usual));
        if is_unlikely && !is_stated {
            (rival, Some(usual))
        } else {
            (usual, Some(rival))
        }
    }

    fn lists_neighbours(&self, ends: [usize; 2], options: &ReadOptions) -> bool {
        let has_role = options.columns.all().next().is_some() || self.header.named_ends().is_some();
        let is_neighbour = |&column: &usize| {
            let (shared, share) = self.overlap([0, column]);
            column > 1
                && self.profiles[column].is_text()
                && shared >= 2.0
                && MARGIN * share >= self.overlap(ends).1
        };
        ends == [0, 1] && !has_role && self.fit.iter().any(is_neighbour)
    }
}
