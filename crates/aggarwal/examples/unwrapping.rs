//! Phase unwrapping: recovers a surface whose height is only known modulo one cycle, as in radar
//! interferometry.
//!
//! The steps between pixels must add up to zero round each square of four. Noise breaks that, and a
//! flow between the squares finds the fewest whole cycles to add so that they do.

mod picture;

use std::error::Error;

use aggarwal::Network;
use aggarwal::forms::Model;
use picture::Picture;

const SIDE: usize = 56;
const PIXELS: usize = SIDE * SIDE;

/// A noisy hill on a slope, in cycles.
fn terrain() -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    let height = |pixel: usize| {
        let [x, y] = [pixel % SIDE, pixel / SIDE].map(|it| it as f64 / SIDE as f64);
        let hill = 4.0 * (-14.0 * ((x - 0.55).powi(2) + (y - 0.5).powi(2))).exp();
        hill + 1.5 * x + 0.42 * (random.f64() - 0.5)
    };
    (0..PIXELS).map(height).collect()
}

fn wrap(phase: f64) -> f64 {
    phase - phase.round()
}

/// The whole cycles to add to the step from each pixel to the right, and to the step down.
fn corrections(phases: &[f64]) -> Result<Vec<[f64; 2]>, Box<dyn Error>> {
    // A square has the number of its top left pixel. All that lies outside is one node.
    let square = |row: usize, column: usize| match row.max(column) < SIDE - 1 {
        true => row * SIDE + column,
        false => PIXELS - 1,
    };
    let mut network = Network::new();
    let squares = network.add_nodes([0; PIXELS]);
    let (mut sums, mut steps) = (vec![0.0; PIXELS], Vec::new());
    for pixel in 0..PIXELS {
        let (row, column) = (pixel / SIDE, pixel % SIDE);
        let [here, above, left] = [
            (row, column),
            (row.wrapping_sub(1), column),
            (row, column.wrapping_sub(1)),
        ]
        .map(|(row, column)| square(row, column));
        for (axis, next, tail, head) in [(0, pixel + 1, here, above), (1, pixel + SIDE, left, here)]
        {
            if [column, row][axis] < SIDE - 1 {
                let step = wrap(phases[next] - phases[pixel]);
                sums[tail] -= step;
                sums[head] += step;
                steps.push((
                    pixel,
                    axis,
                    network.add_arc(squares[tail], squares[head], 0.., 1)?,
                ));
            }
        }
    }
    network.set_supplies(&Vec::from_iter(sums.into_iter().map(f64::round)))?;

    let mut model = Model::new(&network);
    for arc in network.arcs() {
        model.two_way(arc)?;
    }
    let outcome = model.solve()?;
    model.verify(&outcome)?;
    let plan = outcome.plan().ok_or("every square can reach the outside")?;
    let mut cycles = vec![[0.0; 2]; PIXELS];
    for (pixel, axis, arc) in steps {
        cycles[pixel][axis] = plan.flow(arc).to_f64();
    }
    Ok(cycles)
}

/// Adds up the steps down the first column, and then along each row.
fn integrate(phases: &[f64], cycles: &[[f64; 2]]) -> Vec<f64> {
    let mut heights = vec![phases[0]];
    for pixel in 1..PIXELS {
        let axis = usize::from(pixel % SIDE == 0);
        let last = pixel - [1, SIDE][axis];
        heights.push(heights[last] + wrap(phases[pixel] - phases[last]) + cycles[last][axis]);
    }
    heights
}

fn unwrap() -> Result<Picture, Box<dyn Error>> {
    let truth = terrain();
    let phases: Vec<f64> = truth.iter().copied().map(wrap).collect();
    let plain = integrate(&phases, &[[0.0; 2]; PIXELS]);
    let mended = integrate(&phases, &corrections(&phases)?);

    let [before, after] = [&plain, &mended].map(|heights| {
        let errors = heights
            .iter()
            .zip(&truth)
            .map(|(found, truth)| found - truth);
        errors.filter(|error| error.abs() > 0.5).count()
    });
    println!("Of {PIXELS} pixels, {before} are wrong row by row, and {after} with the flow.");
    assert!(before > PIXELS / 10 && after < PIXELS / 100);

    let mut picture = Picture::new(720, 265);
    let shifted = phases.iter().map(|phase| 5.0 * (phase + 0.5)).collect();
    for (left, title, heights) in [
        (12, "Measured, modulo one cycle".into(), shifted),
        (248, format!("Row by row: {before} wrong pixels"), plain),
        (484, format!("By a flow: {after} wrong pixels"), mended),
    ] {
        picture.text([left, 20], "black", &title);
        paint(&mut picture, left, &heights);
    }
    Ok(picture)
}

/// Shows heights from 0 to 5 in ten shades, with a stroke for each run of one shade in a row.
fn paint(picture: &mut Picture, left: usize, heights: &[f64]) {
    let shades: Vec<usize> = heights
        .iter()
        .map(|it| (2.0 * it).clamp(0.0, 9.0) as usize)
        .collect();
    let mut strokes = vec![String::new(); 10];
    for (y, row) in shades.chunks(SIDE).enumerate() {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            strokes[run[0]] += &format!("M{x} {y}h{}", run.len());
            x += run.len();
        }
    }
    for (shade, path) in strokes.iter().enumerate() {
        let (red, green, blue) = (20 + 26 * shade, 50 + 21 * shade, 120 + 4 * shade);
        picture.add(&format!(
            "<path transform='translate({left} 32) scale(4)' stroke='rgb({red},{green},{blue})' d='{path}'/>"
        ));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    Ok(unwrap()?.save("unwrapping.svg")?)
}

#[test]
fn the_flow_recovers_the_terrain() {
    unwrap().unwrap();
}
