//! Turns any reader's draft into checked measurements, and says what that changed.

use super::counts::{are_made_up_trials, join_waves};
use super::draft::{Draft, Row, UNMEASURED, Way};
use super::error::{ReadError, Result};
use super::merge::merge;
use super::node_list::{add_respondents, with_list};
use super::options::{ReadOptions, Respondents};
use super::report::{Remarks, some_of};
use super::{coverage, damaged_names, design, efforts};
use crate::data::limits::MAX_ATTRIBUTES;
use crate::data::{Evidence, Measurements, Pair};
use crate::text::{counted, quoted};

pub fn assemble(
    mut draft: Draft,
    forbidden: Option<(String, Draft)>,
    options: &ReadOptions,
) -> Result<(Measurements, Remarks)> {
    draft.nodes.join_sides(&mut draft.remarks);
    damaged_names::warn(&mut draft);
    drop_loops(&mut draft);
    check_not_empty(&draft)?;
    let respondents = match &options.respondents {
        Some(Respondents::File(path)) => with_list(path, &mut draft, options, add_respondents)?,
        _ => Vec::new(),
    };
    settle_kinds(&mut draft, options)?;
    settle_labels(&mut draft, options)?;
    let directed =
        (options.directed).unwrap_or_else(|| draft.rows.iter().any(|row| row.way == Way::Arc));
    let mut design = coverage::settle(&mut draft, &respondents, directed, options)?;
    design.cap = (options
        .most_nominations
        .map(|most| design::cap(&mut draft, most)))
    .transpose()?;
    join_waves(&mut draft, &mut design, options);
    settle_direction(&mut draft, directed);
    let (listed, observers, counts) = merge(&mut draft, directed, options)?;
    let (unlisted, doubt) = unlisted_evidence(&mut draft, &listed, options);

    let Draft {
        nodes, mut remarks, ..
    } = draft;
    let kinds = Some(nodes.kinds).filter(|kinds| !kinds.is_empty());
    let mut data = Measurements {
        kinds,
        // Waves that share their baits are pooled.
        observers: observers.filter(|_| design.asked.is_empty()),
        design,
        counts,
        node_table: nodes.details.into_table(&nodes.names),
        ..Measurements::new(nodes.names, directed, listed, unlisted)
    };
    data.check().map_err(ReadError::new)?;
    if let Some((file, list)) = forbidden {
        design::forbid(&mut data, &list, &file, &mut remarks)?;
    }
    efforts::join(&mut data, options, &mut remarks)?;
    let attributes = Vec::from_iter(data.node_table.attributes.iter().map(|own| &own.name));
    if !attributes.is_empty() {
        remarks.note(format!(
            "The nodes have the attributes {}.",
            some_of(&attributes)
        ));
    }
    describe_unlisted(&data, doubt, &mut remarks);
    describe_pairs(&data, options, &mut remarks);
    Ok((data, remarks))
}

fn drop_loops(draft: &mut Draft) {
    let is_loop = |row: &Row| row.pair.source == row.pair.target;
    let mut own: Vec<_> = draft.rows.extract_if(.., |row| is_loop(row)).collect();
    let loops = own.iter().filter(|row| row.evidence.is_positive()).count();
    own.retain(|row| !row.evidence.is_positive() && row.effort > 0.0 && row.effort < 1e30);
    draft.empty_watches = own;
    if loops > 0 {
        draft.remarks.warn(format!(
            "Left out {} from a node to itself, since the model has none. The nodes stay.",
            counted(loops, "loop")
        ));
    }
}

fn check_not_empty(draft: &Draft) -> Result<()> {
    let fault = match draft.nodes.count() {
        0 => "there are no nodes and no edges; check that the export finished".into(),
        1 => format!(
            "there is only one node, {}; a network needs at least two",
            some_of(&draft.nodes.names)
        ),
        _ if draft.rows.iter().any(|row| row.evidence.is_positive()) => return Ok(()),
        nodes => format!(
            "there are {nodes} nodes but no edges; at least one pair of different nodes must have been seen. A weight of 0 or NA is no sighting, unless you give --pairs-only"
        ),
    };
    Err(ReadError::new(fault))
}

