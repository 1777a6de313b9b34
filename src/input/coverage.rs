//! Settles which pairs each observer measured beside its rows.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Row, Way};
use super::error::{ReadError, Result};
use super::options::{Coverage, ReadOptions, Respondents};
use super::question::{Answer, Choice};
use super::values::plain;
use crate::data::{Evidence, NodeId, Observer};
use crate::text::{counted, quoted};

/// With this share of rows made by one of their ends, the others are probably slips.
const NEARLY_A_SURVEY: f64 = 0.7;

/// `asked` has the nodes of a file of respondents.
pub fn settle(draft: &mut Draft, asked: &[NodeId], options: &ReadOptions) -> Result<()> {
    let chosen = options
        .coverage
        .or(options.respondents.as_ref().map(|_| Coverage::Ends));
    let Some(origin) = draft.waves.origin.take() else {
        return settle_without_observers(draft, chosen, options);
    };
    if draft.waves.is_empty() {
        return Err(ReadError::new(
            "--wave-column and --observer-column cannot apply, since the file has one relation; give each wave a file of its own, and name the others with --wave",
        ));
    }
    let by_id = draft.nodes.by_id();
    let find = |person: &String| {
        ["", "left:"]
            .iter()
            .find_map(|side| by_id.get(format!("{side}{person}").as_str()).copied())
            .or_else(|| draft.nodes.find(person))
    };
    let own: Vec<_> = draft.waves.persons.iter().map(find).collect();
    let is_stray = |row: &&Row| {
        !own[usize::from(row.wave)]
            .is_some_and(|node| node == row.pair.source || node == row.pair.target)
    };
    let strays = draft.rows.iter().filter(is_stray).count();
    let stray = draft
        .rows
        .iter()
        .filter(is_stray)
        .min_by_key(|row| row.line)
        .copied();
    let is_misspelt = |row: &Row| {
        let person = plain(&draft.waves.persons[usize::from(row.wave)]);
        [row.pair.source, row.pair.target]
            .iter()
            .any(|&end| plain(&draft.nodes.names[end as usize]) == person)
    };
    let slips = draft
        .rows
        .iter()
        .filter(is_stray)
        .filter(|row| !is_misspelt(row))
        .count();
    // Waves may be numbered as the nodes are.
    let is_wave = ["wave", "replicate"].contains(&&*plain(&origin.columns));
    let has_persons =
        options.columns.observer.is_some() || (options.columns.wave.is_none() && !is_wave);
    let is_near =
        has_persons && (slips as f64) <= (1.0 - NEARLY_A_SURVEY) * draft.rows.len() as f64;
    if let Some(row) = stray.filter(|_| is_near && chosen.is_none() && options.n_default.is_none())
    {
        let doubt = format!(
            "the observer is an end of the pair in all but {}. On line {}, {} reports {}. If this is a survey, correct that",
            counted(strays, "row"),
            row.line,
            quoted(&draft.waves.persons[usize::from(row.wave)]),
            draft.describe(row.pair)
        );
        let answer = Answer::new(
            "if every observer could see every pair",
            [Choice::CoverageAll],
        );
        return Err(ReadError::asking(&doubt, vec![answer]));
    }
    let is_survey = strays == 0 && !own.contains(&None) && options.n_default.is_none();
    let rule = match (chosen.or(is_survey.then_some(Coverage::Ends)), stray) {
        (Some(Coverage::Ends), Some(row)) => return Err(out_of_reach(&row, draft)),
        (Some(Coverage::Ends), None) => {
            check_n_default("ends", None, options)?;
            if options.directed.is_none() && has_sense(&draft.rows, &own) {
                draft.remarks.warn("Observers report ties both from and to themselves, and some pairs in both orders, but the survey was read as undirected. If a row runs from its source to its target, as giving does, use --directed.");
            }
            return make_survey(draft, &own, asked, &origin.columns, options);
        }
        (Some(coverage), _) => {
            let (name, looks) = if coverage == Coverage::All {
                ("all", 1)
            } else {
                ("listed", 0)
            };
            draft.waves.set_looks(looks);
            let n = looks * draft.waves.members.len() as u32;
            check_n_default(name, Some(n), options)?;
            draft.unlisted = Some(Evidence::Trials { n, x: 0 });
            looks
        }
        (None, _) => draft.waves.members.first().map_or(1, |first| first.looks),
    };
    let message = format!(
        "{} gives {} of measurement: {}.",
        origin.columns,
        counted(draft.waves.members.len(), "wave"),
        match rule {
            0 => "a pair's n and x are the sums over its rows",
            _ => "each measured every pair, and x is the number that saw it",
        }
    );
    match origin.is_chosen || chosen.is_some() {
        true => draft.remarks.note(message),
        false => draft.remarks.warn(format!(
            "{message} --coverage changes that, and --pairs-only merges them instead."
        )),
    }
    Ok(())
}

