//! Checked copies of long lists, at the speed of memory.
//!
//! It is the copy that is checked, since the original may be another language's array that some thread
//! writes to.

use std::hint::black_box;

use bytemuck::Pod;
use num_traits::PrimInt;

use super::doubles::{is_short, rounded};
use super::{ArcId, Column, List};
use crate::number::SealedNumber;
use crate::{Error, IntoNumber, Place};

/// A list is copied in parts of this length. Each is checked while the next is on its way from memory,
/// which a longer check would leave idle.
const PART: usize = 32;

/// The list that `fill` makes of the values, part by part, unless it refuses one. The error is where that begins.
#[inline(always)]
fn copy<S, T: Pod>(values: &[S], fill: impl Fn(&mut [T], &[S]) -> bool) -> Result<List<T>, usize> {
    let mut list = List::unwritten(values.len());
    let ((parts, rest), (given, last)) = (list.as_chunks_mut::<PART>(), values.as_chunks::<PART>());
    for (at, (part, given)) in parts.iter_mut().zip(given).enumerate() {
        if !fill(part, given) {
            return Err(at * PART);
        }
    }
    match fill(rest, last) {
        true => Ok(list),
        false => Err(values.len() - last.len()),
    }
}

/// Whether the `sign` of any item is negative, in a `part` that has just been written. Without branches or
/// comparisons, this runs on the vectors of any processor.
#[inline(always)]
fn any_negative<T: Copy, S: PrimInt>(part: &mut [T], sign: impl Fn(T) -> S) -> bool {
    // The compiler must not test the original instead.
    black_box(part.as_mut_ptr());
    part.iter().fold(S::zero(), |bits, &it| bits | sign(it)) < S::zero()
}

/// The nodes at one end of all arcs.
pub(super) fn ends<I: Copy + TryInto<i64>>(
    indices: &[I],
    nodes: usize,
    place: fn(ArcId) -> Place,
) -> Result<List<u32>, Error> {
    let wide = |&index: &I| index.try_into().unwrap_or(-1);
    let ends = copy(
        indices,
        #[inline(always)]
        |part, given| {
            let mut bits = 0;
            for (end, index) in part.iter_mut().zip(given.iter().map(wide)) {
                (*end, bits) = (index as u32, bits | index);
            }
            let room = |end: u32| (end | (nodes as u32).wrapping_sub(1).wrapping_sub(end)) as i32;
            bits >> 32 == 0 && !any_negative(part, room)
        },
    );
    ends.map_err(|first| {
        let is_node = |index: &i64| (0..nodes as i64).contains(index);
        let at = first
            + indices[first..]
                .iter()
                .map(wide)
                .take_while(is_node)
                .count();
        Error::NotANode(place(ArcId::new(at)), nodes)
    })
}

/// The values, if they are given as `i64` or as finite `f64`.
pub(super) fn column(values: &[impl IntoNumber]) -> Option<Column> {
    if let Some(integers) = SealedNumber::as_integers(values) {
        return Some(Column::of_integers(List::copy_of(integers)));
    }
    let doubles = SealedNumber::as_doubles(values)?;
    if let Ok(integers) = copy(doubles, fill_whole) {
        return Some(Column::of_integers(integers));
    }
    let finite = copy(
        doubles,
        #[inline(always)]
        |part, given| {
            part.copy_from_slice(given);
            !any_negative(part, |it| {
                f64::MAX.to_bits() as i64 - it.abs().to_bits() as i64
            })
        },
    );
    finite.ok().map(Column::Doubles)
}

/// Converts doubles, and says whether they are integers of at most 15 digits. Any integer is safe to hold.
#[inline(always)]
fn fill_whole(part: &mut [i64], given: &[f64]) -> bool {
    let mut are_whole = true;
    for (slot, &value) in part.iter_mut().zip(given) {
        (*slot, are_whole) = (rounded(value), are_whole & is_short(value, 1.0));
    }
    are_whole
}

/// The values, if it is quickly seen that all are integers of 64 bits and none is negative.
pub(super) fn naturals<T: IntoNumber + Clone>(values: &[T]) -> Option<List<i64>> {
    let integer = |value: &T| value.clone().into_number().ok()?.to_i64();
    let naturals = copy(
        values,
        #[inline(always)]
        |part, given| {
            if let Some(integers) = T::as_integers(given) {
                part.copy_from_slice(integers);
            } else if !T::as_doubles(given).is_some_and(|doubles| fill_whole(part, doubles)) {
                (part.iter_mut().zip(given))
                    .for_each(|(slot, it)| *slot = integer(it).unwrap_or(-1));
            }
            !any_negative(part, |it| it)
        },
    );
    naturals.ok()
}
