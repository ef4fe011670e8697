//! What the crates of this workspace share. Not for users: it may change in any release.

pub mod events;
pub(crate) mod pages;

mod bulky;
mod holes;
mod methods;
mod monitor;
mod passes;
mod room;
mod standing;

pub use crate::answer::min_cut::{MinCut, circulate, min_cut, source_side};
pub use crate::answer::path::{Path, new_path};
pub use crate::answer::{Amounts, BasisParts, Ending, plan, stated_cut};
#[cfg(feature = "io")]
pub use crate::io::shared::*;
pub use crate::name::find_named;
pub use crate::number::binary::{TENS, scaled_double};
pub use crate::problem::doubles::{most_decimals, scaled_doubles};
pub use crate::problem::pipes::bounds_only;
pub use crate::problem::{ArcKind, Column, bounds_at, number_at};
pub use bulky::Bulky;
pub use events::Pivot;
pub use holes::with_holes;
pub use methods::*;
pub use monitor::*;
pub use passes::*;
pub use room::{keep_freed_memory, require_memory};
pub use standing::{Cause, Standing};

/// A network's lists, by node or arc index.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Columns<'a> {
    pub supplies: &'a Column,
    pub tails: &'a [u32],
    pub heads: &'a [u32],
    pub kinds: &'a [ArcKind],
    pub lowers: &'a Column,
    pub uppers: &'a Column,
    pub costs: &'a Column,
}
