//! What the name of a column says about its cells. All words are as `plain` gives them.

use std::sync::LazyLock;

use itertools::iproduct;
use rustc_hash::FxHashMap;

use super::exports;
use super::values::plain;

// The usual names of the roles, best first.
pub const TRIALS: &str = "n trials ntrials attempts measured timesmeasured";
pub const SUCCESSES: &str =
    "x successes nsuccesses success seen timesseen observed present detected";
pub const SCORES: &str = "q probability prob combinedscore score confidence";
pub const WAVES: &str = "wave observer replicate rater";
pub const WEIGHTS: &str = "weight weights value count freq frequency strength w";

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
    sample record row index key reporter note comment sex gender age class habitat interaction remark \
    location locality weather collector recorder";
/// Numbers that tell how much of a tie there is, so that 0 is none.
const AMOUNTS: &str = "tie edge link linked connected connection interaction interacts result outcome \
    label event visit contact sighting association friend friendship exists num number total abundance";
/// Things that are counted one by one. "Frequency" is as often a scale from 1 to 5.
const EVENTS: &str = "visit sighting synapse syn message email call contact event interaction encounter \
    observation occurrence detection record";
/// Numbers that may say when a tie was, or for how long.
const TIMES: &str =
    "time timestamp date datetime year month week day hour minute second t duration";
/// Numbers of which 0 is a value like any other.
const QUANTITIES: &str = "start end onset terminus pval pvalue fdr padj distance dist latitude longitude lat lon \
    effort sampled";
/// Kinds of node that seldom stand at both ends of an edge.
const KINDS: &str =
    "group event site plot plant pollinator visitor host parasite drug paper movie film item";
/// The two parts of a name, where each has a column.
const PARTS: &str = "genus/species genus/epithet genus/specificepithet genus/sp first/last \
    firstname/surname forename/surname given/family";
/// Numbers that only name a row or a class.
const CODES: &str = "id key index row layer type sex gender group site plot session";

/// The kinds of link that Cytoscape's manual uses for SIF.
pub const LINKS: &str = "pp pd pr rc cr gl pm mp interacts interactswith activates inhibits";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Node,
    Context,
    Measure,
}

fn singular(word: &str) -> Option<&str> {
    word.strip_suffix('s').filter(|stem| stem.len() > 1)
}

pub fn lists(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The same in the singular or the plural.
fn knows(list: &str, word: &str) -> bool {
    lists(list, word) || singular(word).is_some_and(|word| lists(list, word))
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

const VALUES: [&str; 5] = [TRIALS, SUCCESSES, SCORES, WEIGHTS, AMOUNTS];

/// By the last word that is known, as `site_id` is a site and `species_count` a count.
pub fn cue(name: &str) -> Option<Cue> {
    // A word in several lists has the cue of the last.
    static CUES: LazyLock<FxHashMap<&str, Cue>> = LazyLock::new(|| {
        let cues: [(&[&str], _); 4] = [
            (&VALUES, Cue::Measure),
            (&[TIMES, QUANTITIES], Cue::Measure),
            (&[WAVES, CONTEXTS], Cue::Context),
            (&[NODES, OTHER_NODES, ENDS, ENDS_WITH_SENSE], Cue::Node),
        ];
        let all = cues.into_iter().flat_map(|(lists, cue)| {
            let words = lists.iter().flat_map(|list| list.split([' ', '/']));
            words.map(move |word| (word, cue))
        });
        all.collect()
    });
    let mut words = words(name);
    words.sort_by_key(|word| word != "id" && word != "name");
    let of_word = |word: &String| CUES.get(&**word).or_else(|| CUES.get(singular(word)?));
    words.iter().rev().find_map(of_word).copied()
}

pub fn is_node_word(name: &str) -> bool {
    knows(NODES, &plain(name))
}

/// The same above a list of nodes. R calls the only column of a vector x.
pub fn heads_nodes(name: &str) -> bool {
    is_node_word(name) || lists("x V1", name)
}

/// As `count`, `visits`, `n_visits` and `visit_count` do, and R's `Freq`.
pub fn is_count(name: &str) -> bool {
    let name = plain(name);
    let prefixed = "numberof number num noof no total n"
        .split(' ')
        .map(|it| name.strip_prefix(it));
    let suffixed = ["count", "counts"].map(|it| name.strip_suffix(it));
    let mut stems = prefixed.chain(suffixed).chain([singular(&name)]).flatten();
    lists("count counts freq", &name) || stems.any(|stem| knows(EVENTS, stem))
}

/// What a 0 is, to judge by the name of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zero {
    NoTie,
    Unknown,
    /// A moment, or else no time together.
    Time,
    Value,
}

pub fn zero_means(name: &str) -> Zero {
    let meaning = |word: &String| {
        let is_in = |lists: &[&str]| lists.iter().any(|list| knows(list, word));
        // "Times" and "days" are counted, where "time" and "day" may be points.
        let of_time = singular(word).map_or(Zero::Time, |_| Zero::Unknown);
        (is_in(&VALUES).then_some(Zero::NoTie))
            .or(is_in(&[TIMES]).then_some(of_time))
            .or(is_in(&[QUANTITIES, CODES, WAVES, "p"]).then_some(Zero::Value))
    };
    (words(name).iter().rev().find_map(meaning)).unwrap_or(Zero::Unknown)
}

fn has_word(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| knows(list, word))
}

pub fn is_effort(name: &str) -> bool {
    has_word(
        name,
        "effort sampled sampling watched hour hr minute min duration",
    )
}

/// Whether a row or column of a matrix holds sums or effort, to judge by its name.
pub fn is_margin(name: &str) -> bool {
    is_effort(name) || has_word(name, "num number total abundance frequency count richness")
}

/// As `group` and `individual` do, and `plant1` and `plant2` do not.
pub fn are_two_kinds([first, second]: [&str; 2]) -> bool {
    (KINDS.split(' ')).any(|kind| has_word(first, kind) != has_word(second, kind))
}

/// Columns that are named as `plant_genus` and `plant_species` are.
pub fn parts_of_names(header: &[String]) -> Vec<[usize; 2]> {
    let names = exports::plain_names(header);
    let words = PARTS.split(' ').filter_map(|pair| pair.split_once('/'));
    let second = |((at, name), (first, last)): ((usize, &String), (&str, &str))| {
        let wanted = name.contains(first).then(|| name.replace(first, last))?;
        Some([at, names.iter().position(|own| *own == wanted)?])
    };
    iproduct!(names.iter().enumerate(), words)
        .filter_map(second)
        .collect()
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
                pairs.push(NamedPair {
                    ends: [column, other],
                    points,
                    is_worded: !is_mark || is_of_nodes || stem.is_empty(),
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
