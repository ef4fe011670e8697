//! Random totally unimodular programs as MPS text, and glpsol's answers. The benchmark shares them.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Family {
    Interval,
    Bipartite,
    Network,
}

pub const FAMILIES: [Family; 3] = [Family::Interval, Family::Bipartite, Family::Network];

/// Right-hand sides have from 1 to `digits` digits. A tame program has an optimum; a wild one has
/// any kind of row, bound and answer.
pub fn generate(
    family: Family,
    (rows, columns): (usize, usize),
    digits: u32,
    wild: bool,
    seed: u64,
) -> String {
    let (mut rng, mut amounts) = (Rng::with_seed(seed), Rng::with_seed(!seed));
    let mut text = String::from("NAME random\nROWS\n N cost\n");
    for row in 0..rows {
        let kind = if wild {
            ['E', 'L', 'G'][rng.usize(..3)]
        } else {
            'E'
        };
        writeln!(text, " {kind} r{row}").unwrap();
    }
    text += "COLUMNS\n";
    let (mut sides, mut bounds) = (vec![0; rows], String::new());
    for column in 0..columns {
        let (first, half) = (rng.usize(..rows), rows / 2);
        let entries = match family {
            Family::Interval => (first..=rng.usize(first..rows))
                .map(|row| (row, 1))
                .collect(),
            Family::Bipartite => vec![(first % half, 1), (rng.usize(half..rows), 1)],
            Family::Network => vec![(first, 1), ((first + rng.usize(1..rows)) % rows, -1)],
        };
        let cost = if wild {
            rng.i32(-1..3)
        } else {
            rng.i32(1..1000)
        };
        writeln!(text, " x{column} cost {cost}").unwrap();
        let size = 10i128.pow(amounts.u32(1..=digits));
        let amount = amounts.i128(0..size);
        for (row, sign) in entries {
            writeln!(text, " x{column} r{row} {sign}").unwrap();
            sides[row] += sign * amount;
        }
        match rng.u8(..12) {
            0 | 1 if wild => writeln!(bounds, " UP b x{column} {}", amounts.i128(0..size)),
            2 if wild => writeln!(bounds, " FR b x{column}"),
            3 if wild => writeln!(bounds, " MI b x{column}\n UP b x{column} {amount}"),
            4 if wild => writeln!(bounds, " LO b x{column} {}", amounts.i128(-size..size)),
            _ => Ok(()),
        }
        .unwrap();
    }
    text += "RHS\n";
    for (row, side) in sides.iter().enumerate() {
        writeln!(text, " b r{row} {side}").unwrap();
    }
    if wild {
        writeln!(text, "RANGES\n b r0 {}", rng.i32(-5..5)).unwrap();
    }
    text + "BOUNDS\n" + &bounds + "ENDATA\n"
}

/// Runs `glpsol --exact` on `in.mps` in `folder`, and returns its status and objective.
pub fn glpsol(folder: &Path, flags: &[&str]) -> (&'static str, f64) {
    let mut command = Command::new("glpsol");
    command
        .current_dir(folder)
        .args(["--exact", "--freemps", "in.mps", "-w", "out"])
        .args(flags);
    assert!(
        command
            .output()
            .expect("glpsol is installed")
            .status
            .success()
    );
    let answer = std::fs::read_to_string(folder.join("out")).unwrap();
    let line = answer.lines().find(|line| line.starts_with("s ")).unwrap();
    let fields: Vec<_> = line.split(' ').collect();
    match fields[4..6] {
        ["f", "f"] => ("optimal", fields[6].parse().unwrap()),
        ["f", "n"] => ("unbounded", 0.0),
        _ => ("infeasible", 0.0),
    }
}
