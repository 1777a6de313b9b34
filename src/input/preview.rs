//! The top of a table, for a user who gives each column its role.

use super::columns::find_several;
use super::content::Text;
use super::error::ReadError;
use super::formats::recognise;
use super::options::{Columns, ReadOptions};
use super::report::Remarks;
use super::source::Source;
use super::table::{Header, choose_ends};

const ROWS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
    N,
    X,
    Q,
    Wave,
    Observer,
    Ignored,
}

impl Role {
    const ALL: [Self; 8] = [
        Self::Source,
        Self::Target,
        Self::N,
        Self::X,
        Self::Q,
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
        let table = text
            .table(options)
            .ok()
            .filter(|table| table.sample.usual_width() >= 2)?;
        let header = Header::find(&table, options);
        let first_line = header.body(&table).next()?.line;
        let rows = header
            .body(&table)
            .take(ROWS)
            .map(|row| row.cells.iter().map(ToString::to_string).collect())
            .collect();
        Some(Self {
            has_header: header.line.is_some(),
            choices: (0..header.names.len())
                .map(|column| header.choice(column))
                .collect(),
            ends: choose_ends(&table, &header, options, &mut remarks)
                .ok()
                .map(|found| found.0),
            is_doubtful: !remarks.doubts.is_empty(),
            first_line,
            names: header.names,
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
    /// The format, the header, the roles and the direction, as a script would give them.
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
            self.format.map(|format| format!("--format {format}")),
            either(self.header, "--header", "--no-header"),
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
