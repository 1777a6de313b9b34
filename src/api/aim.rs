//! Which pairs a batch should hold.

use std::fmt::Display;

use super::Error;
use crate::data::Measurements;
use crate::{forecast, input};

/// The choices of `netmend pick`, for [`Reconstruction::aimed_batch`](crate::Reconstruction::aimed_batch).
///
/// Nodes are given as for that command: a name, names with commas, `attribute=value`, or a file.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Aim {
    sizes: forecast::Aim,
    involving: Option<Vec<String>>,
    excluding: Vec<String>,
    pub(super) controls: usize,
}

impl Aim {
    /// So many pairs at most.
    pub fn top(count: usize) -> Self {
        Self {
            sizes: forecast::Aim::best(count),
            ..Self::default()
        }
    }

    /// At most so many pairs with any one node.
    pub fn per_node(mut self, most: usize) -> Self {
        self.sizes.per_node = Some(most);
        self
    }

    /// Only pairs with one of these nodes at an end.
    pub fn involving(mut self, nodes: impl IntoIterator<Item = impl Display>) -> Self {
        self.involving
            .get_or_insert_default()
            .extend(nodes.into_iter().map(|own| own.to_string()));
        self
    }

    /// So many pairs for each node of [`involving`](Self::involving).
    pub fn each(mut self, count: usize) -> Self {
        self.sizes.each = Some(count);
        self
    }

    /// Only pairs with none of these nodes.
    pub fn excluding(mut self, nodes: impl IntoIterator<Item = impl Display>) -> Self {
        self.excluding
            .extend(nodes.into_iter().map(|own| own.to_string()));
        self
    }

    /// Adds so many observed edges as controls.
    pub fn controls(mut self, count: usize) -> Self {
        self.controls = count;
        self
    }

    pub(crate) fn on(&self, data: &Measurements) -> Result<forecast::Aim, Error> {
        let nodes = |texts: &Vec<String>| input::named_nodes(texts, data);
        Ok(forecast::Aim {
            involving: self.involving.as_ref().map(nodes).transpose()?,
            excluding: nodes(&self.excluding)?,
            ..self.sizes.clone()
        })
    }
}
