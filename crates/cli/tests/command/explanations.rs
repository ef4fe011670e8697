//! Every "no" says why, in the user's names.

use serde_json::Value;

use crate::support::*;

#[test]
fn supply_and_demand_differ() {
    let ran = solve_tables(ROUTES, SITES.replace("20", "23"), "");
    ran.says(
        3,
        &["supply exceeds demand by 3 (total supply 38, total demand 35)"],
    );
    assert!(!ran.stderr.contains("Rounding"));
    assert!(ran.stdout.ends_with("s infeasible\n"));
}

#[test]
fn thirds_are_blamed_on_rounding() {
    let third = "0.3333333333333333";
    let text = format!("p min 4 0\nn 1 {third}\nn 2 {third}\nn 3 {third}\nn 4 -1\n");
    solve(text, "").says(
        3,
        &["demand exceeds supply by 0.0000000000000001", "Rounding"],
    );
    let arcs = format!("a 1 2 0 {third} 1\n").repeat(3);
    solve(format!("p min 2 3\nn 1 1\nn 2 -1\n{arcs}"), "").says(3, &["Rounding"]);
}

#[test]
fn a_bottleneck_is_named() {
    let arcs = "from,to,cost,capacity\nMill,Yard,1,\nYard,Shop,1,4\n";
    let ran = solve_tables(arcs, "node,supply\nMill,10\nShop,-10\n", "");
    ran.says(
        3,
        &[
            " 10, but at most 4 can",
            "(6 short)",
            "full arcs: Yard -> Shop (4)",
        ],
    );
    let forced = "from,to,cost,lower\nMill,Yard,1,2\n";
    solve(forced, "").says(3, &["lower bounds: Mill -> Yard (2)"]);
}

#[test]
fn a_large_cut_is_short_in_text_and_whole_in_json() {
    let arcs = "a 1 2 0 1 1\n".repeat(500);
    let ran = solve(
        format!("p min 2 500\nn 1 501\nn 2 -501\n{arcs}"),
        "--format json",
    );
    assert!(ran.says(3, &["and 494 more"]).stderr.len() < 300);
    let cut: Value = serde_json::from_str(ran.key("cut").unwrap()).unwrap();
    assert_eq!(cut["arcs"].as_array().unwrap().len(), 500);
    assert_eq!(
        (&cut["required"], &cut["available"]),
        (&501.into(), &500.into())
    );
}

#[test]
fn an_unbounded_cycle_is_named() {
    let ran = solve("from,to,cost\nEUR,USD,1\nUSD,EUR,-1.25\n", "");
    ran.says(4, &["EUR -> USD", "USD -> EUR", "costs -0.25 per unit"]);
    let open = "p max 3 2\nn 1 s\nn 3 t\na 2 3 inf\na 1 2 inf\n";
    solve(open, "").says(4, &["the path 1 -> 2 -> 3 has unlimited capacity"]);
}

#[test]
fn a_cut_with_supply_and_demand_gives_both() {
    let islands = "p min 4 2\nn 1 3\nn 2 -2\nn 3 2\nn 4 -3\na 1 2 0 9 1\na 3 4 0 9 1\n";
    solve(islands, "").says(3, &["(1 short)", "Together they supply", "No arc leads"]);
}
