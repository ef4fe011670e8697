//! A fleet schedule: the fewest buses that run a timetable, and with those the least empty driving.
//!
//! Each trip is an arc that must carry one unit. Further arcs join it to the trips that the same bus
//! could run next, and the paths of the flow are the buses' days.

mod picture;

use std::error::Error;

use aggarwal::Network;
use aggarwal::forms::{Model, paths};
use picture::Picture;

/// Where the towns lie along a road, in minutes.
const TOWNS: [usize; 4] = [0, 45, 95, 150];
/// The cost of a bus, which outweighs all empty driving.
const BUS: usize = 100_000;

/// Towns are indices, and times are minutes after six.
struct Trip {
    from: usize,
    to: usize,
    leaves: usize,
    arrives: usize,
}

fn drive(from: usize, to: usize) -> usize {
    TOWNS[from].abs_diff(TOWNS[to])
}

fn timetable() -> Vec<Trip> {
    let mut random = fastrand::Rng::with_seed(3);
    let mut below = |end| random.u32(..end) as usize;
    let trip = |_| {
        let (from, leaves) = (below(4), 10 * below(72));
        let to = (from + 1 + below(3)) % 4;
        Trip {
            from,
            to,
            leaves,
            arrives: leaves + drive(from, to) + 10,
        }
    };
    (0..40).map(trip).collect()
}

fn can_follow(first: &Trip, next: &Trip) -> bool {
    first.arrives + drive(first.to, next.from) <= next.leaves
}

fn schedule() -> Result<Picture, Box<dyn Error>> {
    let trips = timetable();
    let mut network = Network::new();
    let [morning, night] = [0; 2].map(|supply| network.add_node(supply));
    let ends: Vec<_> = trips
        .iter()
        .map(|_| [0; 2].map(|supply| network.add_node(supply)))
        .collect();
    // The trips are the first arcs, so they share their indices.
    network.add_arcs(ends.iter().map(|&[start, end]| (start, end, 1..=1, 0)))?;
    for (trip, &[start, end]) in trips.iter().zip(&ends) {
        network.add_arcs([(morning, start, 0..=1, BUS), (end, night, 0..=1, 0)])?;
        for (next, &[next_start, _]) in trips.iter().zip(&ends) {
            if can_follow(trip, next) {
                network.add_arc(end, next_start, 0..=1, drive(trip.to, next.from))?;
            }
        }
    }
    let mut model = Model::new(&network);
    let outcome = model.send_cheapest(morning, night)?.solve()?;
    model.verify(&outcome)?;
    let plan = outcome.plan().ok_or("a bus for each trip would do")?;

    let mut days: Vec<Vec<&Trip>> = Vec::new();
    for path in paths(&network, plan.flows())? {
        days.push(
            path.arcs()
                .iter()
                .filter_map(|arc| trips.get(arc.index()))
                .collect(),
        );
    }
    days.sort_by_key(|day| day[0].leaves);
    let changes = || days.iter().flat_map(|day| day.windows(2));
    let empty: usize = changes().map(|pair| drive(pair[0].to, pair[1].from)).sum();
    assert_eq!(days.concat().len(), trips.len());
    assert!(changes().all(|pair| can_follow(pair[0], pair[1])));
    assert_eq!(plan.cost(), (days.len() * BUS + empty) as i64);

    let title = format!(
        "{} buses run {} trips, and drive empty (orange) for {empty} minutes",
        days.len(),
        trips.len()
    );
    println!("{title}.");
    Ok(chart(&title, &days))
}

fn chart(title: &str, days: &[Vec<&Trip>]) -> Picture {
    let bottom = 36 + 24 * days.len();
    let mut picture = Picture::new(790, bottom + 28);
    let x = |minutes: usize| 62 + minutes * 4 / 5;
    picture.text([12, 20], "black", title);
    for hour in (0..=14).step_by(2) {
        picture.line([x(60 * hour), 32], [x(60 * hour), bottom], "#d5dae0", 1.0);
        picture.text(
            [x(60 * hour) - 16, bottom + 16],
            "#66727f",
            &format!("{:02}:00", 6 + hour),
        );
    }
    for (bus, day) in days.iter().enumerate() {
        let y = 46 + 24 * bus;
        picture.text([12, y + 4], "black", &format!("Bus {}", bus + 1));
        for pair in day.windows(2).filter(|pair| pair[0].to != pair[1].from) {
            let there = pair[0].arrives + drive(pair[0].to, pair[1].from);
            picture.line([x(pair[0].arrives), y], [x(there), y], "#e07b00", 5.0);
        }
        for trip in day {
            let [from, to] = [trip.from, trip.to].map(|town| ['A', 'B', 'C', 'D'][town]);
            picture.line(
                [x(trip.leaves), y],
                [x(trip.arrives) - 1, y],
                "#2166ac",
                18.0,
            );
            picture.text(
                [x(trip.leaves) + 5, y + 4],
                "white",
                &format!("{from}→{to}"),
            );
        }
    }
    picture
}

fn main() -> Result<(), Box<dyn Error>> {
    Ok(schedule()?.save("fleet.svg")?)
}

#[test]
fn the_buses_run_every_trip() {
    schedule().unwrap();
}
