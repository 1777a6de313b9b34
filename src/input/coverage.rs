//! Settles which pairs each observer measured beside its rows.

use rustc_hash::FxHashSet;

use super::design;
use super::draft::{Draft, Row, Way};
use super::error::{ReadError, Result};
use super::options::{Coverage, ReadOptions, Respondents};
use super::question::{Answer, Choice};
use super::role::Role;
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
    let strays = Vec::from_iter(of_nodes().filter(is_stray).copied());
    let stray = strays.iter().min_by_key(|row| row.line);
    let is_misspelt = |row: &Row| {
        let person = plain(&draft.waves.persons[usize::from(row.wave)]);
        [row.pair.source, row.pair.target]
            .iter()
            .any(|&end| plain(&draft.nodes.names[end as usize]) == person)
    };
    let slips = strays.iter().filter(|row| !is_misspelt(row)).count();
    let is_near =
        has_persons && (slips as f64) <= (1.0 - NEARLY_A_SURVEY) * of_nodes().count() as f64;
    let is_meant = match chosen {
        Some(coverage) => matches!(coverage, Coverage::Ends | Coverage::Sources),
        None => is_near && options.n_default.is_none(),
    };
    if let Some(row) = stray.filter(|_| is_meant) {
        return Err(out_of_reach(row, own, draft));
    }
    let is_known = |(node, &is_outsider): (&Option<NodeId>, &bool)| {
        node.is_some() || (is_outsider && has_persons)
    };
    let is_survey =
        stray.is_none() && own.iter().zip(&outsiders).all(is_known) && options.n_default.is_none();
    let rule = match chosen.or(is_survey.then_some(survey)) {
        Some(coverage @ (Coverage::Ends | Coverage::Sources)) => {
            draft.waves.are_by_sources = directed && coverage == Coverage::Sources;
            check_n_default(None, options)?;
            if options.directed.is_none() && has_sense(&draft.rows, own) {
                draft.remarks.warn("Observers report ties both from and to themselves, and some pairs in both orders, but the survey was read as undirected. If a row runs from its source to its target, as giving does, use --directed.");
            }
            return make_survey(draft, own, &outsiders, asked, &origin.columns, options);
        }
        Some(coverage) => {
            let looks = u32::from(coverage == Coverage::All);
            draft.waves.set_looks(looks);
            let n = looks * draft.waves.members.len() as u32;
            check_n_default(Some(n), options)?;
            draft.unlisted = Some(Evidence::Trials { n, x: 0 });
            looks
        }
        None => draft.waves.members.first().map_or(1, |first| first.looks),
    };
    if let Some(column) = origin
        .guess
        .clone()
        .filter(|_| chosen.is_none() && !is_wave && is_log(draft))
    {
        let doubt = format!(
            "{} has the same pair several times under one name, as a log has where people took turns",
            origin.columns
        );
        let answers = vec![
            Answer::new("if each row is one sighting", [Choice::CountRepeats]),
            Answer::new(
                "if each of them measured the whole network",
                [Choice::Column(Role::Observer, column)],
            ),
        ];
        return Err(ReadError::asking(&doubt, answers));
    }
    let message = format!(
        "{} gives {} of measurement: {}.",
        origin.columns,
        counted(draft.waves.members.len(), "wave"),
        match rule {
            0 => "a pair's n and x are the sums over its rows",
            _ => "each measured every pair, and x is the number that saw it",
        }
    );
    match origin.guess.is_none() || chosen.is_some() {
        _ if draft.counting.is_some() => {}
        true => draft.remarks.note(message),
        false => draft.remarks.warn(format!(
            "{message} --coverage changes that, and --pairs-only merges them instead."
        )),
    }
    Ok(())
}

/// Whether more than a tenth of the rows repeat a sighting within their own wave.
fn is_log(draft: &Draft) -> bool {
    let own: FxHashSet<_> = draft.rows.iter().map(|row| (row.pair, row.wave)).collect();
    !draft.has_values && draft.counting.is_none() && 10 * own.len() < 9 * draft.rows.len()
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
            check_n_default(Some(0), options)
        }
        Some(Coverage::All) if options.n_default == Some(0) => check_n_default(None, options),
        _ => Ok(()),
    }
}

fn check_n_default(implied: Option<u32>, options: &ReadOptions) -> Result<()> {
    match options.n_default {
        Some(n) if Some(n) != implied => Err(ReadError::new(format!(
            "--coverage says how often the unlisted pairs were measured, and --n-default {n} says otherwise; leave one out"
        ))),
        _ => Ok(()),
    }
}

fn out_of_reach(row: &Row, own: &[Option<NodeId>], draft: &Draft) -> ReadError {
    let observer = quoted(&draft.waves.persons[usize::from(row.wave)]);
    let reason = match own[usize::from(row.wave)] == Some(row.pair.target) {
        true => "not its source; correct the row, or use --coverage ends",
        false => "neither end; if this is a survey, correct the row",
    };
    let pair = draft.describe(row.pair);
    let doubt =
        format!("the observer {observer} cannot have seen the pair {pair}, as it is {reason}");
    let answer = Answer::new(
        "if every observer could see every pair",
        [Choice::CoverageAll],
    );
    ReadError::asking(&doubt, vec![answer]).on_line(row.line as usize)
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
