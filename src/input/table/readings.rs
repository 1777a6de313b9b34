//! Weighs all readings of a table against each other, and asks where the best is not clear.

use rustc_hash::FxHashMap;

use super::frame::{Body, Header, when};
use super::records::Separator;
use super::shape::{Labels, Shape};
use super::{Table, grid, pairs};
use crate::input::error::{ReadError, Result};
use crate::input::options::{Format, ReadOptions};
use crate::input::question::{self, Answer, Choice};
use crate::input::report::Remarks;
use crate::text::{counted, quoted};

/// With another network this close to the best, the user must choose.
const TIE: f64 = 1.0;
/// One this close is named in a warning.
const CLOSE: f64 = 2.5;
const MOST_RIVALS: usize = 3;
const MOST_COMPARED: usize = 60;
/// What a shape must beat.
const NO_NETWORK: f64 = -7.0;

struct Reading {
    table: usize,
    /// The first line that is not a title, and how many rows are.
    start: usize,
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
        let (mut headers, mut all) = (Vec::new(), Vec::new());
        for (index, table) in tables.iter().enumerate() {
            for body in &Body::all(table, options) {
                for frame in body.frames(options) {
                    let mut shapes = pairs::shapes(&frame);
                    shapes.extend(grid::shapes(&frame));
                    shapes.retain(|(shape, _)| wanted.is_none() || shape.format() == wanted);
                    let least = if is_told { -1000.0 } else { NO_NETWORK };
                    shapes.push((
                        Shape::NoNetwork,
                        least + when(frame.has_usual_name, 4.0) - frame.residue(&[0, 1]),
                    ));
                    all.extend(shapes.into_iter().map(|(shape, points)| Reading {
                        table: index,
                        start: body.first.line,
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

    pub fn into_table(mut self) -> Table<'a> {
        self.tables
            .swap_remove(self.all.first().map_or(0, |best| best.table))
    }

    /// Absent if the table has no rows.
    pub fn best(&self) -> Option<(&Header, &Shape)> {
        let best = self.all.first()?;
        Some((&self.headers[best.header], &best.shape))
    }

    /// Refuses a tie, and warns of a close rival and of the titles that the best passes over.
    pub fn settle(&self, options: &ReadOptions, remarks: &mut Remarks) -> Result<()> {
        let Some(best) = self
            .all
            .first()
            .filter(|best| best.shape.format().is_some())
        else {
            return Ok(());
        };
        if best.titles > 0 {
            let first = &self.table().sample.rows[0];
            remarks.warn(format!(
                "Passed over {} above the table, from {} on line {}. --skip-lines says where the table starts.",
                counted(best.titles, "title row"),
                quoted(first.text),
                first.line
            ));
        }
        let near = self
            .all
            .iter()
            .take_while(|other| best.points - other.points < 2.0 * CLOSE);
        let near: Vec<_> = (near
            .filter(|other| other.shape.format().is_some())
            .take(MOST_COMPARED))
        .map(|reading| (reading, self.network(reading)))
        .collect();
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
            return Err(ReadError::asking(
                "the table can be read in more than one way",
                answers,
            ));
        } else if margin < CLOSE {
            let doubt = "It is not certain how the table is laid out, and it was read in the first of these ways";
            remarks.doubt(question::put(doubt, &answers) + ".");
        }
        Ok(())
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
                Choice::Source(header.choice(source)),
                Choice::Target(header.choice(target)),
            ],
            Shape::Matrix(Labels {
                column: Some(labels @ 1..),
                ..
            }) => {
                let before: Vec<_> = (0..labels).map(|at| header.choice(at)).collect();
                vec![Choice::Ignored(before.join(","))]
            }
            _ => Vec::new(),
        };
        let separator = match self.tables[reading.table].separator() {
            Separator::Byte(byte) => char::from(byte),
            _ => ' ',
        };
        [
            Vec::from_iter(reading.shape.format().map(Choice::Format)),
            columns,
            vec![Choice::Header(header.line.is_some())],
            vec![Choice::SkipLines(if reading.titles == 0 {
                0
            } else {
                reading.start - 1
            })],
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
        (needed.flat_map(|part| part.0))
            .filter_map(|choice| match choice {
                Choice::Source(_) if options.columns.source.is_some() => None,
                Choice::Target(_) if options.columns.target.is_some() => None,
                Choice::Ignored(columns) => Some(options.ignoring(&columns)),
                choice => Some(choice),
            })
            .collect()
    }

    fn describe(&self, reading: &Reading) -> String {
        let (header, table) = (&self.headers[reading.header], &self.tables[reading.table]);
        let Some(row) = header.body(table).next() else {
            return "for a table without rows".into();
        };
        let name = |column: usize| quoted(row.name(column));
        match &reading.shape {
            Shape::Pairs([a, b]) => format!("if the first pair is {} and {}", name(*a), name(*b)),
            Shape::Sif => format!("if {} is a kind of link", name(1)),
            Shape::Matrix(Labels {
                column: Some(at), ..
            }) => format!("for a matrix whose first row is named {}", name(*at)),
            Shape::Matrix(_) => format!("for a matrix whose entries start on line {}", row.line),
            _ => format!(
                "if line {} has {} and then its neighbours",
                row.line,
                name(0)
            ),
        }
    }
}
