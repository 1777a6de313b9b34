//! What the name of a column says about its cells. All words are as `plain` gives them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::columns::{SCORES, SUCCESSES, TRIALS, WAVES, WEIGHTS};
use super::exports;
use super::values::plain;

/// Words for the two ends, in pairs. Those of the first list say nothing of a direction.
const ENDS: &str = "source/target from/to src/dst src/dest src/tgt src/trg source/destination source/dest \
    bait/prey plant/pollinator plant/visitor plant/animal host/parasite drug/target focal/partner \
    quelle/ziel von/nach origen/destino source/cible";
const ENDS_WITH_SENSE: &str = "origin/destination sender/receiver sender/recipient send/receive ego/alter \
    actor/recipient actor/receiver giver/receiver donor/recipient winner/loser rater/ratee who/whom \
    nominator/nominee predator/prey resource/consumer parent/child regulator/target tf/target \
    caller/callee citing/cited pre/post presynaptic/postsynaptic";
/// Marks that tell two columns apart, and the one that would make them part of a longer series.
const MARKS: [[&str; 3]; 5] = [
    ["1", "2", "3"],
    ["0", "1", "2"],
    ["a", "b", "c"],
    ["i", "j", "k"],
    ["x", "y", "z"],
];

/// What a node may be called, as in `gene1`, `from_user` or a node list's header.
const NODES: &str = "name id node nodeid nodename label vertex vertice var gene protein symbol genesymbol \
    preferredname interactor participant itemid item actor person individual ind animal species author \
    user userid character";
const OTHER_NODES: &str =
    "friend respondent student taxon neuron orf member mate neighbour neighbor";
/// Where and how a row was recorded.
const CONTEXTS: &str = "site plot assay method type relation layer group session survey study experiment \
    sample record row index key reporter note comment sex gender age class habitat interaction";
/// Numbers that tell how much of a tie there is, so that 0 is none.
const AMOUNTS: &str = "tie edge link linked connected connection interaction interacts result outcome \
    label event visit contact sighting association friend friendship exists num number total abundance";
/// Things that are counted one by one. "Frequency" is as often a scale from 1 to 5.
const EVENTS: &str = "visit sighting synapse syn message email call contact event interaction encounter \
    observation occurrence detection record";
/// Numbers of which 0 is a value like any other.
const QUANTITIES: &str = "time timestamp date datetime year month week day hour t start end onset terminus \
    pval pvalue fdr padj distance dist latitude longitude lat lon duration effort sampled";
/// Numbers that only name a row or a class.
const CODES: &str = "id key index row layer type sex gender group site plot session";

/// The kinds of link that Cytoscape's manual uses for SIF.
pub const LINKS: [&str; 12] = [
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Node,
    Context,
    Measure,
}

fn singular(word: &str) -> Option<&str> {
    word.strip_suffix('s').filter(|stem| stem.len() > 1)
}

fn lists(list: &str, word: &str) -> bool {
    (list.split(' ')).any(|known| known == word || Some(known) == singular(word))
}

/// As in "From Node", `from_node` and `fromNode`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (last, c) in " ".chars().chain(name.chars()).zip(name.chars()).take(100) {
        spaced.extend((last.is_lowercase() && c.is_uppercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
    }
    // A letter on its own is a word only if it is the whole name.
    let is_word = |word: &&str| word.len() > 1 || *word == name;
    spaced
        .split_whitespace()
        .filter(is_word)
        .map(plain)
        .collect()
}

fn is_value(word: &str) -> bool {
    [&TRIALS[..], &SUCCESSES, &SCORES, &WEIGHTS]
        .iter()
        .any(|list| list.contains(&word))
}

/// By the last word that is known, as `site_id` is a site and `species_count` a count.
pub fn cue(name: &str) -> Option<Cue> {
    // A word in several lists has the cue of the last.
    static CUES: LazyLock<FxHashMap<&str, Cue>> = LazyLock::new(|| {
        let all = |lists: &[&'static str], cue| {
            let words = lists.iter().flat_map(|list| list.split([' ', '/']));
            words.map(|word| (word, cue)).collect::<Vec<_>>()
        };
        let measures = [
            &TRIALS[..],
            &SUCCESSES,
            &SCORES,
            &WEIGHTS,
            &[AMOUNTS, QUANTITIES],
        ];
        let cues = [
            all(&measures.concat(), Cue::Measure),
            all(&[&WAVES[..], &[CONTEXTS]].concat(), Cue::Context),
            all(&[NODES, OTHER_NODES, ENDS, ENDS_WITH_SENSE], Cue::Node),
        ];
        cues.into_iter().flatten().collect()
    });
    let mut words = words(name);
    words.sort_by_key(|word| word != "id" && word != "name");
    let of_word = |word: &String| CUES.get(&**word).or_else(|| CUES.get(singular(word)?));
    words.iter().rev().find_map(of_word).copied()
}

