//! A list that is quick to make even if it is long.

use std::fmt;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::internal::pages;

/// A list of plain integers. A long one that is made whole lies in pages of its own until it grows.
pub struct List<T>(Stored<T>);

enum Stored<T> {
    Heap(Vec<T>),
    /// With the length of the list.
    Paged(MmapMut, usize),
}

impl<T: Pod> List<T> {
    /// A list of `len` arbitrary values, which the caller overwrites.
    pub(super) fn unwritten(len: usize) -> Self {
        match pages::obtain(len * size_of::<T>()) {
            Some(pages) => Self(Stored::Paged(pages, len)),
            None => vec![T::zeroed(); len].into(),
        }
    }

    pub(super) fn copy_of(values: &[T]) -> Self {
        let mut copy = Self::unwritten(values.len());
        copy.copy_from_slice(values);
        copy
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: T) {
        match &mut self.0 {
            Stored::Heap(values) => values.push(value),
            Stored::Paged(..) => self.move_and_push(value),
        }
    }

    #[cold]
    fn move_and_push(&mut self, value: T) {
        let mut values = Vec::with_capacity(2 * self.len());
        values.extend_from_slice(self);
        values.push(value);
        *self = values.into();
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(values: Vec<T>) -> Self {
        Self(Stored::Heap(values))
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        if let Stored::Paged(mapping, _) = std::mem::replace(&mut self.0, Stored::Heap(Vec::new()))
        {
            pages::recycle(mapping);
        }
    }
}

impl<T: Pod> Deref for List<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Stored::Heap(values) => values,
            Stored::Paged(pages, len) => &bytemuck::cast_slice(pages)[..*len],
        }
    }
}

impl<T: Pod> DerefMut for List<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Stored::Heap(values) => values,
            Stored::Paged(pages, len) => &mut bytemuck::cast_slice_mut(pages)[..*len],
        }
    }
}

impl<T: Pod> Clone for List<T> {
    fn clone(&self) -> Self {
        match &self.0 {
            Stored::Heap(values) => values.clone().into(),
            Stored::Paged(..) => Self::copy_of(self),
        }
    }
}

impl<T: Pod + fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ArcId, Error, Network, NodeId, Place};

    /// Enough for the tails to lie in pages.
    const ARCS: usize = 600_000;

    fn long(offset: i64) -> (Vec<i64>, Network) {
        let values: Vec<i64> = (offset..).take(ARCS).map(|at| at % 1000).collect();
        let mut network = Network::from_slices(&values, &values, &values, &[0; 1000]).unwrap();
        network.set_capacities(&values).unwrap();
        assert!(matches!(network.tails.0, Stored::Paged(..)));
        (values, network)
    }

    fn holds(network: &Network, values: &[i64]) -> bool {
        network.arc_count() == values.len()
            && network.arcs().zip(values).all(|(arc, &value)| {
                [network.tail(arc), network.head(arc)] == [NodeId::new(value as usize); 2]
                    && network.cost(arc) == value
                    && network.upper(arc) == Some(value.into())
            })
    }

    #[test]
    fn a_long_network_in_used_pages_is_cloned_edited_and_lengthened() {
        drop(long(1));
        let (values, network) = long(2);
        let (mut changed, mut clone) = (values.clone(), network.clone());
        let (arc, node) = (ArcId::new(5), NodeId::new(9));
        clone.set_cost(arc, -1).unwrap();
        assert_eq!([clone.cost(arc), network.cost(arc)], [-1, 7]);
        clone.set_cost(arc, 7).unwrap();
        clone.add_arc(node, node, 0..=9, 9).unwrap();
        changed.push(9);
        assert!(holds(&network, &values) && holds(&clone, &changed));
    }

    #[test]
    fn a_flaw_far_into_a_long_list_is_named() {
        let (values, mut network) = long(0);
        let arc = ArcId::new(ARCS - 3);
        for flaw in [1000, 1 << 32, i64::MIN, -1] {
            let mut flawed = values.clone();
            flawed[arc.index()] = flaw;
            let error = Network::from_slices(&values, &flawed, &values, &[0; 1000]).unwrap_err();
            assert_eq!(error, Error::NotANode(Place::Head(arc), 1000));
            if flaw < 0 {
                let crossed = Error::CrossedBounds(arc, 0.into(), flaw.into());
                assert_eq!(network.set_capacities(&flawed), Err(crossed));
            }
        }
        assert!(holds(&network, &values));
    }
}
