//! Our side of the race on matrices: `matrix assignment|transport SIZE FILE`.
//!
//! The file holds little-endian doubles: the supplies, the demands, and the costs by rows. Prints the
//! cost, and the seconds from those doubles to the answer.

use std::error::Error;
use std::time::Instant;

use aggarwal::forms::{Matrix, Transport};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [form, size, file] = &arguments[..] else {
        return Err("usage: matrix assignment|transport SIZE FILE".into());
    };
    let (size, bytes) = (size.parse()?, std::fs::read(file)?);
    let doubles: Vec<f64> = (bytes.as_chunks().0.iter())
        .map(|&bytes| f64::from_le_bytes(bytes))
        .collect();
    let (weights, costs) = (doubles.split_at_checked(2 * size)).ok_or("the file is too short")?;
    let (supplies, demands) = weights.split_at(size);

    let start = Instant::now();
    let matrix = Matrix::dense(size, size, costs)?;
    let outcome = match form.as_str() {
        "assignment" => Transport::assignment(&matrix),
        _ => Transport::new(&matrix, supplies.iter().copied(), demands.iter().copied())?,
    }
    .solve()?;
    let cost = outcome.plan().ok_or("no optimum")?.cost().to_f64();
    println!("{cost} {}", start.elapsed().as_secs_f64());
    Ok(())
}