/// Whether the order of the ends says more than who reported the row, or which name sorts first.
fn has_sense(rows: &[Row], own: &[Option<NodeId>]) -> bool {
    let pairs: FxHashSet<_> = rows
        .iter()
        .map(|row| (row.pair.source, row.pair.target))
        .collect();
    let reports = |end: fn(&Row) -> NodeId| {
        rows.iter()
            .any(|row| own[usize::from(row.wave)] == Some(end(row)))
    };
    rows.iter().all(|row| row.way == Way::Unstated)
        && reports(|row| row.pair.source)
        && reports(|row| row.pair.target)
        && pairs
            .iter()
            .any(|&(source, target)| pairs.contains(&(target, source)))
}

/// Files that are waves come here too, each with its coverage settled.
fn settle_without_observers(
    draft: &mut Draft,
    chosen: Option<Coverage>,
    options: &ReadOptions,
) -> Result<()> {
    let has_counts = !draft.rows[0].evidence.is_probability();
    match chosen {
        _ if !draft.waves.is_empty() => Ok(()),
        Some(Coverage::Ends) => Err(ReadError::new(
            "a survey needs to say who reported each row; name that column with --observer-column",
        )),
        Some(_) if !has_counts => Err(ReadError::new(
            "--coverage is for counts, and the file has probabilities; --q-default sets the unlisted pairs",
        )),
        Some(Coverage::Listed) => {
            draft.unlisted = Some(Evidence::Trials { n: 0, x: 0 });
            check_n_default("listed", Some(0), options)
        }
        Some(Coverage::All) if options.n_default == Some(0) => {
            check_n_default("all", None, options)
        }
        _ => Ok(()),
    }
}

fn check_n_default(coverage: &str, implied: Option<u32>, options: &ReadOptions) -> Result<()> {
    match options.n_default {
        Some(n) if Some(n) != implied => Err(ReadError::new(format!(
            "--coverage {coverage} says how often the unlisted pairs were measured, and --n-default {n} says otherwise; leave one out"
        ))),
        _ => Ok(()),
    }
}

fn out_of_reach(row: &Row, draft: &Draft) -> ReadError {
    let observer = quoted(&draft.waves.persons[usize::from(row.wave)]);
    let message = format!(
        "the observer {observer} cannot have seen the pair {}, as it is neither end; correct the row, or use --coverage all or listed",
        draft.describe(row.pair)
    );
    ReadError::at(row.line as usize, message)
}

fn make_survey(
    draft: &mut Draft,
    own: &[Option<NodeId>],
    asked: &[NodeId],
    columns: &str,
    options: &ReadOptions,
) -> Result<()> {
    let Draft {
        waves,
        nodes,
        remarks,
        ..
    } = draft;
    let mut is_asked = vec![false; nodes.count()];
    for ((member, person), &node) in waves.members.iter_mut().zip(&waves.persons).zip(own) {
        let node = node.ok_or_else(|| {
            ReadError::new(format!(
                "the observer {} is not a node; correct it, or use --coverage all or listed",
                quoted(person)
            ))
        })?;
        member
            .name
            .replace_range(..person.len(), &nodes.names[node as usize]);
        (member.looks, member.node, is_asked[node as usize]) = (1, Some(node), true);
    }
    let everyone = if options.respondents == Some(Respondents::All) {
        nodes.count() as NodeId
    } else {
        0
    };
    for node in (0..everyone).chain(asked.iter().copied()) {
        if !std::mem::replace(&mut is_asked[node as usize], true) {
            let name = nodes.names[node as usize].clone();
            waves.add(
                Observer {
                    name,
                    looks: 1,
                    node: Some(node),
                },
                "",
                0,
            )?;
        }
    }
    remarks.note(format!(
        "A survey of {}, from {columns}: each measured the pairs that it is an end of (--coverage ends).",
        counted(waves.members.len(), "observer")
    ));
    let silent = is_asked.iter().filter(|&&is_asked| !is_asked).count();
    if silent > 0 && options.respondents.is_none() {
        remarks.warn(format!(
            "Those who reported nothing count as not asked ({}). If they were asked, use --respondents all, or --respondents with a list.",
            counted(silent, "node")
        ));
    }
    Ok(())
}
