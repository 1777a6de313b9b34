//! A mutation fuzzer: whatever the bytes and options, a reader gives checked data or an error.

use std::io::{Cursor, Read, Write};
use std::panic::catch_unwind;
use std::time::{Duration, Instant};
use std::{env, fs};

use proptest::strategy::{Strategy, ValueTree};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use zip::write::SimpleFileOptions;

use super::properties::runner;
use super::read_bytes;
use super::writers::{WRITERS, networks};
use crate::input::table::workbook::is_zip;
use crate::input::{Format, Na, ReadOptions};
use crate::input::{Preview, Role, Source};

/// What the writers do not produce.
const SAMPLES: [&str; 12] = [
    "Title\n\nsource;target;n;x;wave\na;b;3;1;1\nb;c;2;NA;2\nTotal;;5;1\n",
    "#node1\tnode2\tcombined_score\na\tb\t950\nb\ta\t950\nb\tc\t150\n",
    "% bip positive\n% 3 2 2\n1 1 5\n1 2 1\n2 1 3\n",
    "\"a\" \"b\" \"c\"\n\"a\" NA 1 0\n\"b\" 2 NA NA\n\"c\" 0 1 NA\n",
    ",x,y,Total\na,1,,1\nb,,1,1\nc,1,1,2\n",
    "0 1 0\n1 0 1\n0 1 0\n",
    "*Network n\n*Vertices 4 2\n1 \"a\"\n*Matrix :1 \"r\"\n1 0\n0 1\n*Arcslist :2\n1 3 4\n*Partition p\n",
    "dl nr=2 nc=2 nm=2\nrow labels embedded\ncol labels:\ny z\ndata:\na 1 0\nb 0 1\na 1 1\nb 0 0\n",
    "dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n",
    "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2\n",
    "<graphml><key id='q' for='all' attr.name='q'><default>0.5</default></key><graph><node id='a'><graph><node id='b'/></graph></node><edge source='a' target='b' directed='true'/></graph></graphml>",
    "graph [ node [ id 1 bipartite 0 ] node [ id 2 bipartite 1 ] edge [ source 1 target 2 n 2 x 1 ] ]",
];

const INSERTS: [&str; 30] = [
    "\n",
    "\r",
    ",",
    ";",
    "\t",
    " ",
    "\"",
    "\\\"",
    "#",
    "%",
    "*",
    "[",
    "]",
    "<",
    ">",
    "&",
    ":",
    "=",
    "!",
    "0",
    "1",
    "-1",
    "99",
    "1e308",
    "18446744073709551616",
    "NA",
    "é",
    "\u{feff}",
    "\u{a0}",
    "total",
];

/// Files in the folder NETMEND_FUZZ_FILES, such as workbooks, are mutated too.
fn corpus() -> Vec<Vec<u8>> {
    let mut corpus: Vec<Vec<u8>> = SAMPLES.map(Vec::from).into();
    let mut runner = runner(1);
    for writer in WRITERS.iter().cycle().take(2 * WRITERS.len()) {
        let network = networks(writer.names)
            .new_tree(&mut runner)
            .unwrap()
            .current();
        corpus.push((writer.write)(&network).into());
    }
    let tables = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tables").into();
    for folder in [tables]
        .into_iter()
        .chain(env::var_os("NETMEND_FUZZ_FILES"))
    {
        let mut files: Vec<_> = fs::read_dir(folder)
            .unwrap()
            .map(|file| file.unwrap().path())
            .collect();
        files.sort();
        corpus.extend(files.iter().map(|file| fs::read(file).unwrap()));
    }
    corpus
}

