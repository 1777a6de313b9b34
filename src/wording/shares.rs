//! How much is missing or false, and whether that was assumed or measured.

use super::audience::Audience;
use crate::forecast::Results;
use crate::model::Rate;
use crate::number::{count, percent, whole_percent};
use crate::posterior::{Basis, Share};

/// In a word or two.
pub fn basis_of(basis: Basis) -> &'static str {
    match basis {
        Basis::Assumed => "assumed",
        Basis::PartlyMeasured => "partly measured",
        Basis::Measured => "measured",
        Basis::Structure => "from the structure",
        Basis::Fixed => "fixed",
        Basis::Given => "from the given probabilities",
    }
}

pub fn of_what(rate: Rate) -> &'static str {
    match rate {
        Rate::P => "of the true edges are missing",
        Rate::Q => "of the observed edges are false",
    }
}

/// As in " (11% to 61%)". Empty for a share that the user fixed, whatever luck may have made of it.
pub(super) fn range_of(share: Share, title: &str, show: fn(f64) -> String) -> String {
    let [low, high] = [share.low, share.high].map(show);
    match low == high || share.basis == Basis::Fixed {
        true => String::new(),
        false => format!(" ({title}{low} to {high})"),
    }
}

/// As in "Assumed: 33% of the true edges are missing (11% to 61%)."
pub fn share(results: &Results, rate: Rate) -> String {
    let Share { mean, basis, .. } = results.shares[rate];
    let (mean, range) = (percent(mean), range_of(results.shares[rate], "", percent));
    let basis = basis_of(basis);
    format!(
        "{}{}: {mean} {}{range}.",
        basis[..1].to_uppercase(),
        &basis[1..],
        of_what(rate)
    )
}

pub fn shares(results: &Results) -> [String; 2] {
    Rate::BOTH.map(|rate| share(results, rate))
}

/// As in "About 58% of the true edges were seen (44% to 69%)."
pub fn completeness(results: &Results) -> String {
    let [mean, low, high] = results.completeness();
    let range = range_of(
        Share {
            mean,
            low,
            high,
            ..results.shares.p
        },
        "",
        whole_percent,
    );
    format!(
        "About {} of the true edges were seen{range}.",
        whole_percent(mean)
    )
}

/// As in "about 215 edges (52 to 610)".
pub fn missing_edges(results: &Results) -> String {
    let [mean, low, high] = results.missing_edges().map(|edges| edges.round() as usize);
    let [low, high] = [low, high].map(count);
    let noun = if mean == 1 { "edge" } else { "edges" };
    format!("about {} {noun} ({low} to {high})", count(mean))
}

/// Absent without counts.
pub fn twice_the_effort(results: &Results) -> Option<String> {
    let mut points = results.accumulation().into_iter();
    let twice = points.find(|point| point.effort == 2.0)?;
    let seen = results.target.tally().observed();
    let [new, low, high] =
        [twice.edges, twice.low, twice.high].map(|edges| count((edges - seen).round() as u64));
    Some(format!(
        "Twice the effort would show about {new} more edges ({low} to {high})."
    ))
}

pub(super) fn dispute(audience: Audience) -> String {
    format!(
        "The structure disputes the belief: this network has few of the gaps that missing edges would leave. The results \
         follow the belief all the same, and {} sets it.",
        audience.setting(Rate::P.share_name())
    )
}
