//! A file as people save it gives the answer of a clean one.

use std::fs::File;

use crate::support::*;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// The same text as editors, shells and spreadsheets write it.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("DOS end of file", format!("{text}\u{1a}").into()),
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        (
            "Windows-1252",
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        ),
        ("decomposed accents", text.replace('é', "e\u{301}").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        (
            "blank lines",
            format!("\n{}", text.replace('\n', "\n\n  \n")).into(),
        ),
        ("padding", text.replace('\n', " \n ").into()),
        (
            "a title",
            format!("A plan for May, by cost\n\n{text}").into(),
        ),
        ("gzip", gzip(text.as_bytes())),
        ("gzip in two members", [gzip(front), gzip(back)].concat()),
        ("gzip of UTF-16", gzip(&utf16(&marked, u16::to_le_bytes))),
    ]
}

#[test]
fn dimacs_in_every_form() {
    for (text, objective) in [(BAKERY, "147"), (PIPES, "5"), (JOBS, "9")] {
        let clean = solve(text, "");
        clean.costs(objective);
        let own = [
            ("tabs", text.replace(' ', "\t").into()),
            ("upper case", text.to_uppercase().into()),
            ("decimal commas", text.replace('.', ",").into()),
            (
                "comments everywhere",
                text.replace('\n', " c note\nc\n").into(),
            ),
        ];
        for (form, bytes) in forms(text).into_iter().chain(own) {
            let ran = solve(bytes, "");
            assert_eq!(ran.stdout, clean.stdout, "{form}: {}", ran.stderr);
        }
    }
}

#[test]
fn tables_in_every_form() {
    let clean = solve_tables(ROUTES, SITES, "");
    clean.costs("147");
    let all = |text: &str| {
        let semicolons = text.replace(',', ";").replace('.', ",");
        let quoted = text
            .lines()
            .map(|row| format!("\"{}\"\n", row.replace(',', "\",\"")));
        let own = [
            ("tabs", text.replace(',', "\t").into()),
            ("spaces after commas", text.replace(',', ", ").into()),
            ("empty rows", text.replace('\n', "\n,,\n").into()),
            ("quotes", quoted.collect::<String>().into()),
            (
                "a line for the separator",
                format!("sep=;\n{semicolons}").into(),
            ),
            ("semicolons and decimal commas", semicolons.into()),
        ];
        forms(text).into_iter().chain(own)
    };
    for ((form, arcs), (_, nodes)) in all(ROUTES).zip(all(SITES)) {
        for ran in [
            solve_tables(arcs, SITES, ""),
            solve_tables(ROUTES, nodes, ""),
        ] {
            assert_eq!(ran.stdout, clean.stdout, "{form}: {}", ran.stderr);
        }
    }
}

#[test]
fn headers_in_any_case_order_and_wording() {
    for header in [
        "Notes,Cost,TO,Distance,Capacity,From",
        "id,Unit Cost ($),Destination,weight,Upper_Bound,Origin",
        ",cost_usd,to_city,length,capacity tons,from_city",
    ] {
        let arcs = format!("{header}\nx,2,b,99,3,a\ny,5,b,1,,a\n");
        solve_tables(arcs, "Demand,Name\n-4,a\n4,b\n", "").costs("11");
    }
}

#[test]
fn numbers_as_spreadsheets_show_them() {
    for (cell, value) in [
        ("\"$1,234.50\"", "1234.5"),
        ("\"1.234,5 €\"", "1234.5"),
        ("\"1,234,567\"", "1234567"),
        ("1 234", "1234"),
        ("1'234.5", "1234.5"),
        ("(2.5)", "-2.5"),
        ("−3", "-3"),
        ("1.5E+3", "1500"),
    ] {
        solve_tables(
            format!("from,to,cost\na,b,{cell}"),
            "node,supply\na,1\nb,-1",
            "",
        )
        .costs(value);
    }
}

#[test]
fn standard_input() {
    let folder = Folder::new().with("problem", gzip(BAKERY.as_bytes()));
    let input = File::open(folder.path("problem")).unwrap();
    Ran::from(folder.aggarwal("solve -").stdin(input).output().unwrap()).costs("147");
    folder.run("verify - -").says(1, &["only one file"]);
}

#[test]
fn line_numbers_survive_long_files_with_crlf() {
    let filler = "c seven\r\n".repeat(100_000);
    solve(format!("p min 1 1\r\n{filler}a 1 1 0 1 x\r\n"), "").says(1, &["line 100002:"]);
    solve("from,to,cost\r\n\r\n\"a\r\nb\",c,1\r\nc,d,x\r\n", "").says(1, &["line 5:"]);
}

/// An upper-case letter takes a line off the reader's fast path.
#[test]
fn the_fast_path_reads_what_the_general_one_does() {
    let costs = "0.5 1.234 -0 007 -2.50 9223372036854775808 -9999999999999999999 18446744073709551617 \
                 0.123456789012345678 1844674407.3709551617 3. .5 1e3";
    let arcs: String = costs
        .split(' ')
        .map(|cost| format!("a 1 1 1 1.0 {cost}\n"))
        .collect();
    let text = format!("p min 1 14\n{arcs}a 1 1 2 inf 1\n");
    let fast = solve(&text, "--format csv");
    fast.says(0, &[]);
    assert!(fast.stdout.contains(",18446744073709551617,"));
    assert_eq!(
        fast.stdout,
        solve(text.to_uppercase(), "--format csv").stdout
    );
}
