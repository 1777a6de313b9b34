//! Features of pairs, similarities, and the nodes that are new.

use serde::{Deserialize, Serialize};

use super::pairs::Pairs;
use crate::data::{self, PairColumn, PairTable};
use crate::session::format::column::Column;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Side {
    tables: Vec<Table>,
    new_nodes: Column<u32>,
}

#[derive(Serialize, Deserialize)]
struct Table {
    file: String,
    is_similarity: bool,
    pairs: Pairs,
    columns: Vec<Values>,
}

#[derive(Serialize, Deserialize)]
struct Values {
    name: String,
    /// The lowest finite number stands for a gap.
    values: Column<f32>,
    classes: Vec<String>,
}

impl Side {
    pub fn of(own: &data::Side) -> Self {
        let column = |own: &PairColumn| Values {
            name: own.name.clone(),
            values: Column(own.values.clone()),
            classes: own.classes.clone(),
        };
        let tables = own.tables.iter().map(|own| Table {
            file: own.file.clone(),
            is_similarity: own.is_similarity,
            pairs: own.pairs.iter().copied().collect(),
            columns: own.columns.iter().map(column).collect(),
        });
        Self {
            tables: tables.collect(),
            new_nodes: Column(own.new_nodes.clone()),
        }
    }

    pub fn into_side(self) -> Result<data::Side, String> {
        let column = |own: Values| PairColumn {
            name: own.name,
            values: own.values.0,
            classes: own.classes,
        };
        let tables = self.tables.into_iter().map(|own| {
            let table = PairTable {
                file: own.file,
                is_similarity: own.is_similarity,
                pairs: own.pairs.into_vec()?,
                columns: own.columns.into_iter().map(column).collect(),
            };
            Ok(table.into())
        });
        Ok(data::Side {
            tables: tables.collect::<Result<_, String>>()?,
            new_nodes: self.new_nodes.0,
        })
    }
}
