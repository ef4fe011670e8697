//! Names for nodes and arcs.

use std::fmt;

macro_rules! id {
    ($name:ident, $word:literal) => {
        #[doc = concat!("Names one ", $word, " of a network. Ids count from 0 in the order of adding, and are never reused.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this index. An index from `u32::MAX` up gives an id that no network holds.
            #[inline]
            pub fn new(index: usize) -> Self {
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }

            /// The position in slices of results.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($word, " {}"), self.0)
            }
        }
    };
}
id!(NodeId, "node");
id!(ArcId, "arc");
