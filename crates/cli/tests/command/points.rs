//! `aggarwal transport`.

use serde_json::{Value, json};

use crate::support::{Folder, Ran};

const DEPOTS: &str = include_str!("../../../../samples/depots.csv");
const SHOPS: &str = include_str!("../../../../samples/shops.csv");
const HEADER: &str = "from,to,flow,unit_cost,total_cost\n";

fn folder(sources: &str, targets: &str) -> Folder {
    Folder::new().with("a", sources).with("b", targets)
}

fn transport(sources: &str, targets: &str, flags: &str) -> Ran {
    folder(sources, targets).run(&format!("transport a b --verify {flags}"))
}

#[test]
fn named_points_get_a_table_a_proof_and_a_picture() {
    let folder = folder(DEPOTS, SHOPS);
    let ran = folder.run("transport a b --verify --draw plan.svg");
    ran.says(
        0,
        &[
            "optimal: cost 860.5 (3 sources",
            "the proof holds",
            "a: coordinate `x`, `y`; weight `supply`; name `name`",
        ],
    );
    assert!(
        ran.without_warning()
            .stdout
            .starts_with(&format!("{HEADER}Harbour,Quay,12,4.25,51\n"))
    );
    let svg = std::fs::read_to_string(folder.path("plan.svg")).unwrap();
    let picture = roxmltree::Document::parse(&svg).unwrap();
    let count = |tag: &str| {
        picture
            .descendants()
            .filter(|it| it.has_tag_name(tag))
            .count()
    };
    assert_eq!(
        (count("circle"), count("path")),
        (11, ran.stdout.lines().count() - 1)
    );
}

#[test]
fn json_has_the_potentials_and_what_is_left() {
    let (sources, targets) = ("x,mass\n0,2\n0.3,1\n", "name,x,mass\n\"a, b\",0.1,2\n");
    transport(sources, targets, "").says(3, &["supply 3, but the targets demand 2", "--normalize"]);
    let ran = transport(
        sources,
        targets,
        "--max-flow --metric cityblock --format json",
    );
    let answer: Value =
        serde_json::from_str(&ran.says(0, &["1 of the supply is left"]).stdout).unwrap();
    assert_eq!(answer["objective"], 0.2);
    assert_eq!(
        answer["flows"],
        json!([{"from": 1, "to": "a, b", "flow": 2}])
    );
    assert_eq!(answer["sources"][1]["unmet"], 1);
    let potential = |side: &str| answer[side][0]["potential"].as_f64().unwrap();
    assert!((potential("sources") + potential("targets") - 0.1).abs() < 1e-15);
    let ran = transport(sources, targets, "--normalize --time-limit 0 --format json");
    assert_eq!(
        ran.says(5, &["time limit"]).key("reason"),
        Some("\"time_limit\"")
    );
}

#[test]
fn every_spelling_of_a_table_gives_the_same_points() {
    for sources in [
        "1.5,2\n4,6\n",
        "  1.5e0   2\n\n 4 6\n",
        "# made today\n# x y\n1.5 2\n# a remark\n4 6\n",
        "Sites of 2024\n\nx;y\n1,5;2\n4;6\n",
        "Sites of 2024,\n,\n1.5,2\n4,6\n",
        "sep=,\n1.5,2\n4,6\n",
        "y\tX\n2\t1.5\n6\t4\n",
        ",x,y\n0,1.5,2\n1,4,6\n",
        "id,town,x,y,region\n7,Ash,1.5,2,north\n8,Elm,4,6,\n",
        "x,y,weight\nkm,km,t\n1.5,2,0.5\n4,6,0.5\n",
        "Ash,1.5,2\n#2,4,6\n",
        "name,x,y,region\n#1,1.5,2,north\n# rows 1, 2, and no more\n#2,4,6,south\n",
        "name,x,y\n-,km,km\nAsh,1.5,2\nElm,4,6\n",
    ] {
        transport(sources, "x,y\n0,0\n", "")
            .says(0, &["cost 29.125 "])
            .without_warning();
    }
    let census = "x,y,people,year\n1.5,2,1,2020\n4,6,3,2020\n";
    let flags = "--column weight=people --column coordinate=x --column coordinate=y --normalize";
    transport(census, "0,0\n", flags).says(0, &["cost 40.5625 ", "ignored `year`"]);
    transport("1,5\n2,5\n", "0\n", "--decimal comma").says(0, &["cost 4.25 "]);
    transport("lat,lon\n1,2\n", "x,y\n1,2\n", "").says(0, &["degrees", "different headings"]);
    transport("latent_1,latent_2\n1,2\n", "0,0\n", "")
        .says(0, &["cost 5 "])
        .without_warning();
}

