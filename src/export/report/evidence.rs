//! What each feature, similarity and attribute adds.

use maud::{Markup, html};

use super::html::{isolated, paragraph, table, text};
use crate::export::Findings;
use crate::learning::Piece;
use crate::number::{ABSENT, whole_percent};
use crate::wording;

pub fn section(findings: &Findings) -> Markup {
    let (results, data) = (findings.results, findings.data());
    let row = |(piece, trust): (Piece, f64)| {
        let hits = |at: usize| {
            text(
                piece
                    .hits
                    .map_or(ABSENT.into(), |hits| hits[at].to_string()),
            )
        };
        let kind = format!(
            "{}{}",
            wording::piece_kind(data, piece.origin),
            if piece.is_echo { ", an echo" } else { "" }
        );
        vec![
            isolated(wording::piece_name(data, piece.origin)),
            text(kind),
            hits(0),
            hits(1),
            text(whole_percent(trust)),
        ]
    };
    let rows: Vec<_> = results.evidence().into_iter().map(row).collect();
    html! {
        @if !rows.is_empty() {
            p { "The hits are those of the self-test, with each piece of evidence and without it. A difference of two or three may be luck." }
            (table(&["evidence", "kind", "hits with it", "hits without it", "counts for"], 2, &rows))
        }
        @for sentence in wording::evidence(results) { (paragraph(&sentence)) }
    }
}
