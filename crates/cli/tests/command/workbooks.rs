//! Workbooks in and out.

use std::fs;
use std::io::{Cursor, Read, Write};

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{Format, Formula, Workbook};

use crate::support::*;

/// A sheet for each name and text. Cells that are numbers are stored as numbers.
fn book(sheets: &[(&str, &str)]) -> Workbook {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (1..).zip(text.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number),
                    Err(_) => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book
}

fn solve_book(mut book: Workbook, flags: &str) -> Ran {
    solve(book.save_to_buffer().unwrap(), flags)
}

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An OpenDocument workbook of one sheet with these rows.
fn open_document(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="S">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn the_arcs_and_the_nodes_are_found_on_their_sheets() {
    let clean = solve_tables(ROUTES, SITES, "");
    let ran = solve_book(
        book(&[("Sites", SITES), ("Read me", "May"), ("Routes", ROUTES)]),
        "",
    );
    assert_eq!(
        ran.without_warning()
            .says(0, &["sheets ignored: `Read me`"])
            .stdout,
        clean.stdout
    );
    let sheets = [
        ("Costs", ",X,Y\nP,1,2.125\nQ,4,9"),
        ("Plants", "Plant,Supply\nP,8\nQ,2"),
        ("Shops", "Shop,Demand\nX,2\nY,8"),
    ];
    solve_book(book(&sheets), "").without_warning().costs("25");
    let sites = book(&[("Sites", SITES), ("Routes", ROUTES)])
        .save_to_buffer()
        .unwrap();
    solve_tables(ROUTES, gzip(&sites), "").costs("147");
}

#[test]
fn a_choice_of_sheets_is_left_to_the_user() {
    let dearer = ROUTES.replace("Market,3,", "Market,4,");
    let both = || book(&[("May", ROUTES), ("June", &dearer), ("Sites", SITES)]);
    solve_book(both(), "").says(1, &["`May`, `June`", "--sheet"]);
    solve_book(both(), "--sheet may").costs("147");
    solve_book(both(), "--sheet July").says(1, &["no sheet `July`", "`June`"]);
    let mut hidden = both();
    hidden.worksheet_from_index(1).unwrap().set_hidden(true);
    solve_book(hidden, "")
        .says(0, &["warning:", "`June`"])
        .costs("147");
    solve_book(book(&[("Sites", SITES)]), "").says(1, &["none of the sheets"]);
}

#[test]
fn cells_that_are_no_plain_numbers() {
    let lanes = || book(&[("Lanes", "from,to,cost,capacity\nA,B,1,4\nA,B,5,9")]);
    let with = |edit: &dyn Fn(&mut rust_xlsxwriter::Worksheet)| {
        let mut book = lanes();
        edit(book.worksheet_from_index(0).unwrap());
        solve_book(book, "--source A --sink B")
    };
    with(&|sheet| _ = sheet.write(2, 3, 0.1 + 0.2)).costs("46.2");
    with(&|sheet| _ = sheet.write(2, 3, Formula::new("1+1").set_result("2"))).costs("53");
    let ran = with(&|sheet| _ = sheet.write(2, 4, Formula::new("1/0").set_result("#DIV/0!")));
    ran.says(1, &["sheet `Lanes`, row 3:", "#DIV/0!"]);
    let shown = |code| Format::new().set_num_format(code);
    with(&|sheet| _ = sheet.write_with_format(2, 3, 45000, &shown("d-mmm")))
        .says(1, &["`2023-03-15`"]);
    let ran = with(&|sheet| {
        sheet
            .write_with_format(2, 3, 1, &shown("[$$-409]#,##0.00"))
            .unwrap();
        sheet
            .write_with_format(3, 3, 5, &shown("#,##0.00\\ [$€-407]"))
            .unwrap();
    });
    ran.says(1, &["row 4:", "two currencies"]);
    let ran = with(&|sheet| {
        sheet.merge_range(2, 4, 3, 4, "", &Format::new()).unwrap();
        sheet.write(2, 4, 4).unwrap();
    });
    ran.says(0, &["warning: row 4", "merged"]).costs("24");
}

#[test]
fn open_document_is_read_within_the_limits() {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let two = r#"<table:table-cell office:value-type="float" office:value="2" table:number-columns-repeated="2"/>"#;
    let row = |times: u32, cells: String| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>"#
        )
    };
    let header = row(1, ["from", "to", "cost", "capacity"].map(text).concat());
    let rest = row(
        1_000_000,
        r#"<table:table-cell table:number-columns-repeated="16000"/>"#.into(),
    );
    let run = |rows: String| {
        solve(
            open_document(&format!("{header}{rows}")),
            "--source A --sink B",
        )
    };
    run(row(3, text("A") + &text("B") + two) + &rest).costs("12");
    let unsolved = r#"<table:table-cell office:value-type="float" office:value="1"/><table:table-cell table:formula="of:=2+2"/>"#;
    run(row(1, text("A") + &text("B") + unsolved)).says(1, &["row 2:", "without its value"]);
    let nameless = r#"<table:table-cell table:formula="of:=[.E1]"/>"#;
    run(row(1, text("A") + nameless + two)).says(1, &["row 2:", "`to`", "without its value"]);
    run(row(1, text("A") + &text("B") + two) + &row(1, text("A") + &text("#REF!") + two))
        .says(0, &["errors of a spreadsheet", "`#REF!`", "row 3"]);
    run(row(1_000_000, two.replace("\"2\"/", "\"9000\"/"))).says(1, &["limit of 8388608 cells"]);
    run(row(1, text(r#"<text:s text:c="99999999999"/>"#))).says(1, &["limit of 536870912 bytes"]);
}

#[test]
fn what_is_no_workbook_or_claims_too_much_is_refused() {
    solve(zipped(&[("arcs.csv", ROUTES)]), "").says(1, &["zip archive"]);
    let claim = [
        ("xl/workbook.xml", ""),
        (
            "xl/sharedStrings.xml",
            r#"<sst uniqueCount="99999999999"/>"#,
        ),
    ];
    solve(zipped(&claim), "").says(1, &["limit of"]);
    let whole = book(&[("Routes", ROUTES)]).save_to_buffer().unwrap();
    solve(&whole[..whole.len() / 2], "").says(1, &["workbook cannot be read"]);
    let mut far = book(&[("Routes", ROUTES), ("Sites", SITES)]);
    far.add_worksheet()
        .write(0, 0, "a")
        .unwrap()
        .write(1_048_575, 16_383, "z")
        .unwrap();
    solve_book(far, "").costs("147");
}

#[test]
fn a_plan_is_written_as_a_workbook_in_which_names_stay_text() {
    let folder = Folder::new().with("arcs", "from,to,cost,capacity\n007,=1+1,2.5,4\n");
    let flags = "--source 007 --sink =1+1 --paths --sensitivity";
    folder
        .run(&format!("solve arcs {flags} --output plan.xlsx"))
        .says(0, &[]);
    let mut book = Xlsx::new(Cursor::new(fs::read(folder.path("plan.xlsx")).unwrap())).unwrap();
    assert_eq!(book.sheet_names(), ["Summary", "Flows", "Nodes", "Paths"]);
    let flows = book.worksheet_range("Flows").unwrap();
    let names = ["007", "=1+1"].map(|name| Data::String(name.into()));
    assert_eq!(
        flows[1][..5],
        [&names[..], &[4.0, 2.5, 10.0].map(Data::Float)].concat()
    );
    assert_eq!(
        book.worksheet_range("Summary").unwrap()[2][1],
        Data::Float(10.0)
    );
}

#[test]
fn gz_compresses_the_format_that_comes_before_it() {
    let folder = Folder::new().with("problem", BAKERY);
    folder
        .run("solve problem --output flows.csv.gz")
        .says(0, &[]);
    let (file, mut text) = (
        fs::File::open(folder.path("flows.csv.gz")).unwrap(),
        String::new(),
    );
    flate2::read::GzDecoder::new(file)
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, folder.run("solve problem --format csv").stdout);
    folder
        .run("solve problem --output answer.json.gz")
        .says(0, &[]);
    folder.run("verify problem answer.json.gz").says(0, &[]);
}
