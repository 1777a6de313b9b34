//! The flags that say how a data file is read.

use std::path::PathBuf;

use crate::input::{Columns, Coverage, EffortOf, Format, Na, ReadOptions, Respondents};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Input")]
pub struct InputFlags {
    /// Take a → b and b → a as different pairs
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,
    /// Take a → b and b → a as one pair
    #[arg(long)]
    undirected: bool,
    /// A list of all nodes, for those that have no pair
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// The column of --nodes, or the node attribute, to show for each node
    #[arg(long, value_name = "COLUMN")]
    label_column: Option<String>,
    #[arg(long, value_name = "NAME", help = format_help())]
    format: Option<Format>,
    /// What NA or an empty cell means [default: unmeasured]
    #[arg(long, value_parser = ["unmeasured", "absent"])]
    na: Option<String>,
    /// Further values that mean NA, as in 9,99
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    na_codes: Vec<String>,
    /// Take a weight of T or more as a sighting, and a lower one as none
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with_all = ["pairs_only", "q_column"])]
    threshold: Option<f64>,
    /// Allow edges between any two nodes, though the file has two kinds
    #[arg(long, conflicts_with = "two_mode")]
    one_mode: bool,
    /// Take sources and targets, or rows and columns, as two kinds of node
    #[arg(long)]
    two_mode: bool,
    /// Times that each unlisted pair was measured [default: the largest n in the file, or 1]
    #[arg(long, value_name = "N")]
    n_default: Option<u32>,
    /// The probability of each unlisted pair, at most 0.5 [default: 0]
    #[arg(long, value_name = "Q", allow_negative_numbers = true)]
    q_default: Option<f64>,
    /// Another file that measures the same network; give it once for each further wave
    #[arg(long = "wave", value_name = "FILE")]
    waves: Vec<PathBuf>,
    /// Which pairs each observer measured: every pair, those with itself at an end, those that start at it, or only its rows [default: sources or ends in a survey]
    #[arg(long, value_parser = ["all", "ends", "sources", "listed"])]
    coverage: Option<String>,
    /// Who was asked in a survey, or used as a bait: a list of nodes, or "all" [default: the observers that reported something]
    #[arg(long, visible_alias = "baits", value_name = "FILE")]
    respondents: Option<PathBuf>,
    /// No one could give more than K names
    #[arg(long, value_name = "K")]
    most_nominations: Option<u32>,
    /// Pairs that cannot be edges, as a list or as a matrix of 0 and 1
    #[arg(long, value_name = "FILE")]
    forbidden: Option<PathBuf>,
    /// How the efforts of two nodes make a pair's: their product, as for tags, or their sum [default: whichever fits the counts]
    #[arg(long, value_parser = ["both", "either"])]
    effort_of: Option<String>,
    /// Where a table of gatherings has its individuals [default: columns, unless the names say otherwise]
    #[arg(long, value_parser = ["rows", "columns"])]
    individuals_in: Option<String>,
    /// Count each row of a pair as one more sighting; with --n-default, out of so many trials
    #[arg(long)]
    count_repeats: bool,
    /// Take each row as one observed edge, whatever its other columns hold
    #[arg(long, conflicts_with_all = ["n_column", "x_column", "q_column", "score_max"])]
    pairs_only: bool,
    #[command(flatten)]
    table: TableFlags,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Columns and layout (COLUMN is a name, or a position from 1)")]
