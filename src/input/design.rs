//! Who was asked where no observers say so, the cap on names, and the forbidden pairs.

use super::draft::{Draft, Row, Way};
use super::error::{ReadError, Result};
use super::options::{Coverage, ReadOptions, Respondents};
use super::report::{Remarks, some_of};
use super::values::plain;
use crate::data::{Cap, Measurements, NodeFinder, NodeId, Pair};
use crate::text::{counted, quoted};

/// Names of a first column whose nodes were asked or tested themselves.
const ASKED: &str = "ego respondent nominator rater informant participant interviewee bait";
/// With this share of the nodes never a source, they may not have answered.
const MANY_SILENT: f64 = 0.1;

/// Whether only some nodes' pairs were measured, by the options.
pub fn limits_nodes(options: &ReadOptions) -> bool {
    matches!(options.respondents, Some(Respondents::File(_)))
        || (options.respondents.is_none() && options.coverage == Some(Coverage::Sources))
}

fn sources(draft: &Draft) -> Vec<bool> {
    let mut is_source = vec![false; draft.nodes.count()];
    for row in draft.rows.iter().filter(|row| row.evidence.is_positive()) {
        is_source[row.pair.source as usize] = true;
    }
    is_source
}

/// For each node, whether it was asked. Rows on pairs that nobody was asked about are dropped, or refused if they
/// are sightings.
pub fn settle_asked(
    draft: &mut Draft,
    respondents: &[NodeId],
    directed: bool,
) -> Result<Vec<bool>> {
    if draft.rows[0].evidence.is_probability() {
        return Err(ReadError::new(
            "--respondents cannot apply to probabilities; add --pairs-only to take each row as a sighting",
        ));
    }
    let mut asked = sources(draft);
    if !respondents.is_empty() {
        asked.fill(false);
        respondents
            .iter()
            .for_each(|&node| asked[node as usize] = true);
    }
    let is_reached = |row: &Row| {
        let runs_back = !directed || row.way == Way::Mirrored;
        asked[row.pair.source as usize] || (runs_back && asked[row.pair.target as usize])
    };
    if let Some(row) =
        (draft.rows.iter()).find(|row| row.evidence.is_positive() && !is_reached(row))
    {
        let (fault, other_way) = match directed {
            true => (
                "the first is not among the respondents",
                ", or use --undirected if either end could name the tie",
            ),
            false => ("neither is among the respondents", ""),
        };
        let message = format!(
            "{} have a tie, but {fault}; correct the list of respondents{other_way}",
            draft.describe(row.pair)
        );
        return Err(ReadError::at(row.line as usize, message));
    }
    draft.rows.retain(is_reached);
    draft.remarks.note(format!(
        "{} of the {} were asked, and only the pairs {} were measured.",
        asked.iter().filter(|&&own| own).count(),
        counted(asked.len(), "node"),
        if directed {
            "that start at them"
        } else {
            "with one of them at an end"
        }
    ));
    Ok(asked)
}

/// For a list that says nothing of who was asked.
pub fn ask_about_the_silent(draft: &mut Draft) {
    let column = plain(&draft.source_column);
    let silent = sources(draft)
        .into_iter()
        .filter(|is_source| !is_source)
        .count();
    let is_survey =
        ASKED.split(' ').any(|word| column.starts_with(word)) && draft.nodes.kinds.is_empty();
    if is_survey && silent as f64 > (MANY_SILENT * draft.nodes.count() as f64).max(1.0) {
        draft.remarks.doubt(format!(
            "{silent} of the {} are never in {}. Did they answer, or were they tested? They were taken to have no ties to give, as with --respondents all. If they were left out, use --coverage sources, or --respondents with a list.",
            counted(draft.nodes.count(), "node"),
            quoted(&draft.source_column)
        ));
    }
}

/// A name is given by the observer of its row, or else by the source.
pub fn cap(draft: &mut Draft, most: u32) -> Result<Cap> {
    let is_survey = draft.waves.is_survey();
    let namer = |row: &Row| {
        let observer = draft.waves.members.get(usize::from(row.wave));

        let node = observer
            .filter(|_| is_survey)
            .map_or(Some(row.pair.source), |own| own.node)?;
        Some((node, row.wave, row.pair.other_end(node)))
    };
    let mut names: Vec<_> = draft
        .rows
        .iter()
        .filter(|row| row.evidence.is_positive())
        .filter_map(namer)
        .collect();
    names.sort_unstable();
    names.dedup();
    let mut named = vec![0; draft.nodes.count()];
    for own in names.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let node = own[0].0 as usize;
        named[node] = named[node].max(own.len() as u32);
        if named[node] > most {
            return Err(ReadError::new(format!(
                "{} gave {} names, but --most-nominations is {most}; correct one of the two",
                quoted(&draft.nodes.names[node]),
                own.len()
            )));
        }
    }
    draft.remarks.note(format!(
        "{} gave all {most} names that were allowed, and so may have more ties.",
        counted(named.iter().filter(|&&names| names == most).count(), "node")
    ));
    Ok(Cap { most, named })
}

/// Takes the pairs of `list` out of the possible ones, and says what became of them.
pub fn forbid(
    data: &mut Measurements,
    list: &Draft,
    file: &str,
    remarks: &mut Remarks,
) -> Result<()> {
    let finder = NodeFinder::new(data);
    let nodes: Vec<_> = list
        .nodes
        .names
        .iter()
        .map(|name| finder.find(name).ok())
        .collect();
    let both_ways = |row: &Row| {
        let [source, target] = [row.pair.source, row.pair.target].map(|end| nodes[end as usize]);
        let (source, target) = (source?, target?);
        let runs_back = matches!(row.way, Way::Mirrored | Way::Edge);
        Some(
            [data.pair(source, target), data.pair(target, source)]
                .into_iter()
                .take(1 + usize::from(runs_back)),
        )
    };
    let rows = list.rows.iter().filter(|row| row.evidence.is_positive());
    let mut pairs: Vec<_> = rows
        .filter_map(both_ways)
        .flatten()
        .filter(|&pair| data.is_possible(pair))
        .collect();
    pairs.sort_unstable();
    pairs.dedup();
    let unknown: Vec<_> = (list.nodes.names.iter().zip(&nodes))
        .filter(|own| own.1.is_none())
        .map(|own| own.0)
        .collect();
    if pairs.is_empty() {
        let message = format!(
            "no pair of the file could be an edge of this network, and it names {}; use the names of the data",
            some_of(&list.nodes.names)
        );
        return Err(ReadError::new(message).in_file(file));
    }
    if !unknown.is_empty() {
        remarks.warn(format!(
            "The forbidden pairs name {} that the network lacks: {}.",
            counted(unknown.len(), "node"),
            some_of(&unknown)
        ));
    }
    let (seen, forbidden): (Vec<Pair>, _) = pairs
        .into_iter()
        .partition(|&pair| data.evidence(pair).is_positive());
    if let Some(&first) = seen.first() {
        remarks.warn(format!(
            "The data have a sighting of {}, such as {}. Those stay possible.",
            counted(seen.len(), "forbidden pair"),
            data.describe(first)
        ));
    }
    remarks.note(format!(
        "Took {} out of the possible ones.",
        counted(forbidden.len(), "forbidden pair")
    ));
    data.forbid(forbidden).map_err(ReadError::new)
}
