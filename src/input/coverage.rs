//! Settles which pairs each observer measured beside its rows.

use rustc_hash::FxHashSet;

use super::design;
use super::draft::{Draft, Row, Way};
use super::error::{ReadError, Result};
use super::options::{Coverage, ReadOptions, Respondents};
use super::question::{Answer, Choice};
use super::values::plain;
use super::waves::Origin;
use crate::data::{Design, Evidence, NodeId, Observer};
use crate::text::{counted, quoted};

/// With this share of rows made by one of their ends, the others are probably slips.
const NEARLY_A_SURVEY: f64 = 0.7;

/// `respondents` has the names in a file of those.
pub fn settle(
    draft: &mut Draft,
    respondents: &[String],
    directed: bool,
    options: &ReadOptions,
) -> Result<Design> {
    let by_id = draft.nodes.by_id();
    let find = |person: &String| {
        ["", "left:"]
            .iter()
            .find_map(|side| by_id.get(format!("{side}{person}").as_str()).copied())
            .or_else(|| draft.nodes.find(person))
    };
    let own: Vec<_> = draft.waves.persons.iter().map(find).collect();
    let respondents: Vec<_> = respondents.iter().filter_map(find).collect();
    match draft.waves.origin.take() {
        Some(origin) => settle_observers(draft, &origin, &own, &respondents, directed, options)?,
        None => settle_without_observers(draft, options)?,
    }
    let is_survey = draft.waves.is_survey();
    let asked = (design::limits_nodes(options) && !is_survey)
        .then(|| design::settle_asked(draft, &respondents, directed));
    if !is_survey
        && options.respondents.is_none()
        && options.coverage.is_none()
        && options.n_default.is_none()
    {
        design::ask_about_the_silent(draft);
    }
    draft.waves.are_by_sources &= directed;
    let names_own_ties = asked.is_some() || options.most_nominations.is_some();
    Ok(Design {
        is_by_sources: if is_survey {
            draft.waves.are_by_sources
        } else {
            directed && names_own_ties
        },
        asked: asked.transpose()?.unwrap_or_default(),
        ..Design::default()
    })
}

/// For each observer, whether it is no node and reports on ties that share none. A misspelt name would not.
fn outsiders(draft: &Draft, own: &[Option<NodeId>]) -> Vec<bool> {
    let mut shared = vec![None::<Vec<NodeId>>; own.len()];
    for row in draft
        .rows
        .iter()
        .filter(|row| own[usize::from(row.wave)].is_none())
    {
        let ends = [row.pair.source, row.pair.target];
        (shared[usize::from(row.wave)].get_or_insert_with(|| ends.into()))
            .retain(|node| ends.contains(node));
    }
    shared
        .iter()
        .map(|nodes| nodes.as_ref().is_some_and(Vec::is_empty))
        .collect()
}

