//! The tables that well-known databases and programs write.

use super::values::plain;

/// Column names are as `plain` gives them.
pub struct Export {
    pub name: &'static str,
    /// The source, the target, and any other column that tells it from the rest.
    columns: &'static [&'static str],
    /// Whether other columns with usual names mean what they usually do.
    pub has_values: bool,
    /// Whether its scores may run to 1000.
    pub is_per_mille: bool,
    /// The column that is true where a pair was tested and not found.
    pub negative: Option<&'static str>,
}

const fn export(name: &'static str, columns: &'static [&'static str]) -> Export {
    Export {
        name,
        columns,
        has_values: true,
        is_per_mille: false,
        negative: None,
    }
}

#[rustfmt::skip]
const EXPORTS: [Export; 11] = [
    Export { has_values: false, ..export("BioGRID", &["officialsymbolinteractora", "officialsymbolinteractorb"]) },
    Export { has_values: false, ..export("BioGRID", &["officialsymbolfora", "officialsymbolforb"]) },
    Export { has_values: false, negative: Some("negative"), ..export("PSI-MITAB", &["idsinteractora", "idsinteractorb"]) },
    Export { has_values: false, ..export("GloBI", &["sourcetaxonname", "targettaxonname"]) },
    Export { is_per_mille: true, ..export("STRING", &["protein1", "protein2", "combinedscore"]) },
    Export { is_per_mille: true, ..export("STRING", &["protein1", "protein2", "score"]) },
    Export { is_per_mille: true, ..export("STRING", &["itemida", "itemidb", "score"]) },
    export("FlyWire", &["prerootid", "postrootid"]),
    export("CAVE", &["preptrootid", "postptrootid"]),
    export("neuPrint", &["bodyidpre", "bodyidpost"]),
    export("OmniPath", &["sourcegenesymbol", "targetgenesymbol", "isdirected"]),
];

/// How the last of Qualtrics' three header rows starts.
pub const LAST_HEADER_ROW: &str = "{\"ImportId\"";

fn positions(wanted: &[&str], names: &[String]) -> Option<Vec<usize>> {
    wanted
        .iter()
        .map(|wanted| names.iter().position(|name| name == wanted))
        .collect()
}

pub fn plain_names(header: &[impl AsRef<str>]) -> Vec<String> {
    // Keeps the search short on the header of a large matrix.
    const COLUMNS_SEARCHED: usize = 200;
    header
        .iter()
        .take(COLUMNS_SEARCHED)
        .map(|name| plain(name.as_ref()))
        .collect()
}

/// The export, with the positions of its source and its target.
pub fn recognise(header: &[impl AsRef<str>]) -> Option<(&'static Export, [usize; 2])> {
    let names = plain_names(header);
    EXPORTS
        .iter()
        .find_map(|export| positions(export.columns, &names).map(|at| (export, [at[0], at[1]])))
}

/// Its edge table has both ends in one cell.
pub fn is_cytoscapes(header: &[impl AsRef<str>]) -> bool {
    positions(&["suid", "sharedname", "interaction"], &plain_names(header)).is_some()
}
