//! `netmend pick`: the best pairs to test next.

use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;

use super::{Failure, console};
use crate::export::{self, Out};
use crate::session;
use crate::wording::{self, Audience};

const EXAMPLES: &str = "\
Example:
  netmend pick results/session.toml --top 200 --per-node 5 > batch.csv
  netmend run results/session.toml --tests batch.csv --out results     once the results are filled in";

/// Print the best untested pairs, with the hits to expect
///
/// The columns are source,target,chance,hit_chance,result,key. With result filled in as positive or
/// negative, it is a file for --tests. Leave the key as it is: it names the pair even after a
/// spreadsheet has changed the names.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A session file
    session: PathBuf,
    /// How many pairs
    #[arg(long, value_name = "K")]
    top: NonZero<usize>,
    /// At most so many pairs with any one node
    #[arg(long, value_name = "M")]
    per_node: Option<NonZero<usize>>,
    /// The share of the true edges that you believe the data lack [default: the session's]
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    missing_share: Option<f64>,
}

pub fn execute(args: Args) -> Result<(), Failure> {
    let mut analysis = session::load(&args.session)?;
    if args.missing_share.is_some() {
        analysis.set_missing_share(args.missing_share)?;
    }
    let finished = analysis
        .finished()
        .map_err(|error| Failure::Failed(format!("{}: {error}", args.session.display())))?;
    let (results, marks) = (&finished.results, finished.analysis.marks());
    let batch = results.pick(marks, args.top.get(), args.per_node.map(NonZero::get));
    let mut text = Vec::new();
    let mut out = Out::new(&mut text);
    export::write_batch(&mut out, &results.target.data, &batch).and_then(|()| out.flush())?;
    drop(out);
    console::print_table(&String::from_utf8_lossy(&text))?;
    if batch.0.len() < args.top.get() {
        console::warn(format_args!(
            "only {} open candidates are left",
            batch.0.len()
        ));
    }
    finished.unready_note().inspect(|note| console::warn(note));
    let remarks = [
        wording::batch(&batch),
        wording::missing_share(results, Audience::CommandLine),
    ];
    remarks
        .into_iter()
        .chain(wording::track_record(marks))
        .for_each(console::say);
    Ok(())
}
