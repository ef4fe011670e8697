//! Pictures of a small network with its answer, as SVG or as DOT for Graphviz, and of a plan between
//! points in the plane.
//!
//! ```
//! use aggarwal::io::{self, ReadOptions};
//! use aggarwal_draw::{Format, Part, draw};
//!
//! let text = "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 3\n";
//! let problem = io::read(text.as_bytes(), &ReadOptions::default())?;
//! let outcome = aggarwal::solve(problem.network())?;
//! let svg = draw(&problem, &outcome, Part::Whole, Format::Svg)?;
//! assert!(svg.starts_with("<svg") && svg.contains("4 / 9"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

// A `Selection` of nodes and arcs becomes a `Scene`, which has every word and style but no positions.
// Graphviz places a DOT file; `layout` places an SVG.
mod dot;
mod layout;
mod points;
mod scene;
mod selection;
mod style;
mod svg;
mod text;

use aggarwal::Outcome;
use aggarwal::io::Problem;

pub use points::draw_points;
use scene::Scene;
use selection::Selection;

/// The language of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A finished drawing of up to 60 nodes and 120 arcs.
    Svg,
    /// Input for Graphviz, of up to 200 nodes and 400 arcs.
    Dot,
}

impl Format {
    /// Checks that a picture of so many nodes and arcs could be read.
    ///
    /// # Errors
    /// There are more than the format's limit.
    pub fn check_size(self, nodes: usize, arcs: usize) -> Result<(), TooLarge> {
        // Beyond these, arcs cannot be followed by eye, and Graphviz is slow.
        let (most_nodes, most_arcs) = match self {
            Self::Svg => (60, 120),
            Self::Dot => (200, 400),
        };
        if nodes <= most_nodes && arcs <= most_arcs {
            return Ok(());
        }
        Err(TooLarge {
            nodes,
            arcs,
            most_nodes,
            most_arcs,
        })
    }
}

/// How much of the network a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// Every node and arc.
    Whole,
    /// The arcs that carry flow, or the cut with its bottleneck, or the cycle.
    Answer,
}

/// The picture would have too many nodes or arcs to be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a picture of {nodes} nodes and {arcs} arcs is too large to read; \
     the limit is {most_nodes} nodes and {most_arcs} arcs"
)]
pub struct TooLarge {
    /// The nodes that it would show.
    pub nodes: usize,
    /// The arcs that it would show.
    pub arcs: usize,
    most_nodes: usize,
    most_arcs: usize,
}

/// The text of a picture of `problem` with its `outcome`.
///
/// # Errors
/// The part has more nodes or arcs than the format holds.
///
/// # Panics
/// May panic if `outcome` answers another problem.
pub fn draw(
    problem: &Problem,
    outcome: &Outcome,
    part: Part,
    format: Format,
) -> Result<String, TooLarge> {
    let selection = match part {
        Part::Whole => Selection::whole(problem),
        Part::Answer => Selection::answer(problem, outcome),
    };
    let [nodes, arcs] = selection.count();
    format.check_size(nodes, arcs)?;
    let scene = Scene::new(problem, outcome, &selection);
    Ok(match format {
        Format::Svg => svg::svg(&scene),
        Format::Dot => dot::dot(&scene),
    })
}