fn settle_kinds(draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    match options.two_mode {
        Some(false) => draft.nodes.kinds.clear(),
        Some(true) if draft.nodes.kinds.is_empty() => draft.nodes.kinds = kinds_by_end(draft),
        _ => {}
    }
    let kinds = &draft.nodes.kinds;
    if kinds.is_empty() {
        if options.two_mode.is_none() && has_two_kinds(draft) {
            draft.remarks.warn("No node is both a source and a target. If they are two kinds of node, such as plants and pollinators, use --two-mode, so that pairs within a kind are never proposed.");
        }
        return Ok(());
    }
    if let Some(row) = draft.edge_within(kinds) {
        let message = format!(
            "{} are of one kind, but a two-mode network has edges only between kinds; remove the edge or use --one-mode",
            draft.describe(row.pair)
        );
        return Err(ReadError::at(row.line as usize, message));
    }
    draft
        .rows
        .retain(|row| kinds[row.pair.source as usize] != kinds[row.pair.target as usize]);
    let right = kinds.iter().filter(|&&is_right| is_right).count();
    let message = format!(
        "The network is two-mode (bipartite), with {} left and {right} right nodes. Pairs within a kind are impossible; --one-mode allows them.",
        kinds.len() - right
    );
    match options.two_mode {
        Some(_) => draft.remarks.note(message),
        None => draft.remarks.warn(message),
    }
    put_left_first(draft);
    Ok(())
}

fn settle_labels(draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    if draft.nodes.details.has_too_many {
        draft.remarks.warn(format!(
            "Only the first {MAX_ATTRIBUTES} attributes of the nodes were kept."
        ));
    }
    let Some(name) = (options.label_column.as_ref()).filter(|own| !draft.nodes.show_labels(own))
    else {
        return Ok(());
    };
    let known = Vec::from_iter(draft.nodes.details.columns.iter().map(|own| &own.0));
    let remedy = match known.len() {
        0 => "give a node list that has it with --nodes".into(),
        _ => format!("they have {}", some_of(&known)),
    };
    let name = quoted(name);
    Err(ReadError::new(format!(
        "--label-column {name} matches no attribute of the nodes; {remedy}"
    )))
}

/// Whether no source is a target, among enough rows that this is hardly chance.
fn has_two_kinds(draft: &Draft) -> bool {
    let kinds = kinds_by_end(draft);
    let targets = kinds.iter().filter(|&&is_target| is_target).count();
    let is_listed = |row: &Row| !kinds[row.pair.source as usize] && row.way != Way::Mirrored;
    draft.rows.len() >= 3 && targets > 1 && draft.rows.iter().all(is_listed)
}

fn kinds_by_end(draft: &Draft) -> Vec<bool> {
    let mut kinds = vec![false; draft.nodes.count()];
    for row in &draft.rows {
        kinds[row.pair.target as usize] = true;
    }
    kinds
}

/// Result files then have one kind in each column, and read back with `--two-mode`.
fn put_left_first(draft: &mut Draft) {
    let nodes = &mut draft.nodes;
    let mut order: Vec<usize> = (0..nodes.count()).collect();
    order.sort_by_key(|&node| nodes.kinds[node]);
    let mut new_id = vec![0; order.len()];
    (0..).zip(&order).for_each(|(id, &node)| new_id[node] = id);
    reorder(&mut nodes.names, &order);
    nodes.kinds.sort_unstable();
    (nodes.details.lists()).for_each(|list| reorder(list, &order));
    for member in &mut draft.waves.members {
        member.node = member.node.map(|node| new_id[node as usize]);
    }
    for Row { pair, .. } in draft.rows.iter_mut().chain(&mut draft.empty_watches) {
        (pair.source, pair.target) = (new_id[pair.source as usize], new_id[pair.target as usize]);
    }
}

/// `order` has the old number of each node.
fn reorder(list: &mut Vec<String>, order: &[usize]) {
    list.resize(order.len(), String::new());
    *list = Vec::from_iter(order.iter().map(|&node| std::mem::take(&mut list[node])));
}

fn settle_direction(draft: &mut Draft, directed: bool) {
    let count = |way| draft.rows.iter().filter(|row| row.way == way).count();
    let (arcs, edges) = (count(Way::Arc), count(Way::Edge));

    match (directed, arcs, edges) {
        (false, 1.., _) => draft.remarks.note("The file is directed; --undirected dropped the directions."),
        (true, 0, 1..) => draft.remarks.note("The file is undirected; --directed made each edge run from source to target."),
        (true, 1.., 1..) => draft.remarks.warn(format!(
            "The file mixes {} with {}, which count in both directions. --undirected drops all directions.",
            counted(arcs, "arc"),
            counted(edges, "undirected edge")
        )),
        _ => {}
    }
    if directed {
        let reversed: Vec<Row> = (draft.rows.iter())
            .filter(|row| row.way == Way::Mirrored || (row.way == Way::Edge && arcs > 0))
            .map(|row| Row {
                pair: row.pair.reversed(),
                ..*row
            })
            .collect();
        draft.rows.extend(reversed);
    }
}

