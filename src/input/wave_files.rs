//! Pools several files, each one measurement of the same network.

use std::collections::BTreeSet;
use std::path::Path;

use super::Input;
use super::draft::{Counting, Draft, UNMEASURED, Way};
use super::error::{ReadError, Result};
use super::node_details::put;
use super::nodes::Side;
use super::options::ReadOptions;
use crate::data::{Evidence, Measurements, NodeId, Observer, Observers, Pair};
use crate::text::counted;

pub fn pool(waves: &[Input], options: &ReadOptions) -> Result<Draft> {
    let mut draft = Draft {
        has_values: true,
        // Stands if no wave measured more than its rows.
        unlisted: Some(UNMEASURED),
        ..Draft::default()
    };
    for (wave, name) in waves.iter().zip(names(waves)) {
        add(&mut draft, &name, wave, &waves[0])
            .map_err(|error| error.in_file(&wave.report.source))?;
    }
    let counts: Vec<_> = waves
        .iter()
        .filter_map(|wave| wave.data.counts.as_ref())
        .collect();
    if counts.len() == waves.len() && !options.needs_trials {
        if counts.iter().any(|own| own.has_efforts()) {
            return Err(ReadError::new(
                "the efforts of several files cannot be joined; put all rows in one file, and name the wave of each with --wave-column",
            ));
        }
        draft.counting = Some(Counting {
            is_from_files: true,
            ..Counting::default()
        });
    } else {
        draft.remarks.note(format!(
            "Each of the {} files is one wave of measurement; n and x are their sums.",
            waves.len()
        ));
        if !counts.is_empty() {
            draft.remarks.warn("The counts were not used. They add up only if every file has them, and the error model is that of counts.");
        }
    }
    for Input { data, report } in waves {
        draft
            .remarks
            .note(format!("{}: {}.", report.source, report.headline()));
        for warning in &report.warnings {
            draft.remarks.warn(format!("{}: {warning}", report.source));
        }
        if data.node_count() < draft.nodes.count() && data.unlisted.trials() > 0 {
            draft.remarks.warn(format!(
                "{} lacks {} of other waves, whose pairs count there as measured and absent. If they were not observed, list them with n = 0.",
                report.source,
                counted(draft.nodes.count() - data.node_count(), "node")
            ));
        }
    }
    Ok(draft)
}

/// The files' names without folder or ending, or their numbers too where those do not differ.
fn names(waves: &[Input]) -> Vec<String> {
    let stem = |wave: &Input| {
        let path = Path::new(wave.report.source.trim_end_matches(".gz"));
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    let stems: Vec<_> = waves.iter().map(stem).collect();
    if stems.iter().collect::<BTreeSet<_>>().len() == stems.len() {
        return stems;
    }
    (1..)
        .zip(stems)
        .map(|(number, stem)| format!("{stem} ({number})"))
        .collect()
}

fn add(draft: &mut Draft, name: &str, wave: &Input, first: &Input) -> Result<()> {
    let data = &wave.data;
    if data.unlisted.is_probability() {
        return Err(ReadError::new(
            "a wave cannot hold probabilities; use --pairs-only to count its rows as sightings",
        ));
    }
    if !data.design.asked.is_empty() {
        return Err(ReadError::new(
            "surveys with counts cannot be joined as files; put all rows in one file, and name the wave of each with --wave-column",
        ));
    }
    if data.kinds.is_some() != first.data.kinds.is_some() {
        return Err(ReadError::new(
            "one wave is two-mode and another is not; use --one-mode or --two-mode",
        ));
    }
    let side = |node: usize| {
        data.kinds
            .as_ref()
            .map(|kinds| if kinds[node] { Side::Right } else { Side::Left })
    };
    let ids = (data.names.iter().enumerate())
        .map(|(node, name)| draft.nodes.id(name, side(node), 0))
        .collect::<Result<Vec<_>>>()?;
    let way = if data.directed {
        Way::Arc
    } else {
        Way::Mirrored
    };
    add_details(draft, data, &ids);
    let ends = |pair: Pair| [pair.source, pair.target].map(|node| ids[node as usize]);
    let explains_unlisted =
        |all: &&Observers| all.is_survey() || all.common_looks() == data.unlisted.trials();
    let Some(observers) = data.observers.as_ref().filter(explains_unlisted) else {
        let whole = Observer {
            name: name.into(),
            looks: data.unlisted.trials(),
            node: None,
        };
        draft.wave = draft.waves.add(whole, "", 0)?;
        for (place, &(pair, evidence)) in data.listed.iter().enumerate() {
            let row = draft.push(ends(pair), evidence, way, 0)?;
            row.count = (data.counts.as_ref()).map_or(row.count, |own| own.seen[place]);
        }
        return Ok(());
    };
    if observers.is_survey() {
        if draft.waves.is_survey() && draft.waves.are_by_sources != observers.is_by_sources {
            return Err(ReadError::new(
                "in one wave people name only their own ties, and in another those to them too; say which was asked with --coverage ends",
            ));
        }
        draft.waves.are_by_sources = observers.is_by_sources;
    }
    let first = draft.waves.members.len() as u16;
    for member in observers.members() {
        let within = Observer {
            name: format!("{name}: {}", member.name),
            looks: member.looks,
            node: member.node.map(|node| ids[node as usize]),
        };
        draft.waves.add(within, "", 0)?;
    }
    for own in observers.reports() {
        draft.wave = first + own.observer as u16;
        draft.push(
            ends(own.pair),
            Evidence::Trials { n: own.n, x: own.x },
            way,
            0,
        )?;
    }
    Ok(())
}

fn add_details(draft: &mut Draft, data: &Measurements, ids: &[NodeId]) {
    let (table, details) = (&data.node_table, &mut draft.nodes.details);
    for (given, kept) in [
        (&table.ids, &mut details.ids),
        (&table.labels, &mut details.labels),
    ] {
        given
            .iter()
            .zip(ids)
            .for_each(|(value, &node)| put(kept, node, value));
    }
    for attribute in &table.attributes {
        for (own, &node) in (0..).zip(ids) {
            details.set(node, &attribute.name, attribute.value(own).unwrap_or(""));
        }
    }
}
