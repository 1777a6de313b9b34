//! What side evidence says, and how much it helps.

use itertools::{Itertools, chain};

use crate::data::{Measurements, Pair, PairColumn, PairTable};
use crate::forecast::{Batch, Results};
use crate::learning::{Clue, Origin, Piece};
use crate::number::{count, trimmed, whole_percent};
use crate::text::{counted, quoted};

/// A sentence names so many pieces at most.
const NAMED: usize = 4;
/// A factor whose logarithm is nearer to 0 than this is not named.
const FAINT: f64 = 0.1;

fn column(data: &Measurements, position: usize) -> (&PairTable, &PairColumn) {
    data.side
        .columns()
        .nth(position)
        .expect("a piece has its column")
}

pub fn piece_name(data: &Measurements, origin: Origin) -> &str {
    match origin {
        Origin::Attribute(position) => &data.node_table.attributes[position].name,
        Origin::Column(position) => &column(data, position).1.name,
    }
}

pub fn piece_kind(data: &Measurements, origin: Origin) -> &'static str {
    match origin {
        Origin::Attribute(_) => "attribute",
        Origin::Column(position) if column(data, position).0.is_similarity => "similarity",
        Origin::Column(_) => "feature",
    }
}

/// The hits of the self-test that it adds.
pub fn added_hits(piece: &Piece) -> Option<i64> {
    piece
        .hits
        .map(|[with, without]| with as i64 - without as i64)
}

/// Sentences on what each piece adds, on the echoes, and on new nodes. None without side evidence.
pub fn evidence(results: &Results) -> Vec<String> {
    let data = &results.known.target.data;
    let (echoes, others): (Vec<_>, Vec<_>) = results
        .evidence()
        .into_iter()
        .partition(|own| own.0.is_echo);
    let name = |piece: &Piece| quoted(piece_name(data, piece.origin));
    let listed = |names: Vec<String>| {
        let more = names.len().saturating_sub(NAMED);
        chain(
            names.into_iter().take(NAMED),
            (more > 0).then(|| format!("and {more} more")),
        )
        .join(", ")
    };
    let helping = others
        .iter()
        .filter_map(|own| Some((added_hits(&own.0).filter(|&hits| hits > 0)?, name(&own.0))));
    let helping: Vec<_> = helping
        .sorted_by_key(|own| -own.0)
        .map(|(hits, name)| format!("{name} adds {hits}"))
        .collect();
    let adds = others
        .first()
        .and_then(|own| own.0.hits)
        .map(|_| match helping.is_empty() {
            true => "No side evidence adds to those hits.".into(),
            false => format!("To those hits, {}.", listed(helping)),
        });
    let doubted: Vec<_> = others
        .iter()
        .filter(|own| own.1 < 0.5)
        .map(|own| name(&own.0))
        .collect();
    let doubted =
        (!doubted.is_empty()).then(|| format!("The tests speak against {}.", listed(doubted)));
    let echoes = echoes.first().map(|&(_, trust)| {
        let names = listed(echoes.iter().map(|own| name(&own.0)).collect());
        let weight = match trust {
            0.0 => "It does not count until tests bear it out".into(),
            _ => format!("By your tests, it counts for {}", whole_percent(trust)),
        };
        format!("The edges nearly reproduce {names}, so that may only echo them. {weight}.")
    });
    let new = results.test_of_new_nodes().map(|test| {
        format!(
            "Hiding {} whole, as if new, the best {} pairs found {} of their {} edges; the best-connected partners find {}.",
            counted(test.nodes, "node"),
            count(test.length),
            count(test.found),
            count(test.edges),
            count(test.by_degrees)
        )
    });
    chain!(adds, doubted, echoes, new).collect()
}

/// As in "distance ×3, sex ×0.5": the factors on a pair's odds, the strongest first. Absent for an observed pair.
pub fn factors_of_pair(results: &Results, pair: Pair) -> Option<String> {
    let factors = results
        .reasons(pair)
        .into_iter()
        .filter_map(|(clue, added)| match clue {
            Clue::Side(origin) if added.abs() > FAINT => {
                Some((piece_name(&results.known.target.data, origin), added))
            }
            _ => None,
        });
    let strongest = factors
        .sorted_by(|a, b| b.1.abs().total_cmp(&a.1.abs()))
        .take(NAMED);
    Some(
        strongest
            .map(|(name, added)| format!("{name} ×{}", trimmed(added.exp(), 2)))
            .join(", "),
    )
    .filter(|all| !all.is_empty())
}

/// As in "distance 12.5; season spring". Absent if no feature has a value for the pair.
pub fn features_of_pair(data: &Measurements, pair: Pair) -> Option<String> {
    let describe = |(table, column): (&PairTable, &PairColumn)| {
        let value = table.value(column, pair).filter(|_| !table.is_similarity)?;
        let class = column.classes.get(value as usize).cloned();
        Some(format!(
            "{} {}",
            column.name,
            class.unwrap_or_else(|| trimmed(value.into(), 3))
        ))
    };
    data.side
        .columns()
        .filter_map(describe)
        .reduce(|list, next| format!("{list}; {next}"))
}

/// Absent unless some candidates have a score of their own in the data.
pub fn own_rows(batch: &Batch, data: &Measurements) -> Option<String> {
    let is_own = |pair| data.position(pair).is_some() && data.evidence(pair).is_positive();
    let own = batch.rows[..batch.candidates]
        .iter()
        .filter(|row| is_own(row.0))
        .count();
    (own > 0).then(|| {
        format!(
            "{} of these {} are rows of your own file. Their score was read as a probability, and at 0.5 or less they count as not observed. If every row is a hit, read the file with --pairs-only.",
            count(own),
            count(batch.candidates)
        )
    })
}
