//! Lines with a node and all its neighbours. Cytoscape's SIF has a kind of link between them.

use rustc_hash::FxHashSet;

use crate::input::draft::{Draft, SEEN, Way};
use crate::input::error::{ReadError, Result};
use crate::input::meaning::Meaning;
use crate::input::options::ReadOptions;
use crate::input::report::{Remarks, some_of};
use crate::input::table::{Record, Separator, Table};
use crate::input::values::{is_number, plain};
use crate::text::quoted;

const USUAL_LINKS: [&str; 12] = [
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts",
    "interactswith",
    "activates",
    "inhibits",
];

/// In SIF the second column has a few words that are never nodes.
pub fn is_sif(table: &Table) -> bool {
    let rows = &table.sample.rows;
    let linked = || rows.iter().filter(|row| row.width() >= 3);
    let column = |index| {
        linked()
            .map(|row| row.cell(index))
            .collect::<FxHashSet<_>>()
    };
    let (sources, links, targets) = (column(0), column(1), column(2));
    let pairs = rows.iter().filter(|row| row.width() == 2).count();
    let scored =
        linked().filter(|row| is_number(row.cell(row.width() - 1)) && !is_number(row.cell(0)));
    let ends_in_scores = 2 * scored.count() > linked().count();
    if links.is_empty()
        || ends_in_scores
        || 10 * pairs > rows.len()
        || links
            .iter()
            .any(|link| is_number(link) || sources.contains(link) || targets.contains(link))
    {
        return false;
    }
    let is_usual =
        |link: &&str| USUAL_LINKS.contains(&plain(link).as_str()) || ["->", "--"].contains(link);
    let is_blank_separated = matches!(
        table.separator(),
        Separator::Blanks | Separator::Byte(b'\t')
    );
    let is_one_network = !sources.is_disjoint(&targets);
    let has_few_links =
        3 * links.len() <= targets.len() && !targets.iter().any(|target| is_number(target));
    links.iter().any(is_usual) || is_one_network || (is_blank_separated && has_few_links)
}

pub fn read(table: &Table, has_link: bool, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let meaning = Meaning::of_weights(options)?;
    let mut remarks = Remarks::default();
    if options.threshold.is_some() || options.columns.x.is_some() || options.columns.q.is_some() {
        return Err(ReadError::new(
            "lists of neighbours have no values, so --threshold, --x-column and --q-column cannot apply",
        ));
    }
    if let [first, below @ ..] = &table.sample.rows[..]
        && options.header.is_none()
        && !below.is_empty()
    {
        let recurs = |cell| below.iter().any(|row| row.cells.contains(cell));
        if first.width() > 1 && !first.cells[..first.width()].iter().any(recurs) {
            remarks.doubt(format!(
                "Line {}, {}, was read as nodes. If it is a header, use --header.",
                first.line,
                quoted(first.text)
            ));
        }
    }
    let mut links = FxHashSet::default();
    let header = table
        .sample
        .rows
        .first()
        .filter(|_| options.header == Some(true));
    table.each_row(header.map_or(0, |row| row.line + 1), &mut remarks, |row| {
        let source = draft.nodes.id(row.name(0), None, row.line)?;
        let link = if has_link { link_of(row)? } else { "" };
        if row.width() > 1 {
            meaning.enter_relation(link, row.line, draft)?;
            links.insert(link.to_owned());
        }
        let way = if link == "->" {
            Way::Arc
        } else {
            Way::Unstated
        };
        for column in (1 + usize::from(has_link)..row.width()).filter(|&column| {
            !row.cell(column).is_empty()
                && (options.na_codes.is_empty() || row.cell(column) != "NA")
        }) {
            let target = draft.nodes.id(row.name(column), None, row.line)?;
            draft.push([source, target], SEEN, way, row.line)?;
        }
        Ok(())
    })?;
    let mut links: Vec<_> = links.into_iter().collect();
    links.sort_unstable();
    match links.len() {
        _ if !has_link => remarks.note("Each line has a node and then its neighbours."),
        0 | 1 => remarks.note(format!("Each line has a node, the kind of link ({}), and its neighbours.", some_of(&links))),
        _ => remarks.warn(format!("The second column has kinds of link, which were pooled: {}. If it has nodes, use --format edgelist.", some_of(&links))),
    }
    draft.remarks.append(remarks);
    meaning.finish(draft)
}

fn link_of<'a>(row: &'a Record) -> Result<&'a str> {
    if row.width() == 2 {
        let message = format!(
            "{} has a kind of link but no target; add one, or use --format edgelist",
            quoted(row.text)
        );
        return Err(ReadError::at(row.line, message));
    }
    Ok(row.cell(1))
}