#[test]
fn a_grid_is_an_image() {
    let ran = transport("0,3,0\n0,0,0\n", "0 0\n1 0\n0 2\n", "--grid");
    assert_eq!(
        ran.says(0, &["cost 10 "]).stdout,
        format!("{HEADER}r1c2,r2c1,1,2,2\nr1c2,r3c2,2,4,8\n")
    );
}

#[test]
fn a_point_that_lacks_its_numbers_is_no_title_and_no_comment() {
    for (sources, line) in [
        ("x,y\nNA,NA\n1,2\n", 2),
        ("inf,-inf\n1,2\n", 1),
        ("name,x,y\nAsh,,\nElm,1,2\n", 2),
        ("name,a,b\nAsh,NA,NA\nElm,1,2\n", 2),
        ("x,y\n1,2\n#N/A,#N/A\n", 3),
        ("#DIV/0!,2\n1,2\n", 1),
        ("1 2\n#REF! 4\n", 2),
    ] {
        transport(sources, "0,0\n", "").says(1, &[&format!("line {line}: the coordinate")]);
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (sources, flags, cause) in [
        ("", "", "a: there is no row of numbers"),
        ("x,y\n1,2\n3\n", "", "line 3: the coordinate is missing"),
        (
            "x,y\nNaN,2\n",
            "",
            "line 2: the coordinate `NaN` is not a number",
        ),
        (
            "NaN,2\n1,2\n",
            "",
            "line 1: the coordinate `NaN` is not a number",
        ),
        (
            "1,2\n1,2,3\n",
            "",
            "line 2: this row has 3 cells, but the table has 2",
        ),
        (
            "x,y,weight\n1,2,-1\n",
            "",
            "line 2: the weight `-1` is negative",
        ),
        (
            "x;y;mass\n1,2,3\n4,5,6\n",
            "",
            "line 2: this row has 3 cells",
        ),
        (
            "about 1,2\n3,4\n",
            "",
            "line 1: `about 1` is no number, but most of its column are",
        ),
        ("x,y,people\n1,2,3\n", "", "`people` could be a weight"),
        (
            "x,y,supply,demand\n1,2,3,4\n",
            "",
            "could both be the weight",
        ),
        ("x;y\n1,234;2\n", "", "--decimal"),
        (
            "name,x,y\nAsh,1,2\nTotal,1,2\n",
            "",
            "line 3: `Total` looks like a row of totals",
        ),
        ("1,2,3\n", "", "have 3 coordinates, but those of b have 2"),
        ("1,2\n1,1e200\n", "", "a: point 2 has a coordinate larger"),
        (
            "x,y,weight\n1,2,0\n",
            "--normalize",
            "cannot be divided by their sum",
        ),
        (
            "1,2\n",
            "--column weight=size",
            "neither file has a column `size`",
        ),
        ("x,y\n1,2\n", "--grid", "a grid has only numbers"),
        ("1,2\n", "--draw a", "it is also the input"),
        ("1,2\n", "--draw plan.png", "cannot draw a .png file"),
        ("1,2\n", "--draw -", "the same place"),
        ("1,2\n", "-o plan.svg", "--draw"),
    ] {
        transport(sources, "0,0\n", flags).says(1, &[cause]);
    }
    transport("1\n", "2\n", "--draw plan.svg").says(1, &["these have 1 coordinate"]);
}