/// `own` has the node of each observer that is one.
fn settle_observers(
    draft: &mut Draft,
    origin: &Origin,
    own: &[Option<NodeId>],
    asked: &[NodeId],
    directed: bool,
    options: &ReadOptions,
) -> Result<()> {
    if draft.waves.is_empty() {
        return Err(ReadError::new(
            "--wave-column and --observer-column cannot apply, since the file has one relation; give each wave a file of its own, and name the others with --wave",
        ));
    }
    // Waves may be numbered as the nodes are.
    let is_wave = ["wave", "replicate"].contains(&&*plain(&origin.columns));
    let has_persons = (options.columns.observer.is_some()
        || (options.columns.wave.is_none() && !is_wave))
        && own.iter().any(Option::is_some);
    let outsiders = outsiders(draft, own);
    let of_nodes = || {
        draft
            .rows
            .iter()
            .filter(|row| !(has_persons && outsiders[usize::from(row.wave)]))
    };
    let is_source = |row: &&Row| own[usize::from(row.wave)] == Some(row.pair.source);
    let by_sources = directed && of_nodes().all(|row| is_source(&row));
    let survey = if by_sources {
        Coverage::Sources
    } else {
        Coverage::Ends
    };
    // Screens and days are no respondents, so those then limit what all of them measured.
    let chosen = match options.coverage {
        Some(Coverage::Sources) if !has_persons => None,
        None if has_persons => options.respondents.as_ref().map(|_| survey),
        chosen => chosen,
    };
    let is_stray = |row: &&Row| {
        let is_target = own[usize::from(row.wave)] == Some(row.pair.target);
        !is_source(row) && !(is_target && !(directed && chosen == Some(Coverage::Sources)))
    };
    let strays = of_nodes().filter(is_stray).count();
    let stray = of_nodes()
        .filter(is_stray)
        .min_by_key(|row| row.line)
        .copied();
    let is_misspelt = |row: &Row| {
        let person = plain(&draft.waves.persons[usize::from(row.wave)]);
        [row.pair.source, row.pair.target]
            .iter()
            .any(|&end| plain(&draft.nodes.names[end as usize]) == person)
    };
    let slips = of_nodes()
        .filter(is_stray)
        .filter(|row| !is_misspelt(row))
        .count();
    let is_near =
        has_persons && (slips as f64) <= (1.0 - NEARLY_A_SURVEY) * of_nodes().count() as f64;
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
    let is_known = |(node, &is_outsider): (&Option<NodeId>, &bool)| {
        node.is_some() || (is_outsider && has_persons)
    };
    let is_survey =
        strays == 0 && own.iter().zip(&outsiders).all(is_known) && options.n_default.is_none();
    let rule = match (chosen.or(is_survey.then_some(survey)), stray) {
        (Some(Coverage::Ends | Coverage::Sources), Some(row)) => {
            return Err(out_of_reach(&row, own, draft));
        }
        (Some(coverage @ (Coverage::Ends | Coverage::Sources)), None) => {
            draft.waves.are_by_sources = directed && coverage == Coverage::Sources;
            check_n_default(
                if draft.waves.are_by_sources {
                    "sources"
                } else {
                    "ends"
                },
                None,
                options,
            )?;
            if options.directed.is_none() && has_sense(&draft.rows, own) {
                draft.remarks.warn("Observers report ties both from and to themselves, and some pairs in both orders, but the survey was read as undirected. If a row runs from its source to its target, as giving does, use --directed.");
            }
            return make_survey(draft, own, &outsiders, asked, &origin.columns, options);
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
        _ if draft.counting.is_some() => {}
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
fn settle_without_observers(draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let has_counts = !draft.rows[0].evidence.is_probability();
    match options.coverage {
        _ if draft.waves.is_survey() && options.respondents.is_some() => Err(ReadError::new(
            "--respondents cannot tell who was asked in which --wave; in each file, give a silent respondent a row with itself at both ends",
        )),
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

fn out_of_reach(row: &Row, own: &[Option<NodeId>], draft: &Draft) -> ReadError {
    let observer = quoted(&draft.waves.persons[usize::from(row.wave)]);
    let (reason, others) = match own[usize::from(row.wave)] == Some(row.pair.target) {
        true => ("not its source", "ends"),
        false => ("neither end", "all or listed"),
    };
    let message = format!(
        "the observer {observer} cannot have seen the pair {}, as it is {reason}; correct the row, or use --coverage {others}",
        draft.describe(row.pair)
    );
    ReadError::at(row.line as usize, message)
}

fn make_survey(
    draft: &mut Draft,
    own: &[Option<NodeId>],
    outsiders: &[bool],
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
    for (at, (member, person)) in waves.members.iter_mut().zip(&waves.persons).enumerate() {
        if outsiders[at] {
            member.looks = 1;
            remarks.warn(format!(
                "The observer {} is not a node, so it counts as having measured every pair.",
                quoted(person)
            ));
            continue;
        }
        let node = own[at].ok_or_else(|| {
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
        "A survey of {}, from {columns}: each measured the pairs {}.",
        counted(waves.members.len(), "observer"),
        match waves.are_by_sources {
            true => "that start at it (--coverage sources)",
            false => "that it is an end of (--coverage ends)",
        }
    ));
    let silent = is_asked.iter().filter(|&&is_asked| !is_asked).count();
    if silent > 0 && options.respondents.is_none() {
        remarks.doubt(format!( "Those who reported nothing count as not asked ({}). Did they answer? Then use --respondents all, or --respondents with a list.",
            counted(silent, "node")
        ));
    }
    Ok(())
}
