//! The problem as the user states it.

mod bounds;
mod bulk;
mod column;
mod copies;
pub(crate) mod doubles;
mod ids;
mod list;
mod network;
pub(crate) mod pipes;

pub use bounds::{Bounds, bounds_at};
pub use column::Column;
pub use ids::{ArcId, NodeId};
use list::List;
pub use network::{ArcKind, Network, number_at};
