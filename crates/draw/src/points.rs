//! A plan between two sets of points in the plane, as SVG.

use std::fmt::Write;

use aggarwal::forms::{Points, TransportPlan};

use crate::style::{ArcKind, FAINT_INK, INK, NodeKind};

/// The longer side of the plot, the space around it, and the space above it.
const SIDE: f64 = 720.0;
const MARGIN: f64 = 30.0;
const HEAD: f64 = 80.0;
/// More marks of one kind would only blot each other out.
const MOST_MARKS: usize = 4000;

/// At most [`MOST_MARKS`] of the items. They follow the golden ratio, since a fixed stride could follow
/// the columns of a grid.
fn thinned<T>(items: Vec<T>) -> Vec<T> {
    let share = MOST_MARKS as f64 / items.len() as f64;
    let is_kept = |at: usize| (at as f64 * 0.618_033_988_749_895).fract() < share;
    let kept = items.into_iter().enumerate().filter(|it| is_kept(it.0));
    kept.map(|it| it.1).take(MOST_MARKS).collect()
}

/// Each point that has a weight, with that weight.
fn weighted(
    set: &Points,
    amounts: impl Iterator<Item = (usize, f64)>,
) -> Option<Vec<(&[f64], f64)>> {
    let mut weights = vec![0.0; set.len()];
    for (at, amount) in amounts {
        *weights.get_mut(at)? += amount;
    }
    let points = (0..set.len()).filter_map(|at| set.get(at));
    Some(points.zip(weights).filter(|it| it.1 > 0.0).collect())
}

/// The SVG of a `plan` between points in the plane, with the second axis upwards. The area of a dot
/// and the width of a line go with their amounts. Of more than 4,000 of either, a sample is drawn.
///
/// There is none unless the points have two dimensions, and are those that the plan is about.
///
/// ```
/// use aggarwal::forms::{PointTransport, Points};
///
/// let (depot, shops) = (Points::new(2, [0.0, 0.0])?, Points::new(2, [1.0, 0.0, 0.0, 2.0])?);
/// let outcome = PointTransport::new(depot.clone(), shops.clone(), [3], [1, 2])?.solve()?;
/// let svg = aggarwal_draw::draw_points(&depot, &shops, outcome.plan().unwrap()).unwrap();
/// assert!(svg.contains("Optimal: cost 9"));
/// # Ok::<(), aggarwal::Error>(())
/// ```
pub fn draw_points(sources: &Points, targets: &Points, plan: &TransportPlan) -> Option<String> {
    if sources.dimensions() != 2 || targets.dimensions() != 2 {
        return None;
    }
    let double = |amount: &aggarwal::Number| amount.to_f64().clamp(1e-290, 1e290);
    let shipments =
        || (plan.shipments().iter()).map(|(row, column, amount)| ([*row, *column], double(amount)));
    let side = |side: usize, set, unmet: &[(usize, aggarwal::Number)]| {
        let left = unmet.iter().map(|(at, amount)| (*at, double(amount)));
        weighted(
            set,
            shipments()
                .map(|(ends, amount)| (ends[side], amount))
                .chain(left),
        )
    };
    let dots = [
        side(0, sources, plan.unmet_rows())?,
        side(1, targets, plan.unmet_columns())?,
    ];
    let counts = [dots[0].len(), dots[1].len(), plan.shipments().len()];

    let [xs, ys] = [0, 1].map(|axis| {
        let values = || dots.iter().flatten().map(|it| it.0[axis]);
        [f64::min, f64::max].map(|end| values().reduce(end).unwrap_or(0.0))
    });
    let scale = SIDE / (xs[1] - xs[0]).max(ys[1] - ys[0]).max(1e-300);
    let left = MARGIN + (SIDE - (xs[1] - xs[0]) * scale) / 2.0;
    let place = |point: &[f64]| {
        (
            left + (point[0] - xs[0]) * scale,
            HEAD + (ys[1] - point[1]) * scale,
        )
    };
    let radius = (0.18 * SIDE / (counts[0].max(counts[1]).min(MOST_MARKS) as f64).sqrt()).min(11.0);
    let heaviest = dots.iter().flatten().map(|it| it.1).fold(0.0, f64::max);

    let (lines, mut marks) = (thinned(shipments().collect()), String::new());
    let (blue, faint) = (
        ArcKind::Used.style().colour,
        (14.0 / (lines.len() as f64).sqrt()).min(0.8),
    );
    let most = lines.iter().map(|it| it.1).fold(0.0, f64::max);
    writeln!(
        marks,
        r#"<g stroke="{blue}" stroke-opacity="{faint:.2}" stroke-linecap="round">"#
    )
    .ok()?;
    for ([row, column], amount) in lines {
        let ((x1, y1), (x2, y2)) = (place(sources.get(row)?), place(targets.get(column)?));
        let pen = (0.4 * radius * amount / most).max(0.3);
        writeln!(
            marks,
            r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke-width="{pen:.1}"/>"#
        )
        .ok()?;
    }
    let colours = [NodeKind::Supply, NodeKind::Demand].map(|kind| kind.colours().1);
    for (dots, colour) in dots.into_iter().zip(colours) {
        writeln!(marks, r#"</g><g fill="{colour}" fill-opacity="0.8">"#).ok()?;
        for (point, weight) in thinned(dots) {
            let ((x, y), size) = (
                place(point),
                (0.7 * radius * (weight / heaviest).sqrt()).max(0.8),
            );
            writeln!(marks, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{size:.1}"/>"#).ok()?;
        }
    }

    let exact = plan.cost().to_string();
    let title = match exact.len() {
        ..=16 => format!("Optimal: cost {exact}"),
        _ if (1e-3..1e9).contains(&plan.cost().to_f64()) => {
            format!("Optimal: cost about {:.6}", plan.cost().to_f64())
        }
        _ => format!("Optimal: cost about {:.6e}", plan.cost().to_f64()),
    };
    let sampled = if counts.iter().any(|&it| it > MOST_MARKS) {
        "; a sample is drawn"
    } else {
        ""
    };
    let ([green, violet], [from, to, shipped]) = (colours, counts);
    let (width, height) = (
        SIDE + 2.0 * MARGIN,
        (HEAD + (ys[1] - ys[0]) * scale + MARGIN).ceil(),
    );
    Some(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="12">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="white"/>
<text x="{MARGIN}" y="30" font-size="14" font-weight="bold" fill="{INK}">{title}</text>
<text x="{MARGIN}" y="50" fill="{FAINT_INK}"><tspan fill="{green}">● Sources: {from}</tspan>, <tspan fill="{violet}">● targets: {to}</tspan>, <tspan fill="{blue}">— shipments: {shipped}</tspan>{sampled}</text>
{marks}</g>
</svg>
"#
    ))
}
