//! The rows of each table of results.

use std::io;

use rustc_hash::FxHashMap;

use super::file::Out;
use super::findings::Findings;
use super::sheet::{Cell, Csv, Sheet};
use crate::data::{Choice, Evidence, Measurements, NodeId, Pair, Test};
use crate::forecast::PairEstimate;
use crate::posterior::Quantity;

pub const OBSERVERS_HEADER: &str = "observer,reports,p,p_low,p_high,q,q_low,q_high";
pub const TESTS_HEADER: &str = "source,target,result,origin";
const PARTS: [&str; 5] = ["observed", "mean", "low", "high", "top10"];

pub type Table = fn(&mut dyn Sheet, &Findings) -> io::Result<()>;

pub fn write(table: Table, out: &mut Out, findings: &Findings) -> io::Result<()> {
    table(&mut Csv::new(out, findings.data()), findings)
}

pub fn header(sheet: &mut dyn Sheet, names: &str) -> io::Result<()> {
    sheet.header(&Vec::from_iter(names.split(',')))
}

/// Writes a row that begins with the pair's two nodes.
pub fn pair_row(
    sheet: &mut dyn Sheet,
    data: &Measurements,
    pair: Pair,
    rest: &[Cell],
) -> io::Result<()> {
    let ends = data.shown_ends(pair).map(|end| Cell::Node(Some(end)));
    sheet.row(&[&ends, rest].concat())
}

fn node_row(sheet: &mut dyn Sheet, node: usize, rest: &[Cell]) -> io::Result<()> {
    sheet.row(&[&[Cell::Node(Some(node as NodeId))], rest].concat())
}

pub fn evidence_header(data: &Measurements) -> &'static str {
    if data.unlisted.is_probability() {
        "q"
    } else {
        "n,x"
    }
}

pub fn evidence_cells(evidence: Evidence) -> Vec<Cell<'static>> {
    match evidence {
        Evidence::Trials { n, x } => vec![Cell::Count(n.into()), Cell::Count(x.into())],
        Evidence::Probability(q) => vec![Cell::Exact(q)],
    }
}

fn pairs<'a>(
    sheet: &mut dyn Sheet,
    findings: &Findings,
    rows: impl Iterator<Item = &'a PairEstimate>,
) -> io::Result<()> {
    let (results, evidence) = (findings.results, evidence_header(findings.data()));
    let has_rates = results.has_pair_rates();
    let rates = if has_rates { ",p_ij,q_ij" } else { "" };
    let data = findings.data();
    let [counts, per_effort] =
        (data.counts.as_ref()).map_or([""; 2], |_| [",count", ",rate,rate_low,rate_high"]);
    // Few pairs differ in these, and an interval is slow to work out.
    let mut intervals = FxHashMap::default();
    header(
        sheet,
        &format!(
            "source,target,{evidence},probability,error,score,verdict{rates},chance,near_twin{counts},positive_tests,negative_tests,learned_odds{per_effort}"
        ),
    )?;
    for row in rows {
        let mut cells = evidence_cells(data.shown_evidence(row.pair, row.evidence));
        cells.extend([
            Cell::Probability(row.probability),
            Cell::Number(row.error.into()),
            Cell::Number(row.score),
            Cell::Text(findings.verdict_name(row.pair)),
        ]);
        if has_rates {
            let rates = results
                .pair_rates(row)
                .map_or([f64::NAN; 2], |rates| [rates.p, rates.q]);
            cells.extend(rates.map(Cell::Number));
        }
        let twin = results.twin_in(row.pair).map(|(_, twin, _)| twin);
        cells.extend([Cell::Probability(row.chance()), Cell::Node(twin)]);
        cells.extend((findings.data().count(row.pair)).map(|count| Cell::Count(count.into())));
        let tests = results
            .known
            .target
            .tests
            .get(&row.pair)
            .copied()
            .unwrap_or_default();
        cells.extend([tests.positive, tests.negative].map(|count| Cell::Count(count.into())));
        cells.push(Cell::Number(row.order.into()));
        if let Some(own) = data.sightings(row.pair) {
            let rate = intervals
                .entry((own.count, own.out_of.to_bits()))
                .or_insert_with(|| data.rate(own));
            cells.extend(rate.map(Cell::Number));
        }
        pair_row(sheet, findings.data(), row.pair, &cells)?;
    }
    Ok(())
}

