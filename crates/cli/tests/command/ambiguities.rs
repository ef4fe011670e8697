//! What could mean two things names its line, its cause and its flag; what is wrong, the first two.

use crate::support::*;

const ENDS: &str = "p min 2 1\nn 1 2\nn 2 -2\n";
const NODES: &str = "node,supply\na,1\nb,-1\n";

#[test]
fn node_ids_from_zero() {
    let text = "p min 2 1\nn 0 2\nn 1 -2\na 0 1 0 5 3\n";
    solve(text, "").says(1, &["line 2:", "node 0", "--zero-based"]);
    assert_eq!(solve(text, "--zero-based").stdout, "s 6\nf 0 1 2\n");
    solve("p min 2 1\na 1 0 0 5 3\n", "").says(1, &["line 2:", "--zero-based"]);
}

#[test]
fn capacity_below_lower_bound() {
    let (text, flag) = (format!("{ENDS}a 1 2 0 -1 3\n"), "--unlimited-below-lower");
    solve(&text, "").says(1, &["line 4:", "capacity -1 is below", flag]);
    solve(&text, flag).costs("6");
    let table = "from,to,cost,capacity\na,b,3,-1\n";
    solve_tables(table, NODES, "").says(1, &["arcs.csv: line 2:", flag]);
    solve_tables(table, NODES, flag).costs("3");
}

#[test]
fn three_numbers_in_a_min_file() {
    let text = format!("{ENDS}a 1 2 1.5000000\n");
    solve(&text, "").says(1, &["line 4:", "three numbers", "--arc-capacity"]);
    solve(&text, "--arc-capacity inf").costs("3");
    solve(&text, "--arc-capacity 1").says(3, &["at most 1"]);
}

#[test]
fn node_listed_twice() {
    let text = "p min 2 1\nn 1 2\nn 1 3\nn 2 -2\nn 2 -3\na 1 2 0 9 1\n";
    solve(text, "").says(
        1,
        &["line 3:", "node 1 is listed twice", "--duplicate-nodes"],
    );
    solve(text, "--duplicate-nodes sum").costs("5");
    solve(text, "--duplicate-nodes last").costs("3");
    let (arcs, nodes) = ("from,to,cost\na,b,1\n", "node,supply\na,1\nb,-2\na,1\n");
    solve_tables(arcs, nodes, "").says(1, &["nodes.csv: line 4:", "`a` is listed twice"]);
    solve_tables(arcs, nodes, "--duplicate-nodes sum").costs("2");
}

#[test]
fn a_mark_that_could_group_thousands() {
    for (arcs, by_point, by_comma) in [
        ("from,to,cost\na,b,\"1,234\"\n", "1234", "1.234"),
        ("from;to;cost\na;b;1,234\n", "1234", "1.234"),
        ("from;to;cost\na;b;1.234\n", "1.234", "1234"),
    ] {
        solve_tables(arcs, NODES, "").says(1, &["line 2:", "1234 or 1.234", "--decimal"]);
        solve_tables(arcs, NODES, "--decimal point").costs(by_point);
        solve_tables(arcs, NODES, "--decimal comma").costs(by_comma);
    }
    solve(format!("{ENDS}a 1 2 2 1,234 1\n"), "").says(1, &["line 4:", "--decimal"]);
}

#[test]
fn other_numbers_settle_the_decimal_mark() {
    solve_tables("from;to;cost\na;b;1,234\na;b;2,5\n", NODES, "").costs("1.234");
    solve_tables("from;to;cost\na;b;1.234\na;b;2.5\n", NODES, "").costs("1.234");
    solve_tables("from,to,cost\na,b,1.234\n", NODES, "").costs("1.234");
    solve_tables("from\tto\tcost\na\tb\t1.234\na\tb\t2,5\n", NODES, "").says(1, &["--decimal"]);
}

#[test]
fn malformed_files() {
    for (text, message) in [
        ("", "no header"),
        (
            "a 1 2 0 1 1\n",
            "line 1: a node or an arc comes before the header",
        ),
        ("p min 2\n", "line 1: the header must be"),
        ("p sp 2 1\n", "line 1: the problem type `sp`"),
        ("p min 2 0\np min 2 0\n", "line 2: a second header"),
        (
            "c\np min 2 2\na 1 2 0 1 1\n",
            "line 2: the header says 2 arcs, but the file has 1",
        ),
        (
            "p min 2 1\na 1 2 0 1 1\na 1 2 0 1 1\n",
            "line 3: more arcs than the 1",
        ),
        ("p min 2 1\na 1 3 0 1 1\n", "line 2: `3` is not a node"),
        ("p min 2 1\na -1 2 0 1 1\n", "line 2: `-1` is not a node"),
        ("p min 2 1\na 1 2 0 1\n", "line 2: an arc must be"),
        ("p min 2 1\na 1 2 0 1-1\n", "line 2: an arc must be"),
        ("p min 2 1\na 1 2 0 1 1 1\n", "line 2: an arc must be"),
        (
            "p min 2 1\na 1 2 0 1 NaN\n",
            "line 2: the cost `NaN` is not a number",
        ),
        (
            "p min 2 1\na 1 2 0 1 -inf\n",
            "line 2: the cost `-inf` is infinite",
        ),
        ("p min 2 0\nx 1 2\n", "line 2: a line must start with"),
        ("p max 2 0\nn 1 s\n", "needs a source `n ID s` and a sink"),
        (
            "p max 2 0\nn 1 s\nn 1 t\n",
            "line 3: the source is also the sink",
        ),
        ("p max 3 0\nn 1 s\nn 2 s\n", "line 3: a second source"),
        ("p asn 2 1\nn 1\na 2 1 5\n", "line 3: an arc must lead from"),
        ("from,to,colour\na,b,red\n", "line 1: no column `cost`"),
        (
            "source,origin,to,cost\n",
            "line 1: both `source` and `origin`",
        ),
        ("from,to,cost\na,b,1,234\n", "line 2: the row has 4 cells"),
        ("from,to,cost\na,b,\n", "line 2: the cost is missing"),
        (
            "from,to,cost\na,b,1 2\n",
            "line 2: the cost `1 2` is not a number",
        ),
        (
            "from,to,cost\nTotal,,3\n",
            "line 2: the name in the column `to` is missing",
        ),
        (
            "from,to,cost\n\"a,b,1\nb,c,1\n",
            "line 2: a quote is never closed",
        ),
        ("PK\u{3}\u{4}", "save the sheet as CSV"),
    ] {
        solve(text, "").says(1, &[message]);
    }
    solve_tables(BAKERY, SITES, "").says(1, &["takes no table of nodes"]);
    solve_tables(ROUTES, "node,supply,demand\na,,-1\n", "").says(1, &["line 2:", "negative"]);
    let packed = gzip(BAKERY.as_bytes());
    solve(&packed[..packed.len() - 6], "").says(1, &["cannot be read"]);
}

#[test]
fn likely_slips_in_tables_get_warnings() {
    solve(ROUTES, "").says(3, &["warning: no node has a supply"]);
    let ran = solve("from,to,cost,capacity\na,b,1,2\n", "--source a --sink b");
    assert!(!ran.says(0, &["Shipped: 2"]).stderr.contains("warning"));
    let ran = solve_tables(ROUTES, SITES.replace("Market", "market"), "");
    ran.says(3, &["`market` and `Market`", "no arc names `market`"]);
    assert!(!solve_tables(ROUTES, SITES, "").stderr.contains("warning"));
}
