//! A table as rows of typed cells, and its two forms: CSV text, and columns in memory.

use std::borrow::Cow;
use std::io::{self, Write};

use super::file::Out;
use crate::data::{Measurements, NodeId};
use crate::number::{cell, probability_cell};
use crate::text::csv_cell;

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Node(Option<NodeId>),
    Text(&'a str),
    /// The user's own value for a node, which may be a number.
    Given(&'a str),
    Count(u64),
    Number(f64),
    Probability(f64),
    /// A number of the data, which is not rounded.
    Exact(f64),
}

/// Takes the header, and then each row.
pub trait Sheet {
    fn header(&mut self, names: &[&str]) -> io::Result<()>;
    fn row(&mut self, cells: &[Cell]) -> io::Result<()>;
}

pub struct Csv<'a, 'b> {
    out: &'a mut Out<'b>,
    /// Every node's name as a finished cell, made once however many rows hold it.
    names: Vec<Cow<'a, str>>,
}

impl<'a, 'b> Csv<'a, 'b> {
    pub fn new(out: &'a mut Out<'b>, data: &'a Measurements) -> Self {
        let names = data.names.iter().map(|name| csv_cell(name)).collect();
        Self { out, names }
    }
}

impl Sheet for Csv<'_, '_> {
    fn header(&mut self, names: &[&str]) -> io::Result<()> {
        self.row(&Vec::from_iter(names.iter().copied().map(Cell::Text)))
    }

    fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        for (column, &each) in cells.iter().enumerate() {
            let text: Cow<str> = match each {
                Cell::Node(node) => node.map_or("", |node| &self.names[node as usize]).into(),
                Cell::Given(number) if number.parse::<f64>().is_ok_and(f64::is_finite) => {
                    number.into()
                }
                Cell::Text(text) | Cell::Given(text) => csv_cell(text),
                Cell::Count(count) => count.to_string().into(),
                Cell::Number(number) => cell(number).into(),
                Cell::Probability(probability) => probability_cell(probability).into(),
                Cell::Exact(number) => number.to_string().into(),
            };
            if column > 0 {
                self.out.write_all(b",")?;
            }
            self.out.write_all(text.as_bytes())?;
        }
        self.out.write_all(b"\n")
    }
}

/// The cells of one column. A table without rows has columns of text.
pub enum Column {
    /// Positions among the nodes.
    Nodes(Vec<Option<NodeId>>),
    /// A gap is empty.
    Texts(Vec<String>),
    /// The user's own values for the nodes, as they were written.
    Given(Vec<String>),
    /// Whole numbers.
    Counts(Vec<u64>),
    /// Rounded as in the file, so that both give one answer. A gap is NaN.
    Numbers(Vec<f64>),
}

impl Column {
    fn for_cells_like(cell: Cell) -> Self {
        match cell {
            Cell::Node(_) => Self::Nodes(Vec::new()),
            Cell::Text(_) => Self::Texts(Vec::new()),
            Cell::Given(_) => Self::Given(Vec::new()),
            Cell::Count(_) => Self::Counts(Vec::new()),
            Cell::Number(_) | Cell::Probability(_) | Cell::Exact(_) => Self::Numbers(Vec::new()),
        }
    }

    fn push(&mut self, each: Cell) {
        let rounded = |text: String| text.parse().unwrap_or(f64::NAN);
        match (self, each) {
            (Self::Nodes(all), Cell::Node(node)) => all.push(node),
            (Self::Texts(all), Cell::Text(text)) | (Self::Given(all), Cell::Given(text)) => {
                all.push(text.into())
            }
            (Self::Counts(all), Cell::Count(count)) => all.push(count),
            (Self::Numbers(all), Cell::Number(number)) => all.push(rounded(cell(number))),
            (Self::Numbers(all), Cell::Probability(number)) => {
                all.push(rounded(probability_cell(number)))
            }
            (Self::Numbers(all), Cell::Exact(number)) => all.push(number),
            _ => unreachable!("the cells of a column are of one kind"),
        }
    }
}

#[derive(Default)]
pub struct Columns {
    pub named: Vec<(String, Column)>,
    has_rows: bool,
}

impl Sheet for Columns {
    fn header(&mut self, names: &[&str]) -> io::Result<()> {
        let empty = |&name: &&str| (name.into(), Column::Texts(Vec::new()));
        self.named = names.iter().map(empty).collect();
        Ok(())
    }

    fn row(&mut self, cells: &[Cell]) -> io::Result<()> {
        for ((_, column), &cell) in self.named.iter_mut().zip(cells) {
            if !self.has_rows {
                *column = Column::for_cells_like(cell);
            }
            column.push(cell);
        }
        self.has_rows = true;
        Ok(())
    }
}