pub fn edges(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let ranking = &findings.results.ranking;
    pairs(sheet, findings, ranking.rows(&ranking.likeliest))
}

pub fn missing(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let ranking = &findings.results.ranking;
    pairs(sheet, findings, ranking.rows(&ranking.missing))
}

pub fn spurious(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let ranking = &findings.results.ranking;
    pairs(sheet, findings, ranking.rows(&ranking.spurious))
}

pub fn asked(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let rows = (findings.asked.iter()).filter_map(|&pair| findings.results.ranking.get(pair));
    pairs(sheet, findings, rows)
}

pub fn groups(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let groups = &findings.results.groups;
    let mut names = vec!["node,group,probability".to_owned()];
    names.extend((1..groups.levels.len()).map(|level| format!("level_{level}")));
    header(sheet, &names.join(","))?;
    for node in 0..findings.data().node_count() {
        let mut cells: Vec<_> = (groups.levels.iter())
            .map(|level| Cell::Count(level.group_of[node].into()))
            .collect();
        cells.insert(1, Cell::Number(groups.probability[node]));
        node_row(sheet, node, &cells)?;
    }
    Ok(())
}

pub fn degrees(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    header(sheet, "node,observed,reconstructed,mean,sd")?;
    for (node, degree) in findings.results.degrees.nodes.iter().enumerate() {
        let cells = [
            Cell::Count(degree.observed.into()),
            Cell::Count(findings.results.mended().degrees[node].into()),
            Cell::Number(degree.mean),
            Cell::Number(degree.sd),
        ];
        node_row(sheet, node, &cells)?;
    }
    Ok(())
}

pub fn degree_distribution(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let degrees = &findings.results.degrees;
    let columns = [
        &degrees.observed,
        &findings.results.mended().degree_counts,
        &degrees.posterior,
    ];
    header(sheet, "degree,observed,reconstructed,posterior")?;
    for degree in 0..columns.iter().map(|counts| counts.len()).max().unwrap_or(0) {
        let [observed, mended, posterior] =
            columns.map(|counts| counts.get(degree).copied().unwrap_or(0.0));
        sheet.row(&[
            Cell::Count(degree as u64),
            Cell::Count(observed as u64),
            Cell::Count(mended as u64),
            Cell::Number(posterior),
        ])?;
    }
    Ok(())
}

pub fn trace(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    use Quantity::{Edges, EffectiveGroups, LogPosterior};
    let mut columns = vec![
        LogPosterior,
        Edges,
        EffectiveGroups,
        Quantity::P,
        Quantity::Q,
    ];
    columns.extend(Quantity::parameters(findings.results.target.model.errors));
    let names: Vec<&str> = columns.iter().map(|column| column.name()).collect();
    header(sheet, &format!("chain,seconds,{}", names.join(",")))?;
    for (chain, trace) in (0..).zip(&findings.results.traces) {
        for row in &trace.rows {
            let mut cells = vec![Cell::Count(chain), Cell::Number(row.seconds)];
            cells.extend(
                columns
                    .iter()
                    .map(|&column| Cell::Number(row.value(column).unwrap_or(f64::NAN))),
            );
            sheet.row(&cells)?;
        }
    }
    Ok(())
}

pub fn verdicts(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    header(sheet, "source,target,verdict,note")?;
    for (&pair, mark) in findings
        .marks
        .iter()
        .filter(|(_, mark)| mark.has_status_or_note())
    {
        pair_row(
            sheet,
            findings.data(),
            pair,
            &[findings.verdict_name(pair), &mark.note].map(Cell::Text),
        )?;
    }
    Ok(())
}

