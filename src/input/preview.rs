//! The top of a table, for a user who gives each column its role.

use super::columns::find_several;
use super::content::Text;
use super::error::ReadError;
use super::formats::recognise;
use super::options::{Columns, Coverage, ReadOptions};
use super::question::Choice;
use super::report::Remarks;
use super::source::Source;
use super::table::Shape;

const ROWS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
    N,
    X,
    Q,
    Count,
    Effort,
    Wave,
    Observer,
    Ignored,
}

impl Role {
    const ALL: [Self; 10] = [
        Self::Source,
        Self::Target,
        Self::N,
        Self::X,
        Self::Q,
        Self::Count,
        Self::Effort,
        Self::Wave,
        Self::Observer,
        Self::Ignored,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn flag(self) -> String {
        match self {
            Self::Ignored => "--ignore-columns".into(),
            _ => format!("--{}-column", self.name()),
        }
    }

    fn of(self, columns: &mut Columns) -> &mut Option<String> {
        match self {
            Self::Source => &mut columns.source,
            Self::Target => &mut columns.target,
            Self::N => &mut columns.n,
            Self::X => &mut columns.x,
            Self::Q => &mut columns.q,
            Self::Count => &mut columns.count,
            Self::Effort => &mut columns.effort,
            Self::Wave => &mut columns.wave,
            Self::Observer => &mut columns.observer,
            Self::Ignored => &mut columns.ignored,
        }
    }
}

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
            let chosen = find_several(&self.names, role.of(&mut columns).as_deref(), "");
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
            *role.of(&mut options.columns) = own
                .map(|column| self.choices[column].clone())
                .reduce(|a, b| format!("{a},{b}"));
        }
    }
}

impl ReadOptions {
    /// What the workbench lets a user choose, as a script would give them.
    pub fn layout_flags(&self) -> String {
        let either = |choice: Option<bool>, yes: &str, no: &str| {
            choice.map(|is_so| if is_so { yes } else { no }.to_owned())
        };
        let mut columns = self.columns.clone();
        let roles = Role::ALL.map(|role| {
            Some(format!(
                "{} {}",
                role.flag(),
                role.of(&mut columns).as_ref()?
            ))
        });
        let others = [
            self.separator.map(|it| Choice::Separator(it).to_string()),
            self.skip_lines.map(|it| Choice::SkipLines(it).to_string()),
            self.format.map(|it| Choice::Format(it).to_string()),
            self.header.map(|it| Choice::Header(it).to_string()),
            self.threshold
                .map(|it| Choice::Threshold(it.to_bits()).to_string()),
            self.two_mode.map(|it| Choice::TwoMode(it).to_string()),
            (self.coverage == Some(Coverage::All)).then(|| Choice::CoverageAll.to_string()),
            (self.individuals_in_rows).map(|it| Choice::IndividualsInRows(it).to_string()),
            either(self.directed, "--directed", "--undirected"),
        ];
        roles
            .into_iter()
            .chain(others)
            .flatten()
            .collect::<Vec<_>>()
            .join(" ")
    }
}
