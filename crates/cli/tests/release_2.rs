//! The commands, flags and JSON keys that the second release, 0.2.0, added. This file is never edited.
//!
//! It uses only the problems in `stored/2`, and the answers that this release wrote for them. Further flags,
//! keys, columns and sheets pass, and no wording is fixed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::Value;
use tempfile::TempDir;

/// Each stored answer of `solve`, with its exit code, its problem and its other flags.
const SOLVED: &[(&str, i32, &str, &str)] = &[
    ("pipes.json", 0, "pipes.max", ""),
    (
        "canals.json",
        0,
        "canals.csv --nodes locks.csv",
        "--source Mill --sink Shop --two-way",
    ),
    (
        "rules.json",
        0,
        "arcs.csv --nodes nodes.csv",
        "--sensitivity --paths",
    ),
    ("tight.json", 3, "arcs.csv --nodes tight.csv", ""),
    ("amount.json", 0, "matrix.csv", "--amount 1"),
    ("profit.json", 0, "matrix.csv", "--maximize"),
    (
        "lanes.json",
        0,
        "lanes.xlsx --sheet May --column cost=Quote --column lower= --skip-missing",
        "",
    ),
];

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/2")
}

/// Standard output and standard error of a run in the stored folder. `output` ends the arguments.
#[track_caller]
fn run(code: i32, arguments: &str, output: Option<&Path>) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_aggarwal"));
    command.args(arguments.split_whitespace()).args(output);
    let ran = command.current_dir(stored()).output().unwrap();
    let texts = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(ran.status.code(), Some(code), "{arguments}: {texts:?}");
    texts
}

/// Asserts that `new` has all that `old` has. Where another value would do as well, only the type must stay.
fn keeps(old: &Value, new: &Value, place: &str) {
    let free = [
        "/stats",
        "/potential",
        "/explanation",
        "/cut",
        "/paths",
        "canals.json/flows",
    ];
    let is_free = free.iter().any(|key| place.contains(key));
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, part) in old.iter().filter(|(key, _)| *key != "basis") {
                let place = format!("{place}/{key}");
                keeps(part, new.get(key).expect(&place), &place);
            }
        }
        (Value::Array(old), Value::Array(new)) if is_free || old.len() == new.len() => {
            old.iter()
                .zip(new)
                .for_each(|(old, new)| keeps(old, new, place));
        }
        (Value::Number(_), Value::Number(_)) | (Value::String(_), Value::String(_)) if is_free => {}
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[track_caller]
fn answers_as(name: &str, code: i32, arguments: &str) {
    let [new, _] = run(code, &format!("{arguments} --format json"), None);
    let old = fs::read_to_string(stored().join(name)).unwrap();
    let [old, new] = [old, new].map(|text| serde_json::from_str(&text).unwrap());
    keeps(&old, &new, name);
}

/// Asserts that each line of a stored text begins a line of today's.
#[track_caller]
fn prints_as(name: &str, arguments: &str) {
    let [new, _] = run(0, arguments, None);
    for old in fs::read_to_string(stored().join(name)).unwrap().lines() {
        assert!(
            new.lines().any(|line| line.starts_with(old)),
            "no {old} in {new}"
        );
    }
}

#[test]
fn stored_answers_verify_start_a_solve_and_are_given_again() {
    for &(answer, code, problem, flags) in SOLVED {
        run(0, &format!("verify {problem} {answer}"), None);
        answers_as(answer, code, &format!("solve {problem} {flags}"));
        answers_as(
            answer,
            code,
            &format!("solve {problem} {flags} --warm {answer}"),
        );
    }
}

#[test]
fn the_other_forms_of_an_answer_keep_their_lines() {
    let solve = "solve arcs.csv --nodes nodes.csv --sensitivity";
    prints_as("rules.txt", solve);
    prints_as("rules.csv", &format!("{solve} --format csv"));
    let [quiet, loud, short] =
        ["", "--verbose", "-v"].map(|flag| run(0, &format!("solve pipes.max {flag}"), None));
    assert!(loud[0] == quiet[0] && short[0] == quiet[0]);
    assert!(loud[1].lines().count() > quiet[1].lines().count());
}

#[test]
fn a_workbook_keeps_its_sheets_and_cells() {
    let folder = TempDir::new().unwrap();
    for (name, format) in [("plan.xlsx", ""), ("plan", "--format xlsx")] {
        let path = folder.path().join(name);
        let solve = "solve arcs.csv --nodes nodes.csv --sensitivity --paths";
        run(0, &format!("{solve} {format} --output"), Some(&path));
        let [mut old, mut new]: [Xlsx<_>; 2] =
            [stored().join("rules.xlsx"), path].map(|it| open_workbook(it).unwrap());
        assert!(!new.worksheet_range("Summary").unwrap().is_empty());
        for sheet in ["Flows", "Nodes", "Paths"] {
            let [old, new] = [&mut old, &mut new].map(|book| book.worksheet_range(sheet).unwrap());
            assert_eq!(old.height(), new.height());
            assert!(
                old.rows()
                    .all(|old| new.rows().any(|new| new.starts_with(old))),
                "{sheet}"
            );
        }
    }
}

#[test]
fn points_are_transported() {
    let points = "transport depots.csv shops.csv";
    answers_as(
        "moves.json",
        0,
        &format!("{points} --max-flow --metric cityblock --threads 2 --verify"),
    );
    answers_as("unequal.json", 3, points);
    answers_as(
        "late.json",
        5,
        &format!("{points} --max-flow --time-limit 0"),
    );
    answers_as(
        "grids.json",
        0,
        "transport before.csv after.csv --grid --normalize --metric euclidean",
    );
    let columns = "--column coordinate=x --column weight=mass --column name= --decimal point";
    prints_as(
        "moves.csv",
        &format!("{points} {columns} --max-flow --metric sqeuclidean --format csv"),
    );

    let folder = TempDir::new().unwrap();
    for (flag, name, start) in [
        ("--draw", "plan.svg", "<svg"),
        ("--output", "plan.json", "{"),
        ("-o", "plan.csv", "from,"),
    ] {
        let path = folder.path().join(name);
        run(0, &format!("{points} --max-flow {flag}"), Some(&path));
        assert!(fs::read_to_string(path).unwrap().starts_with(start));
    }
    run(1, "transport depots.csv absent.csv", None);
    run(2, &format!("{points} --metric absent"), None);
}

#[test]
fn a_picture_takes_the_flags_for_tables() {
    let flags = "--sheet May --column cost=Quote --skip-missing";
    for more in ["--two-way", "--maximize"] {
        assert!(run(0, &format!("draw lanes.xlsx {flags} {more}"), None)[0].contains("<svg"));
    }
}
