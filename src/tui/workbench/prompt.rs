//! A question with a one-line answer.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::data::{NodeId, Pair};
use crate::export::files_in;
use crate::forecast::{Aim, Batch};
use crate::model::Rate;
use crate::number::percent;
use crate::text::visible;
use crate::tui::focus::Focus;
use crate::tui::listing::Query;
use crate::tui::look::Tone;
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::search::node_named;
use crate::tui::widgets::{Field, Painter, Typed};

const WIDTH: u16 = 68;

#[derive(Clone)]
pub enum Purpose {
    Note(Pair),
    Save,
    Export,
    Tests,
    MissingShare,
    /// Among the pairs that pass this filter.
    Pick(Query),
    Batch(Arc<Batch>),
    /// With the node to suggest.
    Node(Option<NodeId>),
}

pub struct Prompt {
    purpose: Purpose,
    field: Field,
    /// Why the last Enter did not close it.
    objection: Option<String>,
}

impl Prompt {
    pub fn new(purpose: Purpose, scene: &Scene) -> Self {
        let stem = scene.title().replace(' ', "-");
        let text = match purpose {
            Purpose::Note(pair) => scene.mark(pair).map_or("", |mark| &mark.note).into(),
            Purpose::Save => format!("{stem}.toml"),
            Purpose::Export => format!("{stem}-results"),
            Purpose::Tests => {
                let pending = scene.marks.values().find_map(|mark| mark.pending.clone());
                pending.unwrap_or_default()
            }
            Purpose::Node(node) => node.map(|node| scene.name(node)).unwrap_or_default(),
            Purpose::MissingShare => scene.model.missing_share.map(percent).unwrap_or_default(),
            // A first batch gets controls, since nothing is known of the test yet.
            Purpose::Pick(_) if scene.results.known.target.tests.is_empty() => "100 + 24".into(),
            Purpose::Pick(_) => "100".into(),
            Purpose::Batch(_) => (1..)
                .map(|number| format!("{stem}-batch-{number}.csv"))
                .find(|name| !Path::new(name).exists())
                .unwrap_or_default(),
        };
        let field = match purpose {
            Purpose::Note(_) => Field::new(&text),
            _ => Field::suggesting(&text),
        };
        Self {
            purpose,
            field,
            objection: None,
        }
    }

    /// Breaks when the prompt is done, with no request if it was cancelled.
    pub fn handle(&mut self, event: &Event, scene: &Scene) -> ControlFlow<Option<Request>> {
        let insists = self.objection.take().is_some();
        let takes_path = matches!(
            self.purpose,
            Purpose::Tests | Purpose::Save | Purpose::Export | Purpose::Batch(_)
        );
        if takes_path
            && event
                .as_key_event()
                .is_some_and(|key| key.code == KeyCode::Tab)
        {
            self.field = Field::new(&completed(self.field.text()));
            return ControlFlow::Continue(());
        }
        match self.field.handle(event) {
            Typed::Editing => {}
            Typed::Cancelled => return ControlFlow::Break(None),
            Typed::Accepted => match self.answer(insists, scene) {
                Ok(request) => return ControlFlow::Break(Some(request)),
                Err(objection) => self.objection = Some(objection),
            },
        }
        ControlFlow::Continue(())
    }

    fn answer(&self, insists: bool, scene: &Scene) -> Result<Request, String> {
        let text = self.field.text().trim();
        let path = expand_home(text);
        let if_free = |warning: &str| {
            if !insists && path.exists() {
                Err(format!("That exists already. {warning}"))
            } else {
                Ok(path.clone())
            }
        };
        let believing = |share| {
            let mut model = scene.model.clone();
            model.set_share(Rate::P, share);
            Command::SetModel(model)
        };
        Ok(Request::Session(match &self.purpose {
            Purpose::Note(pair) => Command::SetNote(*pair, text.into()),
            Purpose::MissingShare if text.is_empty() => believing(None),
            _ if text.is_empty() => return Err("Type an answer, or leave with Esc.".into()),
            Purpose::MissingShare => believing(Some(
                share(text).ok_or("Give a share between 0 and 1, as in 0.2 or 20%.")?,
            )),
            Purpose::Tests => Command::ImportTests(path),
            Purpose::Save => Command::Save(Some(if_free(
                "Enter again replaces it, if it is a session.",
            )?)),
            Purpose::Export => Command::Export(if_free("Enter again writes there all the same.")?),
            Purpose::Batch(_) if path.exists() => {
                return Err("That exists already. Choose another name.".into());
            }
            Purpose::Batch(batch) => Command::WriteBatch(path, batch.clone()),
            Purpose::Node(Some(node)) if text == scene.name(*node) => {
                return Ok(Request::Page(*node, None));
            }
            Purpose::Node(_) => return Ok(Request::Page(node_named(text, scene.data())?, None)),
            Purpose::Pick(query) => {
                let (count, per_node, controls) = batch_size(text)
                    .ok_or("Give whole numbers, as in 200, or 200, 5, or 200 + 24.")?;
                if !scene.results.ranking.is_learned {
                    return Err("The list is still being learned. Try again in a moment.".into());
                }
                let aim = Aim {
                    per_node,
                    ..Aim::best(count)
                };
                let batch =
                    Batch::pick(scene.results, scene.marks, &aim, query.filter(scene.data()))
                        .with_controls(scene.results, scene.marks, controls, scene.seed);
                if batch.candidates < count
                    && query.is_narrowed()
                    && !(insists && batch.candidates > 0)
                {
                    return Err(format!(
                        "Only {} are listed; pick --involving finds more. Enter takes them.",
                        batch.candidates
                    ));
                }
                return Ok(Request::Triage(Focus::Batch(Arc::new(batch))));
            }
        }))
    }

