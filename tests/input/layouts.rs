//! One network in many layouts. Each must be read right, with no option.

use crate::reading::read;
use crate::support::repo;

type Namer = fn(usize) -> String;

const NAMERS: [Namer; 3] = [
    |node| node.to_string(),
    |node| format!("Y{}{node}W", ["BR", "L", "KL"][node % 3]),
    |node| {
        format!(
            "Apis {}{}",
            ["mel", "cer", "dor", "flo", "lab", "nig"][node % 6],
            ["a", "ea", "ina", "ata", "osa", "ica"][node / 6]
        )
    },
];

fn karate() -> Vec<[usize; 2]> {
    let text = std::fs::read_to_string(repo("assets/examples/karate.csv")).unwrap();
    let rows = text
        .lines()
        .skip(1)
        .map(|line| line.split_once(',').unwrap());
    rows.map(|(a, b)| [a, b].map(|id| id.parse().unwrap()))
        .collect()
}

#[track_caller]
fn assert_is_karate(text: &str, name: Namer) {
    let pair = |ends: [usize; 2]| {
        let [a, b] = ends.map(name);
        format!("{}-{}", (&a).min(&b), (&a).max(&b))
    };
    let mut expected: Vec<_> = karate().into_iter().map(pair).collect();
    expected.sort();
    let pairs = read(text, "").pairs;
    let without_counts = pairs.iter().filter_map(|pair| pair.split('*').next());
    assert_eq!(Vec::from_iter(without_counts), expected, "{text}");
}

#[test]
fn a_list_is_found_among_other_columns() {
    // A and B are the ends, I is the row's number, and W a small count.
    let layouts = [
        ("", "A;B;0,W"),
        ("", "I00\tA\tB\tW"),
        ("", "2020-03-0W,A,B"),
        ("Ties seen in 2019\n\nAbsender;Adressat;Menge\n", "A;B;W"),
        (
            "id,site,groomer,groomed,notes\n",
            "I,plot W,A,B,\"seen, at dusk\"",
        ),
        (
            "year\tdyad_member_1\tdyad_member_2\tvisits\n",
            "200W\tA\tB\tW",
        ),
        ("\"V1\" \"V2\"\n", "\"I\" \"A\" \"B\""),
    ];
    for (name, (top, layout)) in NAMERS
        .into_iter()
        .flat_map(|name| layouts.map(|layout| (name, layout)))
    {
        let row = |(index, [a, b]): (usize, [usize; 2])| {
            let part = |c| match c {
                'A' => name(a),
                'B' => name(b),
                'I' => (index + 1).to_string(),
                'W' => (1 + index * 7 % 5).to_string(),
                c => c.into(),
            };
            layout.chars().map(part).collect::<String>() + "\n"
        };
        let rows: String = karate().into_iter().enumerate().map(row).collect();
        assert_is_karate(&format!("{top}{rows}"), name);
    }
}

#[test]
fn a_matrix_and_a_survey_of_friends_are_told_from_a_list() {
    let edges = karate();
    let has = |a, b| edges.contains(&[a, b]) || edges.contains(&[b, a]);
    for name in NAMERS {
        let each = |cell: &dyn Fn(usize) -> String| (1..=34).map(cell).collect::<String>();
        let header = each(&|node| format!(",{}", name(node)));
        let entries = |a| each(&|b| format!(",{}", usize::from(has(a, b)) * (a + b)));
        let matrix = each(&|a| format!("{},{}{}\n", name(a), ["f", "m"][a % 2], entries(a)));
        assert_is_karate(&format!("Table S1\nid,sex{header}\n{matrix}"), name);

        let header = each(&|place| format!(",choice{place}"));
        let friends = |a| {
            each(&|b| {
                if has(a, b) {
                    format!(",{}", name(b))
                } else {
                    String::new()
                }
            })
        };
        let survey = each(&|a| format!("{}{}\n", name(a), friends(a)));
        assert_is_karate(&format!("pupil{header}\n{survey}"), name);
    }
}

#[test]
fn a_survey_may_ask_other_things_beside_the_friends() {
    let text = "pupil,sex,age,friend1,liking1,friend2,liking2,friend3,liking3\n\
        ann,f,9,bob,3,cy,2,dee,1\nbob,m,8,ann,1,eve,4,,\ncy,m,9,dee,2,,,,\n\
        dee,f,10,ann,3,cy,5,eve,1\neve,f,8,bob,2,,,,\n";
    read(text, "--directed")
        .is(
            "adjlist",
            5,
            "ann>bob ann>cy ann>dee bob>ann bob>eve cy>dee dee>ann dee>cy dee>eve eve>bob",
        )
        .warns("\"sex\", \"age\", \"liking1\"");
}

#[test]
fn a_long_sorted_list_is_judged_by_more_than_its_top() {
    // The first thousand rows have one source, so they alone would look like a column of sites.
    let row = |row: usize| {
        let (source, target) = (row.saturating_sub(1000) / 3, 2000 + row * 7 % 3001);
        format!(
            "{source} {} {}\n",
            (source + target) % 2999 + 1,
            1 + row % 4
        )
    };
    let reading = read((0..9000).map(row).collect::<String>(), "");
    reading.notes("The nodes are in column 1 and column 2");
}
