//! What is known of the nodes beside their names. None of it enters the posterior.

use rustc_hash::FxHashMap;

use super::pair::NodeId;
use crate::number::trimmed;

/// Numbers with more distinct values than this are classed by their quarters.
const MOST_NUMBERED_CLASSES: usize = 12;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NodeTable {
    /// The input's own ids, where labels have become the names. Otherwise empty.
    pub ids: Vec<String>,
    /// The labels, where they are not the names. They may repeat, and a node may have an empty one.
    pub labels: Vec<String>,
    /// The labels, with the name added where one repeats or is empty.
    pub(super) shown: Vec<String>,
    pub attributes: Vec<Attribute>,
}

impl NodeTable {
    pub fn new(
        names: &[String],
        ids: Vec<String>,
        labels: Vec<String>,
        attributes: Vec<Attribute>,
    ) -> Self {
        let mut uses = FxHashMap::<&str, u32>::default();
        for (label, name) in labels.iter().zip(names) {
            *uses
                .entry(if label.is_empty() { name } else { label })
                .or_default() += 1;
        }
        let show = |(label, name): (&String, &String)| match label.as_str() {
            "" => name.clone(),
            unique if uses[unique] == 1 => label.clone(),
            _ => format!("{label} ({name})"),
        };
        Self {
            shown: labels.iter().zip(names).map(show).collect(),
            ids,
            labels,
            attributes,
        }
    }

    pub(super) fn check(&self, nodes: usize) -> Result<(), String> {
        let suits = [&self.ids, &self.labels]
            .iter()
            .all(|list| list.is_empty() || list.len() == nodes)
            && self.attributes.iter().all(|each| each.codes.len() == nodes);
        suits
            .then_some(())
            .ok_or_else(|| "the labels or attributes do not suit the nodes".into())
    }

    /// What else a node is called: its id and its label, where they are not its name.
    pub fn aliases(&self, node: NodeId) -> impl Iterator<Item = &str> {
        let given = [&self.ids, &self.labels].into_iter();
        given
            .filter_map(move |list| Some(list.get(node as usize)?.as_str()))
            .filter(|alias| !alias.is_empty())
    }
}

/// One column of a node list, or one node attribute of a graph file.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    /// The distinct values as written.
    values: Vec<String>,
    /// For each node, one more than the position of its value; 0 if it has none.
    codes: Vec<u32>,
    /// The values as classes, and the class of each. Empty where each value is a class.
    ranges: Vec<String>,
    range_of: Vec<u32>,
}

impl Attribute {
    /// From the value of each node, which is empty where there is none.
    pub fn new<'a>(name: String, cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut values, mut known) = (Vec::new(), FxHashMap::from_iter([("", 0)]));
        let code = |cell: &'a str| {
            *known.entry(cell).or_insert_with(|| {
                values.push(cell.to_owned());
                values.len() as u32
            })
        };
        let codes = cells.map(code).collect();
        Self::from_codes(name, values, codes).expect("each code has its value")
    }

    pub fn from_codes(name: String, values: Vec<String>, codes: Vec<u32>) -> Result<Self, String> {
        if codes.iter().any(|&code| code as usize > values.len()) {
            return Err("an attribute lacks a value".into());
        }
        let (ranges, range_of) = quarters(&values, &codes).unwrap_or_default();
        Ok(Self {
            name,
            values,
            codes,
            ranges,
            range_of,
        })
    }

    pub fn values(&self) -> &[String] {
        &self.values
    }

    pub fn codes(&self) -> &[u32] {
        &self.codes
    }

    pub fn value(&self, node: NodeId) -> Option<&str> {
        Some(&self.values[self.codes[node as usize].checked_sub(1)? as usize])
    }

    /// For each node, its value as a number. Absent unless all values are numbers.
    pub fn numbers(&self) -> Option<Vec<Option<f64>>> {
        let numbers = numbers(&self.values)?;
        Some(
            self.codes
                .iter()
                .map(|code| Some(numbers[code.checked_sub(1)? as usize]))
                .collect(),
        )
    }

    /// The values, or ranges of them if they are many numbers.
    pub fn classes(&self) -> &[String] {
        if self.ranges.is_empty() {
            &self.values
        } else {
            &self.ranges
        }
    }

    pub fn has_ranges(&self) -> bool {
        !self.ranges.is_empty()
    }

    /// A position in [`Self::classes`].
    pub fn class(&self, node: NodeId) -> Option<u32> {
        let value = self.codes[node as usize].checked_sub(1)?;
        Some(self.range_of.get(value as usize).copied().unwrap_or(value))
    }
}

/// With a decimal point or a decimal comma.
fn numbers(values: &[String]) -> Option<Vec<f64>> {
    let number = |text: &String| {
        text.replacen(',', ".", 1)
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    };
    values.iter().map(number).collect()
}

/// Up to four ranges that hold about as many nodes each, and the range of each value.
fn quarters(values: &[String], codes: &[u32]) -> Option<(Vec<String>, Vec<u32>)> {
    let numbers = numbers(values)?;
    let held = codes.iter().filter_map(|code| code.checked_sub(1));
    let mut sorted: Vec<f64> = held.map(|value| numbers[value as usize]).collect();
    if numbers.len().min(sorted.len()) <= MOST_NUMBERED_CLASSES {
        return None;
    }
    sorted.sort_unstable_by(f64::total_cmp);
    let mut starts: Vec<f64> = (0..4).map(|part| sorted[part * sorted.len() / 4]).collect();
    starts.dedup();
    let range_of = |&number: &f64| starts[1..].partition_point(|&start| start <= number) as u32;
    let name = |part: &[f64]| match [part[0], part[part.len() - 1]].map(|end| trimmed(end, 4)) {
        [low, high] if low == high => low,
        [low, high] => format!("{low} to {high}"),
    };
    let parts = sorted.chunk_by(|a, b| range_of(a) == range_of(b));
    Some((
        parts.map(name).collect(),
        numbers.iter().map(range_of).collect(),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_numbers_are_classed_by_quarters() {
        let ages: Vec<_> = (1..=20).map(|age| age.to_string()).collect();
        let cells = ages.iter().map(String::as_str).chain([""]);
        let age = Attribute::new("age".into(), cells);
        assert_eq!(age.classes(), ["1 to 5", "6 to 10", "11 to 15", "16 to 20"]);
        assert_eq!(
            (age.value(6), age.class(6), age.class(20)),
            (Some("7"), Some(1), None)
        );
        let few = Attribute::new("year".into(), ["2", "1", "2"].into_iter());
        assert_eq!(few.classes(), ["2", "1"]);
    }

    #[test]
    fn only_a_label_that_repeats_gets_the_name_added() {
        let texts = |texts: [&str; 4]| texts.map(String::from).to_vec();
        let names = texts(["1", "2", "3", "4"]);
        let table = NodeTable::new(
            &names,
            Vec::new(),
            texts(["Jo", "Jo", "Al", ""]),
            Vec::new(),
        );
        assert_eq!(table.shown, ["Jo (1)", "Jo (2)", "Al", "4"]);
    }
}