struct TableFlags {
    /// The column with the first node of each pair; a,b for a name in two columns
    #[arg(long, value_name = "COLUMN")]
    source_column: Option<String>,
    /// The column with the second node
    #[arg(long, value_name = "COLUMN")]
    target_column: Option<String>,
    /// The column with the times measured
    #[arg(long, value_name = "COLUMN")]
    n_column: Option<String>,
    /// The column with the times seen out of n trials; a,b,c for one column to a replicate; "weight" for the entries of a matrix
    #[arg(long, value_name = "COLUMN")]
    x_column: Option<String>,
    /// The column with each pair's probability; "weight" for the entries of a matrix
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["n_column", "x_column"])]
    q_column: Option<String>,
    /// The column with the times seen, with no upper limit; "weight" for the entries of a matrix
    #[arg(long, value_name = "COLUMN", conflicts_with = "pairs_only")]
    count_column: Option<String>,
    /// The column with the time for which a pair was watched, or a node if it is in --nodes
    #[arg(long, value_name = "COLUMN")]
    effort_column: Option<String>,
    /// The column with the wave of each row
    #[arg(long, value_name = "COLUMN")]
    wave_column: Option<String>,
    /// The column that says who made each measurement
    #[arg(long, value_name = "COLUMN")]
    observer_column: Option<String>,
    /// Columns to leave out, as in sex,age
    #[arg(long, value_name = "LIST")]
    ignore_columns: Option<String>,
    /// Rows of a matrix to leave out, by label or by position from 1
    #[arg(long, value_name = "LIST")]
    ignore_rows: Option<String>,
    /// The score that means certainty, such as 100 or 1000
    #[arg(long, value_name = "TOP", allow_negative_numbers = true)]
    score_max: Option<f64>,
    /// The first row names the columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,
    /// The first row is data
    #[arg(long)]
    no_header: bool,
    /// What separates the cells: one character, tab or space
    #[arg(long, value_name = "CHARACTER", value_parser = separator)]
    separator: Option<char>,
    /// Lines to pass over above the table
    #[arg(long, value_name = "K")]
    skip_lines: Option<usize>,
    /// The sheet of a workbook, by name or by position from 1
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// The encoding of every text file, such as shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

fn format_help() -> String {
    let names: Vec<_> = Format::names().collect();
    format!(
        "The file's format, if the guess is wrong: {}",
        names.join(", ")
    )
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, tab or space"),
    }
}

/// A flag and its opposite, of which at most one is set.
fn choice(yes: bool, no: bool) -> Option<bool> {
    (yes || no).then_some(yes)
}

impl InputFlags {
    pub fn options(&self) -> ReadOptions {
        let table = self.table.clone();
        ReadOptions {
            format: self.format,
            directed: choice(self.directed, self.undirected),
            nodes: self.nodes.clone(),
            two_mode: choice(self.two_mode, self.one_mode),
            na: self.na.as_deref().map(|na| match na {
                "absent" => Na::Absent,
                _ => Na::Unmeasured,
            }),
            na_codes: self.na_codes.clone(),
            threshold: self.threshold,
            n_default: self.n_default,
            q_default: self.q_default,
            columns: Columns {
                source: table.source_column,
                target: table.target_column,
                n: table.n_column,
                x: table.x_column,
                q: table.q_column,
                count: table.count_column,
                effort: table.effort_column,
                wave: table.wave_column,
                observer: table.observer_column,
                ignored: table.ignore_columns,
            },
            ignored_rows: table.ignore_rows,
            header: choice(table.header, table.no_header),
            separator: table.separator,
            encoding: table.encoding,
            skip_lines: table.skip_lines,
            sheet: table.sheet,
            score_max: table.score_max,
            pairs_only: self.pairs_only,
            count_repeats: self.count_repeats,
            waves: self.waves.clone(),
            coverage: self.coverage.as_deref().map(|coverage| match coverage {
                "all" => Coverage::All,
                "ends" => Coverage::Ends,
                "sources" => Coverage::Sources,
                _ => Coverage::Listed,
            }),
            respondents: self.respondents.clone().map(|path| match path.to_str() {
                Some("all") => Respondents::All,
                _ => Respondents::File(path),
            }),
            most_nominations: self.most_nominations,
            forbidden: self.forbidden.clone(),
            effort_of: self.effort_of.as_deref().map(|rule| match rule {
                "both" => EffortOf::Both,
                _ => EffortOf::Either,
            }),
            individuals_in_rows: self.individuals_in.as_deref().map(|place| place == "rows"),
            label_column: self.label_column.clone(),
            ..ReadOptions::default()
        }
    }
}
