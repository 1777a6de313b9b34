//! The waves of measurement met so far. Each becomes one observer.

use rustc_hash::FxHashMap;

use super::error::{Result, check_limit};
use crate::data::Observer;
use crate::data::limits::MAX_WAVES;

#[derive(Default)]
pub struct Waves {
    pub members: Vec<Observer>,
    /// For each, the part of its name that may be the id of a node.
    pub persons: Vec<String>,
    /// What the waves were read from, for a remark. Absent once their coverage is settled.
    pub origin: Option<Origin>,
    /// Whether those that are nodes answer only for the pairs that start at them.
    pub are_by_sources: bool,
    positions: FxHashMap<String, u16>,
}

pub struct Origin {
    pub columns: String,
    /// How a flag would name the column, unless the user did.
    pub guess: Option<String>,
}

impl Waves {
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn is_survey(&self) -> bool {
        self.members.iter().any(|member| member.node.is_some())
    }

    /// The wave of this name, which is added if it is new.
    pub fn position(&mut self, name: &str, person: &str, line: usize) -> Result<u16> {
        if let Some(&wave) = self.positions.get(name) {
            return Ok(wave);
        }
        let member = Observer {
            name: name.into(),
            looks: 1,
            node: None,
        };
        let wave = self.add(member, person, line)?;
        self.positions.insert(name.into(), wave);
        Ok(wave)
    }

    pub fn add(&mut self, member: Observer, person: &str, line: usize) -> Result<u16> {
        check_limit(
            self.members.len() + 1,
            MAX_WAVES,
            "waves or observers",
            line,
        )?;
        self.members.push(member);
        self.persons.push(person.into());
        Ok(self.members.len() as u16 - 1)
    }

    /// Gives a wave that the file numbers the title that the file has for it.
    pub fn entitle(&mut self, number: &str, title: &str) {
        if let Some(&wave) = self.positions.get(number) {
            self.members[usize::from(wave)].name = title.into();
            self.persons[usize::from(wave)] = title.into();
        }
    }

    pub fn set_looks(&mut self, looks: u32) {
        self.members
            .iter_mut()
            .for_each(|member| member.looks = looks);
    }
}
