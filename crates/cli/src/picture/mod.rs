//! Pictures of a network with its answer.
//!
//! A [`Selection`] of nodes and arcs becomes a [`Scene`], which has every word and style but no
//! positions. Graphviz places a DOT file; `layout` places an SVG.

mod dot;
mod layout;
mod scene;
mod selection;
mod style;
mod svg;
mod text;

pub use dot::write_dot;
pub use scene::Scene;
pub use selection::Selection;
pub use svg::write_svg;
