//! The CSV files.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use super::{Findings, Out, WriteError, write_atomically};
use crate::data::{Evidence, Marks, Measurements, Pair, RowKey};
use crate::forecast::{Batch, PairEstimate};
use crate::number::{cell, probability_cell};
use crate::posterior::Quantity;
use crate::text::csv_cell;

/// Every node's name as a finished cell, made once however many rows hold it.
struct Names<'a>(Vec<Cow<'a, str>>);

impl<'a> Names<'a> {
    fn of(data: &'a Measurements) -> Self {
        Self(data.names.iter().map(|name| csv_cell(name)).collect())
    }

    fn write_pair(&self, out: &mut Out, pair: Pair) -> io::Result<()> {
        out.write_all(self.0[pair.source as usize].as_bytes())?;
        out.write_all(b",")?;
        out.write_all(self.0[pair.target as usize].as_bytes())
    }
}

fn evidence_header(data: &Measurements) -> &'static str {
    if data.unlisted.is_probability() {
        "q"
    } else {
        "n,x"
    }
}

fn write_evidence(out: &mut Out, evidence: Evidence) -> io::Result<()> {
    match evidence {
        Evidence::Counts { n, x } => write!(out, ",{n},{x}"),
        Evidence::Probability(q) => write!(out, ",{q}"),
    }
}

pub fn pairs<'a>(
    out: &mut Out,
    findings: &Findings,
    rows: impl Iterator<Item = &'a PairEstimate>,
) -> io::Result<()> {
    let (results, names) = (findings.results, Names::of(findings.data()));
    let evidence = evidence_header(findings.data());
    let has_rates = results.has_pair_rates();
    let rates = if has_rates { ",p_ij,q_ij" } else { "" };
    writeln!(
        out,
        "source,target,{evidence},probability,error,score,verdict{rates},chance,near_twin"
    )?;
    for row in rows {
        names.write_pair(out, row.pair)?;
        write_evidence(out, row.evidence)?;
        let (probability, error, score) = (
            probability_cell(row.probability),
            cell(row.error.into()),
            cell(row.score),
        );
        write!(
            out,
            ",{probability},{error},{score},{}",
            findings.verdict_name(row.pair)
        )?;
        if let Some(rates) = results.pair_rates(row) {
            write!(out, ",{},{}", cell(rates.p), cell(rates.q))?;
        }
        let twin = results
            .twin_in(row.pair)
            .map_or("", |(_, twin, _)| &names.0[twin as usize]);
        writeln!(out, ",{},{twin}", probability_cell(row.chance()))?;
    }
    Ok(())
}