/// The evidence on unlisted pairs and, if it is a guess, what the user should know.
fn unlisted_evidence(
    draft: &mut Draft,
    listed: &[(Pair, Evidence)],
    options: &ReadOptions,
) -> (Evidence, Option<&'static str>) {
    if listed[0].1.is_probability() {
        if options.n_default.is_some() {
            draft
                .remarks
                .warn("--n-default has no effect, since the file has probabilities.");
        }
        return match options.q_default {
            Some(q) => (Evidence::Probability(q.abs()), None),
            None => (
                Evidence::Probability(0.0),
                Some(
                    "so they can never be edges. If the file was cut off at a score, set --q-default",
                ),
            ),
        };
    }
    if options.q_default.is_some() {
        draft.remarks.warn("--q-default has no effect, since the file has no probabilities. --q-column names them.");
    }
    let trials = || listed.iter().map(|(_, evidence)| evidence.trials());
    let largest = trials().max().unwrap_or(1);
    let (n, doubt) = match options.n_default.or(draft.unlisted.map(Evidence::trials)) {
        Some(n) => (n, None),
        None if !draft.has_values && !options.count_repeats && draft.waves.is_empty() => (1, None),
        None if trials().all(|n| n == largest || n == 0) => (largest, None),
        None => (
            largest,
            Some(
                "the largest n in the file, as listed pairs differ in n. --n-default sets it; 0 means not measured",
            ),
        ),
    };
    if n > 1 && largest == 1 && !draft.has_values {
        draft.remarks.warn(format!(
            "Listed pairs have n = 1, although --n-default is {n}. --count-repeats or --x-column gives them that n too."
        ));
    }
    (Evidence::Trials { n, x: 0 }, doubt)
}

fn describe_unlisted(data: &Measurements, doubt: Option<&str>, remarks: &mut Remarks) {
    let evidence = data.unlisted;
    let pairs = counted(data.unlisted_pairs(), "unlisted pair");
    match doubt {
        _ if data.unlisted_pairs() == 0 => remarks.note("Every possible pair is listed."),
        _ if data.survey().is_some() && !data.design.is_by_sources => remarks.note(format!(
            "The {pairs} got x = 0, and n is the number of their ends that were asked."
        )),
        None if data.has_respondents() => remarks.note(format!(
            "The {pairs} got x = 0, and n = 0 where nobody was asked about them."
        )),
        Some(doubt) => remarks.warn(format!("The {pairs} got {evidence}, {doubt}.")),
        None if data.unlisted.is_probability() => {
            remarks.note(format!("The {pairs} got {evidence} (--q-default)."))
        }
        None => remarks.note(format!("The {pairs} got {evidence} (--n-default).")),
    }
}

fn describe_pairs(data: &Measurements, options: &ReadOptions, remarks: &mut Remarks) {
    let all = || data.listed.iter().map(|own| own.1);
    let seen = all().filter(|own| own.is_positive()).count();
    let unmeasured = all().filter(|&own| own == UNMEASURED).count();
    if seen < data.listed.len() && !data.unlisted.is_probability() {
        remarks.note(format!(
            "Listed pairs: {seen} seen, {} measured but never seen, {unmeasured} not measured.",
            data.listed.len() - seen - unmeasured
        ));
    }
    if data.observers.is_none() && are_made_up_trials(&data.listed) {
        let column = options.columns.x.as_deref().unwrap_or("x");
        remarks.warn(format!(
            "n seems to follow from x, and not to be a number of trials. If x is a count with no upper limit, read it with --count-column {column} alone."
        ));
    }
    if unmeasured > 0 {
        remarks.warn(format!(
            "Results for {} that went unmeasured (n = 0 or NA) are predictions only.",
            counted(unmeasured, "pair")
        ));
    }
    let mut has_pair = vec![false; data.node_count()];
    for (pair, _) in data.listed.iter().filter(|own| own.1.is_positive()) {
        has_pair[pair.source as usize] = true;
        has_pair[pair.target as usize] = true;
    }
    let alone: Vec<_> = (data.names.iter().zip(has_pair))
        .filter_map(|(name, has_pair)| (!has_pair).then_some(name))
        .collect();
    if !alone.is_empty() {
        remarks.note(format!(
            "Kept {} with no pair: {}.",
            counted(alone.len(), "node"),
            some_of(&alone)
        ));
    }
    let is_returned =
        |&(pair, evidence): &(Pair, Evidence)| data.evidence(pair.reversed()) == evidence;
    let first = data.observed().next().filter(|_| data.directed);
    if let Some(pair) = first.filter(|_| data.listed.iter().all(is_returned)) {
        remarks.warn(format!(
            "The network was read as directed, but every arc has its reverse, as {} has. Each then gives the other away, so that the self-test looks too good. If they are one edge, use --undirected.",
            data.describe(pair)
        ));
    }
}