pub fn is_node_word(name: &str) -> bool {
    lists(NODES, &plain(name))
}

/// As `count`, `visits`, `n_visits` and `visit_count` do, and R's `Freq`.
pub fn is_count(name: &str) -> bool {
    let name = plain(name);
    let prefixes = ["numberof", "number", "num", "noof", "no", "total", "n"];
    let stems = (prefixes
        .iter()
        .filter_map(|prefix| name.strip_prefix(prefix)))
    .chain(
        ["count", "counts"]
            .iter()
            .filter_map(|suffix| name.strip_suffix(suffix)),
    );
    ["count", "counts", "freq"].contains(&name.as_str())
        || stems.chain(singular(&name)).any(|stem| lists(EVENTS, stem))
}

/// Whether a 0 under this name means that there is no tie, if the name tells.
pub fn zero_is_no_tie(name: &str) -> Option<bool> {
    words(name).iter().rev().find_map(|word| {
        let is_amount = lists(AMOUNTS, word) || is_value(word);
        let is_other = lists(QUANTITIES, word)
            || lists(CODES, word)
            || word == "p"
            || WAVES.contains(&word.as_str());
        (is_amount || is_other).then_some(is_amount)
    })
}

/// Whether a column of a matrix holds sums or effort, to judge by its name.
pub fn is_margin(name: &str) -> bool {
    let margins = "num number total abundance frequency effort sampled count";
    words(name).iter().any(|word| lists(margins, word))
}

/// Two columns whose names make them the ends.
pub struct NamedPair {
    pub ends: [usize; 2],
    /// How strongly, in the points of a reading.
    pub points: f64,
    /// Whether words say so, and not only a mark such as 1 and 2.
    pub is_worded: bool,
    /// Whether the words say that a tie runs from one to the other.
    pub has_sense: bool,
}

/// Names that are equal but for a pair of words or marks, and the ends of a known export.
pub fn named_pairs(header: &[impl AsRef<str>]) -> Vec<NamedPair> {
    const EXACT: f64 = 11.0;
    let names = exports::plain_names(header);
    let columns = names.iter().map(String::as_str).enumerate().rev();
    let columns: FxHashMap<&str, usize> = columns.map(|(at, name)| (name, at)).collect();
    let worded = [(ENDS, false), (ENDS_WITH_SENSE, true)]
        .into_iter()
        .flat_map(|(list, has_sense)| {
            let pairs = list.split(' ').filter_map(|pair| pair.split_once('/'));
            pairs.map(move |(source, target)| (source, target, None, has_sense))
        });
    let marked = MARKS.map(|[first, second, third]| (first, second, Some(third), false));
    let (mut pairs, all) = (Vec::new(), names.join(" "));
    let tried = worded
        .chain(marked)
        .filter(|pair| all.contains(pair.0) && all.contains(pair.1));
    for (source, target, third, has_sense) in tried {
        for (column, name) in names.iter().enumerate() {
            for (at, _) in name.match_indices(source).take(3) {
                let with = |part: &str| [&name[..at], part, &name[at + source.len()..]].concat();
                let find = |part: &str| columns.get(&*with(part)).copied();
                let (Some(other), None) = (find(target), third.and_then(find)) else {
                    continue;
                };
                let (stem, is_mark) = (with(""), third.is_some());
                let is_of_nodes = is_node_word(&stem) || stem == "v";
                let points = match (stem.is_empty(), is_mark) {
                    (true, false) => EXACT,
                    (true, true) if source != "i" => continue,
                    (true, true) => 7.0,
                    _ if is_of_nodes => 8.0,
                    _ if matches!(cue(&stem), Some(Cue::Measure | Cue::Context)) => continue,
                    _ => 5.0,
                };
                let (ends, is_worded) =
                    ([column, other], !is_mark || is_of_nodes || stem.is_empty());
                pairs.push(NamedPair {
                    ends,
                    points,
                    is_worded,
                    has_sense,
                });
            }
        }
    }
    let is_plain = pairs.iter().any(|pair| pair.points == EXACT);
    pairs.extend(
        exports::recognise(header)
            .filter(|_| !is_plain)
            .map(|(_, ends)| NamedPair {
                ends,
                points: 25.0,
                is_worded: true,
                has_sense: false,
            }),
    );
    pairs
}

/// The positions of the source and the target, if the header has a usual pair of names.
pub fn find_ends(header: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let worded = named_pairs(header)
        .into_iter()
        .filter(|pair| pair.is_worded);
    let best = worded.rev().max_by(|a, b| a.points.total_cmp(&b.points));
    best.map(|pair| pair.ends)
}
