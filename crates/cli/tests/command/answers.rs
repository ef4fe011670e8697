//! The written answers, `verify`, `generate`, and usage.

use std::fs;

use aggarwal::Family;

use crate::support::*;

const ONE_ROAD: &str = "p min 2 1\nn 1 10\nn 2 -10\na 1 2 0 15 3\n";

fn verify(problem: &str, answer: &str) -> Ran {
    Folder::new()
        .with("problem", problem)
        .with("answer", answer)
        .run("verify problem answer")
}

#[test]
fn json_has_the_documented_keys() {
    let ran = solve(ONE_ROAD, "--format json");
    assert_eq!(ran.says(0, &["optimal: cost 30"]).stderr.lines().count(), 1);
    assert_eq!(
        (ran.key("format"), ran.key("flows")),
        (Some("1"), Some("[10]"))
    );
    let stats: serde_json::Value = serde_json::from_str(ran.key("stats").unwrap()).unwrap();
    assert_eq!(stats["algorithm"], "auto");
    assert!(
        stats["solve_seconds"].is_number() && stats["pivots"].is_u64() && stats["phases"].is_u64()
    );
}

#[test]
fn csv_keeps_names_and_disarms_formulas() {
    let arcs = "from,to,cost\n=1+1,\"Café \"\"A\"\", Inc\",2.5\n";
    let nodes = "node,supply\n=1+1,2\n\"Café \"\"A\"\", Inc\",-2\n";
    assert_eq!(
        solve_tables(arcs, nodes, "--format csv").stdout,
        "from,to,flow,unit_cost,total_cost\n'=1+1,\"Café \"\"A\"\", Inc\",2,2.5,5\n"
    );
    let json = solve_tables(arcs, nodes, "--format json");
    assert_eq!(json.key("nodes"), Some(r#"["=1+1", "Café \"A\", Inc"]"#));
}

#[test]
fn every_kind_of_answer_verifies() {
    let open = "p max 2 1\nn 1 s\nn 2 t\na 1 2 inf\n";
    for problem in [BAKERY, PIPES, JOBS, ROUTES, open, "from,to,cost\na,a,-1\n"] {
        let ran = verify(problem, &solve(problem, "--format json").stdout);
        assert!(ran.says(0, &[]).stdout.starts_with("the proof holds"));
    }
}

#[test]
fn false_and_damaged_answers_fail() {
    let good = r#"{"format": 1, "status": "optimal", "objective": 30, "flows": [10], "potentials": [3, 0]}"#;
    verify(ONE_ROAD, good).says(0, &[]);
    for (old, new, message) in [
        ("30", "30.000000000000000001", "states the cost"),
        ("[10]", "[9]", "node 1 out of balance"),
        ("[10]", "[16]", "the arc 1 -> 2"),
        ("[10]", "[10, 0]", "2 flows"),
        ("[3, 0]", "[0, 0]", "reduced cost"),
        ("[3, 0]", "[1e999999999, 0]", "out of range"),
        ("\"format\": 1", "\"format\": 2", "format 2"),
        ("optimal", "infeasible", "no `cut`"),
        ("optimal", "stopped", "no proof"),
        ("}", "", "line 1"),
    ] {
        verify(ONE_ROAD, &good.replace(old, new)).says(1, &[message]);
    }
    let cut = solve(ONE_ROAD.replace("15", "5"), "--format json").stdout;
    verify(ONE_ROAD, &cut).says(1, &["cut"]);
    verify(ONE_ROAD, "s 30\n").says(1, &["--format json"]);
}

#[test]
fn the_extension_of_the_output_picks_its_format() {
    let folder = Folder::new().with("problem", ONE_ROAD);
    for (name, start) in [("a.json", "{"), ("a.CSV", "from,"), ("a.txt", "s 30")] {
        assert_eq!(
            folder.run(&format!("solve problem --output {name}")).stdout,
            ""
        );
        assert!(
            fs::read_to_string(folder.path(name))
                .unwrap()
                .starts_with(start)
        );
    }
}

#[test]
fn generated_networks_repeat_and_solve() {
    for family in Family::ALL {
        let generate = || {
            Folder::new()
                .run(&format!("generate {family} --nodes 64 --seed 3"))
                .stdout
        };
        let text = generate();
        assert_eq!(text, generate());
        let outcome = aggarwal::solve(&aggarwal::generate(*family, 64, 3).unwrap()).unwrap();
        solve(text, "").costs(&outcome.plan().unwrap().cost().to_string());
    }
}

#[test]
fn wrong_usage_is_code_2() {
    for arguments in [
        "",
        "solve",
        "solve - --time-limit=-1",
        "solve - --time-limit nan",
        "generate cube --nodes 9",
    ] {
        Folder::new().run(arguments).says(2, &["--help"]);
    }
    Folder::new()
        .run("solve absent.min")
        .says(1, &["cannot open absent.min"]);
}

#[test]
fn help_has_an_example_for_every_command() {
    let help = Folder::new().run("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = listed
        .map_while(|line| line.split_whitespace().next())
        .collect();
    assert!(names.len() > 3);
    for name in names.into_iter().filter(|&name| name != "help") {
        let own = Folder::new().run(&format!("{name} --help")).stdout;
        assert!(own.contains(&format!("\n  aggarwal {name} ")), "{name}");
    }
}
