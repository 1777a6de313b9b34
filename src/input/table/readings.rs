//! Weighs all readings of a table against each other, and asks where the best is not clear.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::frame::{Body, Frame, when};
use super::header::Header;
use super::records::Separator;
use super::shape::Shape;
use super::{Table, grid, pairs};
use crate::input::error::{ReadError, Result};
use crate::input::options::{Format, ReadOptions};
use crate::input::question::{self, Answer, Choice};
use crate::input::report::{Remarks, some_of};
use crate::input::role::Role;
use crate::text::{counted, quoted};

/// With another network this close to the best, the user must choose.
const TIE: f64 = 1.0;
/// One this close is named in a warning.
const CLOSE: f64 = 2.5;
const MOST_RIVALS: usize = 5;
const MOST_COMPARED: usize = 60;
/// What a shape must beat.
const NO_NETWORK: f64 = -7.0;

struct Reading {
    table: usize,
    /// The lines down to the last title, and how many rows are titles.
    skipped: usize,
    titles: usize,
    header: usize,
    shape: Shape,
    points: f64,
}

pub struct Readings<'a> {
    tables: Vec<Table<'a>>,
    headers: Vec<Header>,
    /// The best first.
    all: Vec<Reading>,
}

impl<'a> Readings<'a> {
    /// Of those that the options allow. `tables` has the text under one or more separators.
    pub fn weigh(tables: Vec<Table<'a>>, options: &ReadOptions) -> Self {
        let wanted = match options.format {
            Some(Format::GroupByIndividual) => Some(Format::Matrix),
            format => format,
        };
        let is_told =
            options.columns.has_an_end() || wanted.is_some_and(|it| it != Format::EdgeList);
        Self::of(tables, options, |frame| {
            let mut shapes = pairs::shapes(frame);
            shapes.extend(grid::shapes(frame));
            shapes.retain(|(shape, _)| wanted.is_none() || shape.format() == wanted);
            let least = if is_told { -1000.0 } else { NO_NETWORK };
            let of_none = least + when(frame.has_usual_name, 4.0) - frame.residue(&[0, 1]);
            shapes.push((Shape::NoNetwork, of_none));
            shapes
        })
    }

    /// With the `shapes` that a frame may have, and their points.
    pub fn of(
        tables: Vec<Table<'a>>,
        options: &ReadOptions,
        shapes: impl Fn(&Frame) -> Vec<(Shape, f64)>,
    ) -> Self {
        let (mut headers, mut all) = (Vec::new(), Vec::new());
        for (index, table) in tables.iter().enumerate() {
            for body in &Body::all(table, options) {
                for frame in body.frames(options) {
                    all.extend(shapes(&frame).into_iter().map(|(shape, points)| Reading {
                        table: index,
                        skipped: body.titles.min(1) * (body.first.line - 1),
                        titles: body.titles,
                        header: headers.len(),
                        shape,
                        points: frame.points + points,
                    }));
                    headers.push(frame.header);
                }
            }
        }
        all.sort_by(|a, b| b.points.total_cmp(&a.points));
        Self {
            tables,
            headers,
            all,
        }
    }

    /// How well the best reading fits a network.
    pub fn points(&self) -> f64 {
        self.all.first().map_or(f64::MIN, |best| best.points)
    }