fn mutate(bytes: &mut Vec<u8>, corpus: &[Vec<u8>], random: &mut Random) {
    for _ in 0..random.random_range(1..5) {
        let start = random.random_range(0..=bytes.len());
        let end = bytes
            .len()
            .min(start + [0, 1, 1, 3, 20].choose(random).unwrap());
        let other = corpus.choose(random).unwrap();
        let from = random.random_range(0..=other.len());
        let replacement = match random.random_range(0..12) {
            0 => return bytes.truncate(start),
            1 => vec![random.random()],
            2 | 3 => Vec::new(),
            4 => bytes[start..end].repeat(2),
            5 | 6 => other[from..other.len().min(from + 30)].to_vec(),
            _ => INSERTS.choose(random).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
}

/// Changes one part and packs it again, so that the checksums hold.
fn mutate_archive(bytes: &[u8], corpus: &[Vec<u8>], random: &mut Random) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut packed = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let chosen = random.random_range(0..archive.len());
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).unwrap();
        let mut content = Vec::new();
        part.read_to_end(&mut content).unwrap();
        if index == chosen {
            mutate(&mut content, corpus, random);
        }
        let stored =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        packed
            .start_file(String::from_utf8_lossy(part.name_raw()), stored)
            .unwrap();
        packed.write_all(&content).unwrap();
    }
    packed.finish().unwrap().into_inner()
}

fn options(random: &mut Random) -> ReadOptions {
    let mut options = ReadOptions::default();
    for _ in 0..random.random_range(0..4) {
        let formats: Vec<Format> = Format::names().map(|name| name.parse().unwrap()).collect();
        let column = Some(
            ["weight", "relation", "1", "3"]
                .choose(random)
                .unwrap()
                .to_string(),
        );
        match random.random_range(0..17) {
            0 => options.format = formats.choose(random).copied(),
            1 => options.directed = Some(random.random()),
            2 => options.two_mode = Some(random.random()),
            3 => options.header = Some(random.random()),
            4 => options.na = [Na::Absent, Na::Unmeasured].choose(random).copied(),
            5 => options.n_default = Some(random.random_range(0..4)),
            6 => options.columns.x = column,
            7 => options.columns.q = column,
            8 => options.columns.wave = column,
            9 => options.columns.source = column,
            10 => options.separator = [' ', ',', '1'].choose(random).copied(),
            11 => options.skip_lines = Some(1),
            12 => options.count_repeats = true,
            13 => options.columns.ignored = column,
            14 => options.threshold = Some(random.random_range(-1.0..3.0)),
            15 => options.na_codes = vec!["1".into(), "a".into()],
            _ => options.pairs_only = true,
        }
    }
    options
}

/// Returns how many inputs were tried, and how many of them were read.
fn fuzz(seed: u64, mut goes_on: impl FnMut(usize) -> bool) -> (usize, usize) {
    let (corpus, mut random) = (corpus(), Random::seed_from_u64(seed));
    let (mut tried, mut read) = (0, 0);
    while goes_on(tried) {
        let mut bytes = corpus.choose(&mut random).unwrap().clone();
        if is_zip(&bytes) && random.random_ratio(9, 10) {
            bytes = mutate_archive(&bytes, &corpus, &mut random);
        } else {
            mutate(&mut bytes, &corpus, &mut random);
        }
        let options = options(&mut random);
        let preview_and_read = || {
            if let Some(preview) = Source::from_reader("data", &bytes[..])
                .ok()
                .and_then(|source| Preview::of(&source, &options))
            {
                preview.assign(0, Some(Role::Target), &mut options.clone());
            }
            read_bytes(&bytes, &options)
        };
        let Ok(outcome) = catch_unwind(preview_and_read) else {
            panic!(
                "seed {seed}, input {tried}: {options:?}\n{}",
                bytes.escape_ascii()
            );
        };
        match outcome {
            Ok(input) => read += usize::from(input.report.pairs > 0),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
        tried += 1;
    }
    (tried, read)
}

#[test]
fn mutated_files_never_panic() {
    let (tried, read) = fuzz(1, |tried| tried < 20_000);
    assert!(
        read > tried / 20,
        "only {read} of {tried} inputs got through a reader"
    );
}

#[test]
#[ignore = "runs for NETMEND_FUZZ_SECONDS, or five minutes"]
fn long_fuzz() {
    let seconds = env::var("NETMEND_FUZZ_SECONDS").map_or(300, |seconds| seconds.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(seconds);
    let (tried, read) = fuzz(rand::random(), |_| Instant::now() < end);
    println!("{tried} inputs, of which {read} were read and the rest refused");
}
