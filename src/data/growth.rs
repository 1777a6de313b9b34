//! Further nodes and attributes for measurements that have been read already.

use super::measurements::Measurements;
use super::node_table::{Attribute, NodeTable};
use super::observers::Observers;
use super::pair::NodeId;

impl Measurements {
    /// They come last, so that every pair keeps its numbers. Each has a name, and whether it is of the second kind.
    pub(crate) fn add_nodes(&mut self, nodes: &[(String, bool)]) -> Result<(), String> {
        let (before, count) = (self.node_count(), self.node_count() + nodes.len());
        fn lengthen<T: Clone + Default>(list: &mut Vec<T>, count: usize) {
            list.resize(if list.is_empty() { 0 } else { count }, T::default());
        }
        self.names.extend(nodes.iter().map(|node| node.0.clone()));
        if let Some(kinds) = &mut self.kinds {
            kinds.extend(nodes.iter().map(|node| node.1));
        }
        lengthen(&mut self.design.asked, count);
        if let Some(cap) = &mut self.design.cap {
            lengthen(&mut cap.named, count);
        }
        if let Some(counts) = &mut self.counts {
            lengthen(&mut counts.node_efforts, count);
            counts.cached = Default::default();
        }
        if let Some(all) = &mut self.observers {
            *all = Observers::new(all.members().to_vec(), all.reports().to_vec(), count)?
                .by_sources(all.is_by_sources);
        }
        let NodeTable {
            mut ids,
            mut labels,
            attributes,
            ..
        } = std::mem::take(&mut self.node_table);
        lengthen(&mut ids, count);
        lengthen(&mut labels, count);
        let longer = |own: &Attribute| {
            let values = (0..before as NodeId).map(|node| own.value(node).unwrap_or(""));
            Attribute::new(own.name.clone(), values.chain(nodes.iter().map(|_| "")))
        };
        self.node_table = NodeTable::new(
            &self.names,
            ids,
            labels,
            attributes.iter().map(longer).collect(),
        );
        self.side.add_new_nodes(before as NodeId..count as NodeId);
        self.check()
    }

    /// `values` has one for each node. An empty one leaves what the attribute of this name had.
    pub(crate) fn set_attribute(&mut self, name: &str, values: &[&str]) {
        let all = &mut self.node_table.attributes;
        let place = all.iter().position(|own| own.name == name);
        let value = |(node, &value): (NodeId, &&'_ str)| match value {
            "" => place
                .and_then(|place| all[place].value(node))
                .unwrap_or("")
                .to_owned(),
            _ => value.to_owned(),
        };
        let values: Vec<_> = (0..).zip(values).map(value).collect();
        let attribute = Attribute::new(name.into(), values.iter().map(String::as_str));
        match place {
            Some(place) => all[place] = attribute,
            None if attribute.values().is_empty() => {}
            None => all.push(attribute),
        }
    }

    /// The same for the labels.
    pub(crate) fn set_labels(&mut self, values: &[&str]) {
        let NodeTable {
            ids,
            mut labels,
            attributes,
            ..
        } = std::mem::take(&mut self.node_table);
        labels.resize(values.len(), String::new());
        for (label, value) in labels
            .iter_mut()
            .zip(values)
            .filter(|own| !own.1.is_empty())
        {
            *label = value.to_string();
        }
        self.node_table = NodeTable::new(&self.names, ids, labels, attributes);
    }
}
