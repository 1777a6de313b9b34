//! The top of a table, for a user who gives each column its role.

use super::columns::find_several;
use super::content::Text;
use super::error::ReadError;
use super::formats::recognise;
use super::options::ReadOptions;
use super::report::Remarks;
use super::role::Role;
use super::source::Source;
use super::table::Shape;

const ROWS: usize = 40;

#[derive(Clone, Debug)]
pub struct Preview {
    pub has_header: bool,
    /// How a flag names each column.
    pub choices: Vec<String>,
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// Where the nodes are taken from, if it is read as a list.
    pub ends: Option<[usize; 2]>,
    /// If it is read as a matrix, whether a column names the rows.
    pub has_row_labels: Option<bool>,
    first_line: usize,
    is_doubtful: bool,
}

impl Preview {
    /// Absent unless the file is a table with some columns to choose from.
    pub fn of(source: &Source, options: &ReadOptions) -> Option<Self> {
        let mut remarks = Remarks::default();
        let text = Text::of(source, options, &mut remarks).ok()?;
        if source.example.is_some() || (!text.is_sheet && recognise(&text.content).ok()?.is_some())
        {
            return None;
        }
        let readings = text.readings(options).ok()?;
        let (table, (header, shape)) = (readings.table(), readings.best()?);
        let first_line = header.body(table).find(|row| row.width() >= 2)?.line;
        let rows = header
            .body(table)
            .take(ROWS)
            .map(|row| row.cells.iter().map(ToString::to_string).collect())
            .collect();
        Some(Self {
            has_header: header.line.is_some(),
            choices: (0..header.names.len())
                .map(|column| header.choice(column))
                .collect(),
            ends: match shape {
                Shape::Pairs(ends) => Some(*ends),
                _ => None,
            },
            has_row_labels: match shape {
                Shape::Matrix(labels) => Some(labels.column.is_some()),
                _ => None,
            },
            is_doubtful: readings.settle(options, &mut remarks).is_err()
                || !remarks.doubts.is_empty(),
            first_line,
            names: header.names.clone(),
            rows,
        })
    }

    /// Whether another layout might read. A fault in one later row of an even table is that row's own.
    pub fn may_mend(&self, error: &ReadError) -> bool {
        let is_ragged = self.rows.iter().any(|row| row.len() != self.names.len());
        self.is_doubtful || is_ragged || error.line().is_none_or(|line| line <= self.first_line)
    }

    /// The role that the options give each column.
    pub fn roles(&self, options: &ReadOptions) -> Vec<Option<Role>> {
        let (mut roles, mut columns) = (vec![None; self.names.len()], options.columns.clone());
        for role in Role::ALL {
            let chosen = find_several(&self.names, columns.of(role).as_deref(), "");
            chosen
                .unwrap_or_default()
                .into_iter()
                .for_each(|column| roles[column] = Some(role));
        }
        roles
    }

    /// Only x, and being ignored, can be the role of several columns.
    pub fn assign(&self, column: usize, role: Option<Role>, options: &mut ReadOptions) {
        let mut roles = self.roles(options);
        let both = [Role::Source, Role::Target];
        if role.is_some_and(|role| both.contains(&role)) {
            // The other end stays where the user sees it.
            for (end, own) in self.ends.into_iter().flatten().zip(both) {
                if !roles.contains(&Some(own)) {
                    roles[end].get_or_insert(own);
                }
            }
        }
        let gives_way = |other: &Role| match (role, *other) {
            (Some(Role::Q), Role::N | Role::X) | (Some(Role::N | Role::X), Role::Q) => true,
            (Some(Role::Count), Role::N | Role::X | Role::Q) => true,
            (Some(Role::N | Role::X | Role::Q), Role::Count) => true,
            (_, Role::X | Role::Ignored) => false,
            (_, other) => Some(other) == role,
        };
        roles
            .iter_mut()
            .for_each(|other| *other = other.filter(|other| !gives_way(other)));
        roles[column] = role;
        for role in Role::ALL {
            let own = (0..roles.len()).filter(|&column| roles[column] == Some(role));
            *options.columns.of(role) = own
                .map(|column| self.choices[column].clone())
                .reduce(|a, b| format!("{a},{b}"));
        }
    }
}
