//! Planning again after a road closes. A `Solver` starts from its last basis, so a small change
//! takes few pivots.

mod picture;

use std::error::Error;

use aggarwal::{Network, NodeId, Plan, Solver, verify};
use picture::Picture;

const COLUMNS: usize = 14;
const ROWS: usize = 10;

/// A grid of crooked streets with two depots and twelve shops, and the place of each crossing. Arcs
/// 2k and 2k + 1 are the two directions of one road.
fn town() -> Result<(Network, Vec<[usize; 2]>), aggarwal::Error> {
    let mut random = fastrand::Rng::with_seed(5);
    let mut below = |end: usize| random.u32(..end as u32) as usize;
    let places: Vec<[usize; 2]> = (0..ROWS * COLUMNS)
        .map(|at| [at % COLUMNS, at / COLUMNS].map(|it| 26 * it + below(12)))
        .collect();
    let mut supplies = vec![0; places.len()];
    for shop in 0..12 {
        supplies[11 * shop + 5 + below(5)] -= 5;
    }
    supplies[2 * COLUMNS + 1] += 30;
    supplies[8 * COLUMNS + 3] += 30;

    let mut network = Network::new();
    let nodes = network.add_nodes(supplies);
    for at in 0..places.len() {
        let right = (at % COLUMNS + 1 < COLUMNS).then_some(at + 1);
        let down = (at + COLUMNS < places.len()).then_some(at + COLUMNS);
        for next in right.into_iter().chain(down) {
            let [x, y] = [0, 1].map(|axis| places[at][axis].abs_diff(places[next][axis]));
            let (a, b, length) = (nodes[at], nodes[next], (x * x + y * y).isqrt());
            network.add_arcs([(a, b, 0..=25, length), (b, a, 0..=25, length)])?;
        }
    }
    Ok((network, places))
}

/// The cheapest plan, with its proof checked, and the pivots that it took.
fn plan(solver: &mut Solver, network: &Network) -> Result<(Plan, u64), Box<dyn Error>> {
    let outcome = solver.solve(network)?;
    verify(network, &outcome)?;
    let plan = outcome.plan().ok_or_else(|| outcome.to_string())?;
    Ok((plan.clone(), outcome.stats().pivots))
}

fn replan() -> Result<Picture, Box<dyn Error>> {
    let (mut network, places) = town()?;
    let mut solver = Solver::new();
    let (before, first_pivots) = plan(&mut solver, &network)?;

    let busiest = network
        .arcs()
        .max_by_key(|&arc| before.flow(arc))
        .ok_or("no roads")?;
    for arc in network
        .arcs()
        .filter(|arc| arc.index() / 2 == busiest.index() / 2)
    {
        network.set_bounds(arc, 0..=0)?;
    }
    let (after, warm_pivots) = plan(&mut solver, &network)?;
    let (fresh, fresh_pivots) = plan(&mut Solver::new(), &network)?;
    println!("Planning again took {warm_pivots} pivots, and {fresh_pivots} from nothing.");
    assert!(after.flow(busiest).is_zero() && after.cost() >= before.cost());
    assert_eq!(after.cost(), fresh.cost());
    assert!(warm_pivots < fresh_pivots / 4);

    let mut picture = Picture::new(780, 320);
    picture.text(
        [14, 308],
        "#66727f",
        "Depots are green, shops violet, and the closed road is red.",
    );
    for (left, title, plan, pivots) in [
        (14, "Before", &before, first_pivots),
        (410, "After", &after, warm_pivots),
    ] {
        let place = |node: NodeId| [left + places[node.index()][0], 36 + places[node.index()][1]];
        picture.text(
            [left, 20],
            "black",
            &format!("{title}: cost {}, in {pivots} pivots", plan.cost()),
        );
        for arc in network.arcs() {
            let (colour, width) = match plan.flow(arc).to_f64() {
                0.0 if arc == busiest => ("#c81e3a", 5.0),
                0.0 if arc.index() % 2 == 0 => ("#d5dae0", 1.0),
                0.0 => continue,
                flow => ("#2166ac", 1.0 + flow / 5.0),
            };
            picture.line(
                place(network.tail(arc)),
                place(network.head(arc)),
                colour,
                width,
            );
        }
        for node in network
            .nodes()
            .filter(|&node| !network.supply(node).is_zero())
        {
            match network.supply(node).is_positive() {
                true => picture.dot(place(node), "#2f855a", 8),
                false => picture.dot(place(node), "#6b4fbb", 5),
            }
        }
    }
    Ok(picture)
}

fn main() -> Result<(), Box<dyn Error>> {
    Ok(replan()?.save("detour.svg")?)
}

#[test]
fn the_second_plan_is_optimal_and_quick() {
    replan().unwrap();
}
