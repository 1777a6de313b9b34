//! Pools several files, each one measurement of the same network.

use super::Input;
use super::draft::{Draft, Way};
use super::error::{ReadError, Result};
use super::nodes::Side;
use crate::text::counted;

pub fn pool(waves: &[Input]) -> Result<Draft> {
    let mut draft = Draft::default();
    draft.has_values = true;
    for (index, wave) in waves.iter().enumerate() {
        add(&mut draft, index, wave, &waves[0])
            .map_err(|error| error.in_file(&wave.report.source))?;
    }
    draft.remarks.note(format!(
        "Each of the {} files is one wave of measurement; n and x are their sums.",
        waves.len()
    ));
    for Input { data, report } in waves {
        draft
            .remarks
            .note(format!("{}: {}.", report.source, report.headline()));
        for warning in &report.warnings {
            draft.remarks.warn(format!("{}: {warning}", report.source));
        }
        if data.node_count() < draft.nodes.count() {
            draft.remarks.warn(format!(
                "{} lacks {} of other waves, whose pairs count there as measured and absent. If they were not observed, list them with n = 0.",
                report.source,
                counted(draft.nodes.count() - data.node_count(), "node")
            ));
        }
    }
    Ok(draft)
}

fn add(draft: &mut Draft, index: usize, wave: &Input, first: &Input) -> Result<()> {
    let data = &wave.data;
    if data.unlisted.is_probability() {
        return Err(ReadError::new(
            "a wave cannot hold probabilities; use --pairs-only to count its rows as sightings",
        ));
    }
    if data.kinds.is_some() != first.data.kinds.is_some() {
        return Err(ReadError::new(
            "one wave is two-mode and another is not; use --one-mode or --two-mode",
        ));
    }
    draft.enter_wave(&index.to_string(), 0)?;
    draft.unlisted_by_wave[index] = data.unlisted.trials();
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
    for &(pair, evidence) in &data.listed {
        draft.push(
            [ids[pair.source as usize], ids[pair.target as usize]],
            evidence,
            way,
            0,
        )?;
    }
    Ok(())
}