    pub fn table(&self) -> &Table<'a> {
        &self.tables[self.all.first().map_or(0, |best| best.table)]
    }

    /// Absent if the table has no rows.
    pub fn best(&self) -> Option<(&Header, &Shape)> {
        let best = self.all.first()?;
        Some((&self.headers[best.header], &best.shape))
    }

    /// A sentence on the titles that the best reading passes over.
    pub fn titles(&self) -> Option<String> {
        let best = self.all.first().filter(|best| best.titles > 0)?;
        let (rows, first) = (
            counted(best.titles, "title row"),
            &self.table().sample.rows[0],
        );
        Some(format!(
            "Passed over {rows} above the table, from {} on line {}.",
            quoted(first.text),
            first.line
        ))
    }

    /// Refuses a tie, and warns of a close rival and of the titles that the best passes over.
    pub fn settle(&self, options: &ReadOptions, remarks: &mut Remarks) -> Result<()> {
        let is_network = |own: &&Reading| own.shape.format().is_some();
        let Some(best) = self.all.first().filter(is_network) else {
            return Ok(());
        };
        if let Some(titles) = self.titles() {
            remarks.warn(titles + " --skip-lines says where the table starts.");
        }
        let near = (self.all.iter()).take_while(|other| best.points - other.points < 2.0 * CLOSE);
        let near = near.filter(is_network).take(MOST_COMPARED);
        let near = near.map(|own| (own, self.network(own))).collect_vec();
        let (mut networks, mut answers, mut margin) = (Vec::new(), Vec::new(), CLOSE);
        for (reading, network) in &near {
            let behind = best.points - reading.points;
            if behind >= CLOSE || networks.contains(&network) || answers.len() > MOST_RIVALS {
                continue;
            }
            let rivals = near
                .iter()
                .filter(|other| other.1 != *network && other.0.points > reading.points - CLOSE);
            let rivals: Vec<_> = rivals.map(|other| other.0).collect();
            let choices = self.choices(reading, &rivals, options);
            // One that no option can tell from a better one cannot be offered.
            if rivals.iter().all(|other| {
                other.points < reading.points || self.parts(other) != self.parts(reading)
            }) {
                margin = if answers.len() == 1 { behind } else { margin };
                networks.push(network);
                answers.push(Answer::new(self.describe(reading), choices));
            }
        }
        if margin < TIE {
            return Err(self.question(best, answers, options));
        } else if margin < CLOSE {
            let doubt = "It is not certain how the table is laid out, and it was read in the first of these ways";
            remarks.doubt(question::put(doubt, &answers) + ".");
        }
        Ok(())
    }

    /// Where several columns could be the ends, it shows them all, and offers a matrix too if one fits.
    fn question(
        &self,
        best: &Reading,
        mut answers: Vec<Answer>,
        options: &ReadOptions,
    ) -> ReadError {
        let (header, table) = (&self.headers[best.header], &self.tables[best.table]);
        let alike = || self.all.iter().filter(|own| own.header == best.header);
        let ends = alike().filter_map(|own| match own.shape {
            Shape::Pairs(ends) if best.points - own.points < TIE => Some(ends),
            _ => None,
        });
        let show = |at: usize| {
            let names = header.body(table).map(|row| header.name_in(row, at));
            let examples = names.filter(|name| !name.is_empty()).unique().take(2);
            format!(
                "{} ({})",
                header.choice(at),
                some_of(&examples.collect_vec())
            )
        };
        let columns = ends.flatten().sorted().dedup().map(show).collect_vec();
        if columns.len() < 3 {
            return ReadError::asking("the table can be read in more than one way", answers);
        }
        let matrix = alike().find(|own| own.shape.labels().is_some() && own.points > NO_NETWORK);
        if let Some(matrix) = matrix.filter(|own| best.points - own.points >= CLOSE) {
            let choices = self.choices(matrix, &[best], options);
            answers.push(Answer::new(self.describe(matrix), choices));
        }
        let doubt = "the two ends could be in any of the columns ".to_owned() + &columns.join(", ");
        ReadError::asking(&doubt, answers)
    }

    /// Equal for two readings that differ only in what the nodes are called.
    fn network(&self, reading: &Reading) -> Vec<usize> {
        let header = &self.headers[reading.header];
        let mut numbers = FxHashMap::default();
        let mut network = Vec::new();
        for row in header.body(&self.tables[reading.table]) {
            let columns: Vec<usize> = match &reading.shape {
                Shape::Pairs(ends) => ends.into(),
                Shape::Matrix(labels) => labels.entries(row.width()),
                shape => (0..row.width())
                    .filter(|&at| at != 1 || *shape != Shape::Sif)
                    .collect(),
            };
            for column in columns {
                let next = numbers.len();
                network.push(*numbers.entry(row.cell(column)).or_insert(next));
            }
        }
        network.extend(matches!(reading.shape, Shape::Matrix(_)).then_some(usize::MAX));
        network
    }

    /// What options can say of a reading: its format, its columns, its header, its start and its separator.
    fn parts(&self, reading: &Reading) -> [Vec<Choice>; 5] {
        let header = &self.headers[reading.header];
        let columns = match reading.shape {
            Shape::Pairs([source, target]) => vec![
                Choice::Column(Role::Source, header.choice(source)),
                Choice::Column(Role::Target, header.choice(target)),
            ],
            ref shape => {
                let before =
                    (0..shape.labels().unwrap_or(0)).filter(|&at| !header.is_first_part(at));
                let before = before
                    .map(|at| header.choice(at))
                    .reduce(|a, b| a + "," + &b);
                Vec::from_iter(before.map(|own| Choice::Column(Role::Ignored, own)))
            }
        };
        let separator = match self.tables[reading.table].separator() {
            Separator::Byte(byte) => char::from(byte),
            _ => ' ',
        };
        [
            Vec::from_iter(reading.shape.format().map(Choice::Format)),
            columns,
            vec![Choice::Header(header.line.is_some())],
            vec![Choice::SkipLines(reading.skipped)],
            vec![Choice::Separator(separator)],
        ]
    }

    /// Few options that rule out the rivals of a reading.
    fn choices(&self, own: &Reading, rivals: &[&Reading], options: &ReadOptions) -> Vec<Choice> {
        let (parts, mut is_needed) = (self.parts(own), [false; 5]);
        for rival in rivals {
            let others = self.parts(rival);
            // The same columns have other names under another header.
            let differs = |&part: &usize| {
                parts[part] != others[part]
                    && !parts[part].is_empty()
                    && (part != 1 || own.shape != rival.shape)
            };
            let differing = (0..parts.len()).filter(differs);
            if let Some(part) = differing.min_by_key(|&part| !is_needed[part]) {
                is_needed[part] = true;
            }
        }
        let needed = parts.into_iter().zip(is_needed).filter(|part| part.1);
        let is_new = |choice| match choice {
            Choice::Column(Role::Ignored, columns) => Some(options.ignoring(&columns)),
            Choice::Column(role, _) if options.columns.clone().of(role).is_some() => None,
            choice => Some(choice),
        };
        let (header, table) = (&self.headers[own.header], &self.tables[own.table]);
        let has_two_kinds =
            matches!(own.shape, Shape::Pairs(ends) if !header.share_names(table, ends));
        let kinds = has_two_kinds && is_needed[1] && options.two_mode.is_none();
        let choices = needed.flat_map(|part| part.0).filter_map(is_new);
        choices
            .chain(kinds.then_some(Choice::TwoMode(true)))
            .collect()
    }

    fn describe(&self, reading: &Reading) -> String {
        let (header, table) = (&self.headers[reading.header], &self.tables[reading.table]);
        let Some(row) = header.body(table).next() else {
            return "for a table without rows".into();
        };
        let name = |column: usize| quoted(&header.name_in(row, column));
        match &reading.shape {
            Shape::Pairs([a, b]) => format!("if the first pair is {} and {}", name(*a), name(*b)),
            Shape::Sif => format!("if {} is a kind of link", name(1)),
            Shape::Matrix(own) => match own.column {
                Some(at) => format!("for a matrix whose first row is named {}", name(at)),
                None => format!("for a matrix whose entries start on line {}", row.line),
            },
            _ => format!(
                "if line {} has {} and then its neighbours",
                row.line,
                name(0)
            ),
        }
    }
}