    pub fn draw(&self, painter: &mut Painter, body: Rect, scene: &Scene) {
        let (title, about) = match self.purpose {
            Purpose::Note(pair) => (
                format!("Note on {}", scene.pair_name(pair)),
                "It goes out with the verdicts. The model does not see it.",
            ),
            Purpose::Save => (
                "Save the session as".into(),
                "One file with the data, the chains and your verdicts.",
            ),
            Purpose::Tests => (
                "Import tests from".into(),
                "A filled batch, or source,target,result. Tab completes the path.",
            ),
            Purpose::MissingShare => (
                "What share of the true edges do your data lack?".into(),
                "As in 20%. With no answer, the default is used.",
            ),
            Purpose::Pick(ref query) => (
                match query.is_narrowed() {
                    true => "How many of the filtered pairs can you test?".into(),
                    false => "How many pairs can you test?".into(),
                },
                "+ 24 adds 24 known edges as controls. 200, 5 allows 5 for a node.",
            ),
            Purpose::Batch(_) => (
                "Write the batch to".into(),
                "A CSV with an empty column for your results.",
            ),
            Purpose::Node(_) => (
                "Open the page of".into(),
                "A node's name, id or label, or a part of it.",
            ),
            Purpose::Export => (
                "Export to the folder".into(),
                "The CSV tables, network.graphml, summary.json and report.html.",
            ),
        };
        let inside = painter.dialog(body, &title, WIDTH, 3);
        let about = match &self.objection {
            Some(objection) => painter.look.span(Tone::Warning, visible(objection)),
            None => painter.look.span(Tone::Dim, about),
        };
        let field = self.field.spans(painter.look, inside.width.into());
        painter.lines(inside, [field.into(), Line::default(), about.into()]);
    }
}

/// No shell has seen the text, so `~/` is ours to expand.
fn expand_home(text: &str) -> PathBuf {
    match text.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}

fn share(text: &str) -> Option<f64> {
    let (figure, whole) = text
        .strip_suffix('%')
        .map_or((text, 1.0), |figure| (figure, 100.0));
    Some(figure.trim().parse::<f64>().ok()? / whole).filter(|&share| share > 0.0 && share < 1.0)
}

/// The number of pairs, the most for one node, and the number of controls.
fn batch_size(text: &str) -> Option<(usize, Option<usize>, usize)> {
    let (text, controls) = text.split_once('+').unwrap_or((text, "0"));
    let (whole, controls) = (
        |figure: &str| figure.trim().parse().ok().filter(|&count| count > 0),
        controls.trim().parse().ok()?,
    );
    match text.split_once(',') {
        Some((count, per_node)) => Some((whole(count)?, Some(whole(per_node)?), controls)),
        None => Some((whole(text)?, None, controls)),
    }
}

/// As far as all the files that begin so agree.
fn completed(text: &str) -> String {
    let (folder, start) = text.split_at(text.rfind(std::path::is_separator).map_or(0, |at| at + 1));
    let names = files_in(&Path::new(".").join(expand_home(folder))).filter_map(|path| {
        Some(path.file_name()?.to_str()?.to_owned() + if path.is_dir() { "/" } else { "" })
    });
    let common = |a: String, b: String| {
        a.chars()
            .zip(b.chars())
            .take_while(|(a, b)| a == b)
            .map(|both| both.0)
            .collect()
    };
    let shared = names.filter(|name| name.starts_with(start)).reduce(common);
    format!("{folder}{}", shared.as_deref().unwrap_or(start))
}
