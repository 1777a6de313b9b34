//! Draws the list, and the lines around it.

use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::{Triage, WATCHED, explanation};
use crate::number::{count, expected, percent};
use crate::text::visible;
use crate::wording;

use crate::forecast::Batch;
use crate::tui::focus::Focus;
use crate::tui::format::fit;
use crate::tui::listing::List;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::Scene;
use crate::tui::screens::is_tall;
use crate::tui::screens::pair_table::{Use, pair_table};
use crate::tui::widgets::Painter;

impl Triage {
    pub(super) fn draw_panels(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let is_beside = area.width >= 150;
        let [list, detail] = if is_beside {
            Layout::horizontal([Fill(1), Percentage(34)]).areas(area)
        } else {
            Layout::vertical([
                Fill(1),
                Length(explanation::flat_height(scene) + 2 * u16::from(is_tall(area))),
            ])
            .areas(area)
        };
        self.draw_list(painter, list, scene);
        match self.selected() {
            Some(pair) if is_beside => explanation::draw_tall(painter, detail, scene, pair),
            Some(pair) => explanation::draw_flat(painter, detail, scene, pair),
            None => drop(painter.panel(detail, "No pair is chosen")),
        }
    }

    fn draw_list(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let (inside, tabs) = painter.tabbed_panel(area, &List::TITLES, self.query.list as usize);
        self.tabs = tabs;
        let [table, last_line] = Layout::vertical([Fill(1), Length(1)]).areas(inside);
        let window = self.cursor.window(self.listing.pairs.len(), table);
        if window.is_empty() {
            painter.notice(table, &visible(self.why_empty()));
        } else {
            let pairs = &self.listing.pairs[window];
            let rows = pair_table(painter, scene, pairs, table.width, Use::Triage);
            self.cursor.draw(painter, table, rows);
        }
        let line = self.narrowing(painter.look, scene, last_line.width);
        painter.line(
            last_line,
            line.unwrap_or_else(|| self.summary(painter.look, scene)),
        );
        painter.headnote(area, self.order(painter.look, scene));
        painter.footnote(area, self.progress(painter.look, scene));
    }

    fn order(&self, look: &Look, scene: &Scene) -> Vec<Span<'static>> {
        if scene.catching_up {
            return vec![look.span(Tone::Warning, "catching up…")];
        }
        Vec::from_iter(
            (!scene.results.ranking.is_learned)
                .then(|| look.span(Tone::Warning, "still learning…")),
        )
    }

    fn progress(&self, look: &Look, scene: &Scene) -> Vec<Span<'static>> {
        let (shown, total) = (self.listing.pairs.len(), self.listing.total);
        let place = if self.query.is_narrowed() {
            format!("{} of {} match", count(shown), count(total))
        } else {
            format!(
                "row {} of {}",
                count(shown.min(self.cursor.index + 1)),
                count(shown)
            )
        };
        let mut spans = vec![look.span(Tone::Dim, place)];
        if let moving @ 1.. = self.would_move(scene) {
            let watched = WATCHED.min(shown);
            let text = format!("{moving} of the top {watched} would move: r re-ranks · ");
            spans.insert(0, look.span(Tone::Dim, text));
        }
        spans
    }

    /// The search and the focus, if there are any.
    fn narrowing(&self, look: &Look, scene: &Scene, width: u16) -> Option<Line<'static>> {
        let mut spans = Vec::new();
        match &self.query.focus {
            Some(Focus::Batch(batch)) if !self.search.is_open() && self.search.text.is_empty() => {
                return Some(
                    Span::from(wording::batch(batch)) + look.span(Tone::Accent, " w writes."),
                );
            }
            Some(Focus::Batch(_)) => spans.push(look.span(Tone::Accent, "in the batch  ")),
            Some(Focus::Node(node)) => {
                spans.push(look.span(Tone::Accent, "only "));
                spans.extend(scene.node_spans(look, *node));
                spans.push("  ".into());
            }
            Some(block @ Focus::Block(_)) => {
                for (word, group) in ["only ", "with "].into_iter().zip(block.groups()) {
                    let name = fit(&scene.name(group.members[0]), usize::from(width) / 5);
                    spans.extend([
                        look.span(Tone::Accent, word),
                        Span::styled("■ ", look.group(group.id)),
                        format!("{name}'s group  ").into(),
                    ]);
                }
            }
            None => {}
        }
        let used: usize = spans.iter().map(Span::width).sum();
        spans.extend(
            self.search
                .spans(look, usize::from(width).saturating_sub(used)),
        );
        if self.search.is_open() {
            return Some(spans.into());
        }
        spans.push(look.span(Tone::Dim, "Esc shows all"));
        self.query.is_narrowed().then(|| spans.into())
    }

    fn summary(&self, look: &Look, scene: &Scene) -> Line<'static> {
        let text = match self.query.list {
            List::Missing => return self.promise(look, scene),
            List::Spurious => format!(
                "Expect {} spurious edges.",
                expected(scene.results.ranking.expected.q)
            ),
            List::Uncertain => "Nearest to even odds first: the pairs to measure next.".into(),
            List::Changed if scene.has_probabilities() => {
                "Added and removed, against Q > 0.5.".into()
            }
            List::Changed => "Added to and removed from the observed network.".into(),
            List::Marked => "Your verdicts, tests, notes, and pending and deferred pairs.".into(),
        };
        look.line(Tone::Dim, text)
    }

    /// The hits to expect among the best open pairs.
    fn promise(&self, look: &Look, scene: &Scene) -> Line<'static> {
        if let Some(weakness) = wording::weakness(scene.results) {
            return look.line(Tone::Warning, format!("{weakness} See v."));
        }
        let length = scene
            .results
            .self_test()
            .map_or(WATCHED, |test| test.headline.length);
        let text = match Batch::best(scene.results, scene.marks, length).expected() {
            sum if sum.pairs == 0 => String::new(),
            sum => format!(
                "Top {}: expect {}, if {} are missing.",
                sum.pairs,
                wording::range(sum),
                percent(scene.results.shares.p.mean)
            ),
        };
        look.line(Tone::Dim, text)
    }

    fn why_empty(&self) -> &str {
        if let Some(unknown) = &self.listing.unknown {
            return unknown;
        }
        match self.query.list {
            _ if self.lister.is_busy() => "Ranking…",
            _ if self.listing.total > 0 => {
                "No pair in this list matches. Another list may hold some."
            }
            List::Missing => "No unobserved pair is left to decide on.",
            List::Spurious => "No observed edge is left to decide on.",
            List::Uncertain => "No pair is left to decide on.",
            List::Changed => "Verdicts aside, the reconstructed network equals the observed one.",
            List::Marked => "Nothing is marked yet. In another list, c confirms and x rejects.",
        }
    }
}
