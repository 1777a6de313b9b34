//! `netmend pick`: the best pairs to test next.

use std::num::NonZero;
use std::path::PathBuf;

use itertools::chain;
use serde_json::{Value, json};

use super::flags::ShareFlag;
use super::{Failure, console};
use crate::data::RowKey;
use crate::export;
use crate::forecast::{Aim, Batch, Results};
use crate::input;
use crate::session;
use crate::wording::{self};

const EXAMPLES: &str = "\
Example:
  netmend pick results/session.toml --top 200 --per-node 5 --controls 24 > batch.csv
  netmend pick results/session.toml --involving TP53,MDM2 --each 10 > batch.csv
 
  netmend run results/session.toml --tests batch.csv --out results     once the results are filled in";

/// Print the best untested pairs, with the hits to expect
///
/// The columns begin with source,target,chance,hit_chance,result,key,role. With result filled in as positive or
/// negative, it is a file for --tests. Leave the key as it is: it names the pair even after a
/// spreadsheet has changed the names.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A session file
    session: PathBuf,
    /// How many pairs
    #[arg(long, value_name = "K", required_unless_present = "each")]
    top: Option<NonZero<usize>>,
    /// Only pairs with one of these nodes at an end: a file, names with commas, or attribute=value
    #[arg(long, value_name = "NAMES")]
    involving: Vec<String>,
    /// The best K pairs for each node of --involving
    #[arg(long, value_name = "K", requires = "involving")]
    each: Option<NonZero<usize>>,
    /// Only pairs with none of these nodes, given in the same way
    #[arg(long, value_name = "NAMES")]
    excluding: Vec<String>,
    /// At most so many pairs with any one node
    #[arg(long, value_name = "M")]
    per_node: Option<NonZero<usize>>,
    /// Add so many observed edges, to measure how often the test finds a known edge
    #[arg(long, value_name = "N", default_value_t = 0)]
    controls: usize,
    /// Print JSON: the expected positives, their 80% interval, and the rows
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    share: ShareFlag,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let mut analysis = session::load(&args.session)?;
    args.share.choices().apply(&mut analysis)?;
    let nodes = |texts| input::named_nodes(texts, &analysis.data);
    let aim = Aim {
        count: args.top.map_or(usize::MAX, NonZero::get),
        per_node: args.per_node.map(NonZero::get),
        involving: Some(nodes(&args.involving)?).filter(|_| !args.involving.is_empty()),
        each: args.each.map(NonZero::get),
        excluding: nodes(&args.excluding)?,
    };
    analysis.prepare_for(&aim);
    let results = &analysis
        .listed()
        .map_err(|error| Failure::Failed(format!("{}: {error}", args.session.display())))?;
    let marks = analysis.marks();
    let top = args.top.map_or(1, NonZero::get);
    let batch = Batch::pick(results, marks, &aim, |_| true).with_controls(
        results,
        marks,
        args.controls,
        analysis.seed,
    );
    if args.json {
        console::print(serde_json::to_string_pretty(&as_json(results, &batch))? + "\n")?;
    } else {
        console::print_table(|out| export::write_batch(out, &results.target.data, &batch))?;
    }

    for (found, asked, kind) in [
        (batch.candidates, top, "candidates"),
        (batch.controls(), args.controls, "controls"),
    ] {
        if found < asked {
            console::warn(format_args!("only {found} open {kind} are left"));
        }
    }
    let weakness = wording::weakness(results).map(String::from);
    chain!(
        analysis.unready_note(results),
        weakness,
        wording::own_rows(&batch, &analysis.data)
    )
    .for_each(console::warn);
    let [missing, _] = wording::shares(results);
    let record = wording::track_record(results, marks);
    chain([wording::batch(&batch), missing], record).for_each(console::say);
    Ok(())
}

fn as_json(results: &Results, batch: &Batch) -> Value {
    let (data, sum) = (&results.target.data, batch.expected());
    let rows = batch
        .rows
        .iter()
        .zip(RowKey::of_batch(data, &batch.rows))
        .enumerate();
    let pairs = rows.map(|(row, ((pair, promise), key))| {
        let [source, target] = data.shown_ends(*pair);
        let mut fields = json!({
            "source": data.names[source as usize],
            "target": data.names[target as usize],
            "chance": promise.chance,
            "hit_chance": promise.hit_chance,
            "result": "",
            "key": key.to_string(),
            "role": batch.role(row),
            "hit_low": promise.hit_range[0],
            "hit_high": promise.hit_range[1],
        });
        if data.has_labels() {
            fields["source_label"] = data.label(source).into();
            fields["target_label"] = data.label(target).into();
        }
        fields
    });
    json!({"expected": sum.hits, "low": sum.low, "high": sum.high, "edges": sum.edges, "pairs": pairs.collect::<Value>()})
}