pub fn tests(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let is_known = |test: &Test| test.choice == Some(Choice::Known);
    let has_roles = findings
        .marks
        .values()
        .flat_map(|mark| &mark.tests)
        .any(is_known);
    header(
        sheet,
        &[TESTS_HEADER, if has_roles { ",role" } else { "" }].concat(),
    )?;
    for (&pair, mark) in findings.marks {
        for test in &mark.tests {
            let cells = [
                test.result(),
                &test.origin,
                if is_known(test) { "known" } else { "" },
            ];
            pair_row(
                sheet,
                findings.data(),
                pair,
                &cells.map(Cell::Text)[..2 + usize::from(has_roles)],
            )?;
        }
    }
    Ok(())
}

pub fn observers(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let members = findings.data().observer_members();
    header(sheet, OBSERVERS_HEADER)?;
    for (position, own) in findings.results.reliabilities.ranked() {
        let mut cells = vec![
            Cell::Text(&members[position].name),
            Cell::Count(own.reports()),
        ];
        for rate in [own.0.p, own.0.q] {
            let [low, high] = rate.interval();
            cells.extend([rate.mean, low, high].map(Cell::Number));
        }
        sheet.row(&cells)?;
    }
    Ok(())
}

/// A column's name, and its value for each node.
pub type Given<'a> = (String, Box<dyn Fn(NodeId) -> Option<&'a str> + 'a>);

/// The ids, labels and attributes. A name that is among `taken` gets `_given` added.
pub fn given_columns<'a>(data: &'a Measurements, mut taken: Vec<String>) -> Vec<Given<'a>> {
    let (table, mut columns) = (&data.node_table, Vec::<Given>::new());
    for (name, list) in [("id", &table.ids), ("label", &table.labels)]
        .into_iter()
        .filter(|list| !list.1.is_empty())
    {
        let value =
            |node: NodeId| Some(list[node as usize].as_str()).filter(|value| !value.is_empty());
        columns.push((name.into(), Box::new(value)));
    }
    for attribute in &table.attributes {
        columns.push((
            attribute.name.clone(),
            Box::new(|node| attribute.value(node)),
        ));
    }
    for (name, _) in &mut columns {
        while taken.contains(name) {
            *name += "_given";
        }
        taken.push(name.clone());
    }
    columns
}

pub fn nodes(sheet: &mut dyn Sheet, findings: &Findings) -> io::Result<()> {
    let (data, standings) = (findings.data(), findings.results.centralities.standings());
    let measured = (standings.iter())
        .flat_map(|each| PARTS.map(|part| format!("{}_{part}", each.measure.name())));
    let (strengths, endings) = (data.strengths(), ["mean", "low", "high"]);
    let own: Vec<_> = ["node".into(), "group".into()]
        .into_iter()
        .chain(measured)
        .chain(["", "_low", "_high"].map(|ending| format!("completeness{ending}")))
        .chain(
            strengths
                .first()
                .into_iter()
                .flat_map(|_| endings.map(|ending| format!("strength_{ending}"))),
        )
        .collect();
    let given = given_columns(data, own.clone());
    let mut names: Vec<_> = own.iter().map(String::as_str).collect();
    names.splice(1..1, given.iter().map(|(name, _)| name.as_str()));
    sheet.header(&names)?;
    for node in 0..data.node_count() {
        let mut cells: Vec<_> = (given.iter())
            .map(|(_, value)| Cell::Given(value(node as NodeId).unwrap_or("")))
            .collect();
        cells.push(Cell::Count(
            findings.results.groups.levels[0].group_of[node].into(),
        ));
        for each in standings {
            let own = each.nodes[node];
            cells.extend([own.observed, own.mean, own.low, own.high, own.top10].map(Cell::Number));
        }
        cells.extend(findings.results.centralities.completeness()[node].map(Cell::Number));
        cells.extend(
            strengths
                .get(node)
                .into_iter()
                .flat_map(|own| own.map(Cell::Number)),
        );
        node_row(sheet, node, &cells)?;
    }
    Ok(())
}
