//! What only some processors can do: AVX2 pricing and prefetching. The workspace's only unsafe code.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use super::tour::Potentials;
use super::tree::Move;
use crate::presolve::Int;

/// The most arcs priced in one call: one for each bit of the result.
pub(super) const BATCH: usize = 64;

/// Starts to load `values[index]` into the cache. Any index will do.
#[inline]
pub(crate) fn prefetch<T>(values: &[T], index: usize) {
    let address = values.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch neither reads for the program nor faults.
    unsafe {
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    let _ = address;
}

/// Prices up to `BATCH` arcs whose costs are 64 bits wide: writes their reduced costs, and returns
/// a bit for each negative one.
pub(super) type VectorPricer<C> = fn(Potentials<C>, &[[Move<C>; 4]], &mut [i64; BATCH]) -> u64;

/// The vector path, if this processor has one for `C`.
pub(super) fn vector_pricer<C: Int>() -> Option<VectorPricer<C>> {
    #[cfg(target_arch = "x86_64")]
    if C::BITS == 64 && is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return Some(|potentials, quads, out| unsafe { price(potentials, quads, out) });
    }
    None
}

/// The potentials are loaded one by one: gather instructions are slower than that on AMD's Zen 3.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn price<C: Int>(
    potentials: Potentials<C>,
    quads: &[[Move<C>; 4]],
    reduced_costs: &mut [i64; BATCH],
) -> u64 {
    let mut negative = 0;
    for (i, (quad, out)) in quads
        .iter()
        .zip(reduced_costs.as_chunks_mut::<4>().0)
        .enumerate()
    {
        let [a, b, c, d] = quad;
        let less_tail = |arc: &Move<C>| (arc.cost - potentials.of(arc.tail)).low_i64();
        let head = |arc: &Move<C>| potentials.of(arc.head).low_i64();
        let reduced = _mm256_add_epi64(
            _mm256_set_epi64x(less_tail(d), less_tail(c), less_tail(b), less_tail(a)),
            _mm256_set_epi64x(head(d), head(c), head(b), head(a)),
        );
        negative |= (_mm256_movemask_pd(_mm256_castsi256_pd(reduced)) as u64) << (4 * i);
        // SAFETY: both types are 32 bytes in which every bit pattern is valid.
        *out = unsafe { std::mem::transmute::<__m256i, [i64; 4]>(reduced) };
    }
    negative
}
