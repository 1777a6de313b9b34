use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::reading::{inspect, read, refuses};
use crate::support::Sandbox;

/// Each sheet is its name and its cells, as `A1=text` or `B2=7` with a space between them.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_from(1900, sheets)
}

/// `B2=@7` is a date, seven days into that year.
fn workbook_from(year: u32, sheets: &[(&str, &str)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, content: String| {
        archive
            .start_file(path, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let (mut list, mut links) = (String::new(), String::new());
    for (index, (name, cells)) in sheets.iter().enumerate() {
        list += &format!("<sheet name='{name}' sheetId='{index}' r:id='r{index}'/>");
        links += &format!(
            "<Relationship Id='r{index}' Type='{TYPES}/worksheet' Target='worksheets/s{index}.xml'/>"
        );
        let cells: String = cells.split_whitespace().map(cell).collect();
        add(
            &format!("xl/worksheets/s{index}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        );
    }
    add(
        "_rels/.rels",
        format!(
            "<Relationships><Relationship Id='r' Type='{TYPES}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
        ),
    );
    add(
        "xl/workbook.xml",
        format!(
            "<workbook xmlns:r='{TYPES}'><workbookPr date1904='{}'/><sheets>{list}</sheets></workbook>",
            u8::from(year == 1904)
        ),
    );
    add(
        "xl/styles.xml",
        "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='16'/></cellXfs></styleSheet>".into(),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{links}</Relationships>"),
    );
    archive.finish().unwrap().into_inner()
}

fn cell(cell: &str) -> String {
    let (place, value) = cell.split_once('=').unwrap();
    match value.parse::<f64>() {
        _ if value.starts_with('@') => format!("<c r='{place}' s='1'><v>{}</v></c>", &value[1..]),
        Ok(_) => format!("<c r='{place}'><v>{value}</v></c>"),
        Err(_) => format!("<c r='{place}' t='inlineStr'><is><t>{value}</t></is></c>"),
    }
}

const LIST: &str = "B2=from C2=to D2=q B3=101 C3=a,b D3=0.25 B5=101.0 C5=102 D5=1";
const MATRIX: &str = "B1=a C1=b D1=c A2=a C2=1 A3=b B3=1 D3=1 A4=c C4=1";

#[test]
fn a_sheet_holds_a_list_or_a_matrix() {
    let book = workbook(&[
        ("About", "A1=Survey A2=2019"),
        ("Ties", LIST),
        ("Grid", MATRIX),
    ]);
    read(&book, "")
        .is("edgelist", 3, "101-102:1 101-a,b:0.25")
        .warns("--sheet");
    read(&book, "--sheet grid").is("matrix", 3, "a-b b-c");
    read(&book, "--sheet 3").is("matrix", 3, "a-b b-c");
    refuses(&book, "--sheet Notes", &["\"Notes\"", "\"Ties\""]);
}

#[test]
fn the_sheet_that_looks_like_a_network_is_read() {
    let sizes = "A1=bird B1=mass A2=owl B2=0.4 A3=jay B3=0.2 A4=tit B4=0.1";
    read(workbook(&[("One", sizes), ("Two", MATRIX)]), "").is("matrix", 3, "a-b b-c");
    read(workbook(&[("May", LIST), ("Network", MATRIX)]), "").is("matrix", 3, "a-b b-c");
}

#[test]
fn one_workbook_can_hold_edges_and_nodes() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "book",
        workbook(&[
            ("Nodes", "A1=id B1=age A2=a B2=3 A3=b B3=4 A4=c B4=5"),
            ("Edges", "A1=from B1=to A2=a B2=b"),
        ]),
    );
    inspect(&sandbox, "book --nodes book").is("edgelist", 3, "a-b");
}

#[test]
fn faults_are_placed_by_row() {
    refuses(
        workbook(&[("Ties", &LIST.replace("D5=1", "D5=2"))]),
        "",
        &["line 5", "outside 0 to 1"],
    );
    let book = workbook(&[("Ties", LIST)]);
    refuses(&book[..book.len() / 2], "", &["cut short"]);
}

#[test]
fn a_far_cell_does_not_fill_the_memory() {
    refuses(
        workbook(&[("Ties", &format!("{LIST} XFD1048576=1"))]),
        "",
        &["line 1048576"],
    );
}

#[test]
fn a_date_is_the_same_day_whichever_year_the_workbook_counts_from() {
    for (year, days) in [(1900, 45537), (1904, 44075)] {
        let cells = format!(
            "A1=source B1=target C1=result A2=ATM B2=@{days} C2=positive A3=ATM B3=SEPT3 C3=negative"
        );
        let (sandbox, book) = (Sandbox::new(), workbook_from(year, &[("Lab", &cells)]));
        read(&book, "").warns("\"2024-09-02\" (line 2) may be names such as SEPT2");
        sandbox.write(
            "genes",
            "from,to\nSEPT1,SEPT2\nSEPT2,SEPT3\nSEPT1,TP53\nTP53,ATM\n",
        );
        sandbox.write("book", book);
        sandbox
            .run("run genes --tests book --sweeps 2 --out out")
            .success();
        let tests = sandbox.csv("out/tests.csv");
        assert_eq!(
            [&tests[0]["source"], &tests[0]["result"]],
            ["SEPT2", "positive"],
            "{year}"
        );
    }
}