pub fn groups(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let groups = &findings.results.groups;
    write!(out, "node,group,probability")?;
    (1..groups.levels.len()).try_for_each(|level| write!(out, ",level_{level}"))?;
    writeln!(out)?;
    for (node, name) in findings.data().names.iter().enumerate() {
        let group = groups.levels[0].group_of[node];
        write!(
            out,
            "{},{group},{}",
            csv_cell(name),
            cell(groups.probability[node])
        )?;
        for level in &groups.levels[1..] {
            write!(out, ",{}", level.group_of[node])?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub fn degrees(out: &mut Out, findings: &Findings) -> io::Result<()> {
    writeln!(out, "node,observed,reconstructed,mean,sd")?;
    for (node, (name, degree)) in findings
        .data()
        .names
        .iter()
        .zip(&findings.results.degrees.nodes)
        .enumerate()
    {
        write!(
            out,
            "{},{},{}",
            csv_cell(name),
            degree.observed,
            findings.results.mended().degrees[node]
        )?;
        writeln!(out, ",{},{}", cell(degree.mean), cell(degree.sd))?;
    }
    Ok(())
}

pub fn degree_distribution(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let degrees = &findings.results.degrees;
    let columns = [
        &degrees.observed,
        &findings.results.mended().degree_counts,
        &degrees.posterior,
    ];
    writeln!(out, "degree,observed,reconstructed,posterior")?;
    for degree in 0..columns.iter().map(|counts| counts.len()).max().unwrap_or(0) {
        let cells = columns.map(|counts| cell(counts.get(degree).copied().unwrap_or(0.0)));
        writeln!(out, "{degree},{}", cells.join(","))?;
    }
    Ok(())
}

pub fn trace(out: &mut Out, findings: &Findings) -> io::Result<()> {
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
    writeln!(out, "chain,seconds,{}", names.join(","))?;
    for (chain, trace) in findings.results.traces.iter().enumerate() {
        for row in &trace.rows {
            write!(out, "{chain},{}", cell(row.seconds))?;
            for &column in &columns {
                write!(out, ",{}", cell(row.value(column).unwrap_or(f64::NAN)))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

pub fn verdicts(out: &mut Out, data: &Measurements, marks: &Marks) -> io::Result<()> {
    let names = Names::of(data);
    writeln!(out, "source,target,verdict,note")?;
    for (&pair, mark) in marks.iter().filter(|(_, mark)| mark.has_status_or_note()) {
        names.write_pair(out, pair)?;
        let verdict = mark.status.map_or("", |status| status.name());
        writeln!(out, ",{verdict},{}", csv_cell(&mark.note))?;
    }
    Ok(())
}

/// The header and the cell of a last column that marks a directed network, as Gephi's tables do.
fn direction_column(data: &Measurements) -> (&'static str, &'static str) {
    if data.directed {
        (",type", ",directed")
    } else {
        ("", "")
    }
}

pub fn edge_list(
    out: &mut Out,
    data: &Measurements,
    edges: impl Iterator<Item = Pair>,
) -> io::Result<()> {
    let (names, (header, direction)) = (Names::of(data), direction_column(data));
    writeln!(out, "source,target{header}")?;
    for pair in edges {
        names.write_pair(out, pair)?;
        writeln!(out, "{direction}")?;
    }
    Ok(())
}

/// Writes the observed network as `source,target`.
pub fn write_edge_list(path: &Path, data: &Measurements) -> Result<(), WriteError> {
    write_atomically(path, |out| edge_list(out, data, data.observed()))
}

/// Writes every listed pair with its evidence.
pub fn write_measurements(path: &Path, data: &Measurements) -> Result<(), WriteError> {
    let (names, (header, direction)) = (Names::of(data), direction_column(data));
    write_atomically(path, |out| {
        writeln!(out, "source,target,{}{header}", evidence_header(data))?;
        data.listed.iter().try_for_each(|&(pair, evidence)| {
            names.write_pair(out, pair)?;
            write_evidence(out, evidence)?;
            writeln!(out, "{direction}")
        })
    })
}

/// Writes `node,group`.
pub fn write_partition(path: &Path, data: &Measurements, groups: &[u32]) -> Result<(), WriteError> {
    write_atomically(path, |out| {
        writeln!(out, "node,group")?;
        (data.names.iter().zip(groups))
            .try_for_each(|(name, group)| writeln!(out, "{},{group}", csv_cell(name)))
    })
}

/// Writes `source,target,observer`, from each observer's name and sightings.
pub fn write_reports(
    path: &Path,
    data: &Measurements,
    reports: &[(&str, &[Pair])],
) -> Result<(), WriteError> {
    let (names, (header, direction)) = (Names::of(data), direction_column(data));
    write_atomically(path, |out| {
        writeln!(out, "source,target,observer{header}")?;
        for (observer, pairs) in reports {
            for &pair in *pairs {
                names.write_pair(out, pair)?;
                writeln!(out, ",{}{direction}", csv_cell(observer))?;
            }
        }
        Ok(())
    })
}

/// Writes `observer,p,q`.
pub fn write_true_rates<'a>(
    path: &Path,
    mut rates: impl Iterator<Item = (&'a str, [f64; 2])>,
) -> Result<(), WriteError> {
    write_atomically(path, |out| {
        writeln!(out, "observer,p,q")?;
        rates.try_for_each(|(name, [p, q])| {
            writeln!(out, "{},{},{}", csv_cell(name), cell(p), cell(q))
        })
    })
}

/// With `result` filled in, it is a file of tests.
pub fn batch(out: &mut Out, data: &Measurements, batch: &Batch) -> io::Result<()> {
    let names = Names::of(data);
    writeln!(
        out,
        "source,target,chance,hit_chance,result,key,role,hit_low,hit_high"
    )?;
    for (row, ((pair, promise), key)) in batch
        .rows
        .iter()
        .zip(RowKey::of_batch(data, &batch.rows))
        .enumerate()
    {
        names.write_pair(out, *pair)?;
        let ([chance, hit_chance], [low, high]) = (
            [promise.chance, promise.hit_chance].map(cell),
            promise.hit_range.map(cell),
        );
        writeln!(
            out,
            ",{chance},{hit_chance},,{key},{},{low},{high}",
            batch.role(row)
        )?;
    }
    Ok(())
}
