//! What safe Rust cannot ask of the processors: AVX2 arithmetic, prefetching, and lending a pass to threads that
//! wait for one. The library's only unsafe code.
#![allow(unsafe_code)]

pub(super) mod crew;

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

/// The most sums in one call: one for each bit of the result.
pub(crate) const BATCH: usize = 64;

/// The items ahead of the one in hand for which a pass starts to load what lies scattered.
pub(crate) const LOOKAHEAD: usize = 16;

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

/// Proof that this processor has the vector instructions that are used here.
#[derive(Clone, Copy)]
pub(crate) struct Vectors(());

impl Vectors {
    pub fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            return Some(Self(()));
        }
        None
    }

    /// Writes the sum of the two `terms` of up to `BATCH` items, and returns a bit for each negative sum.
    #[inline]
    pub fn negative_sums<T>(
        self,
        quads: &[[T; 4]],
        terms: impl Fn(&T) -> [i64; 2],
        sums: &mut [i64; BATCH],
    ) -> u64 {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: only `detect` makes a `Vectors`, and only if the processor has AVX2.
        return unsafe { negative_sums(quads, terms, sums) };
        #[cfg(not(target_arch = "x86_64"))]
        {
            let _ = (quads, terms, sums);
            unreachable!("no other processor has a `Vectors`")
        }
    }
}

/// Runs `pass`, compiled for the vector instructions of this processor. Only what is inlined into it
/// gains, and the result is the same either way.
#[inline(always)]
pub(crate) fn vectorised<T>(pass: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if Vectors::detect().is_some() {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(pass: impl FnOnce() -> T) -> T {
            pass()
        }
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(pass) };
    }
    pass()
}

/// The terms are loaded one by one: gather instructions are slower than that on AMD's Zen 3.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn negative_sums<T>(
    quads: &[[T; 4]],
    terms: impl Fn(&T) -> [i64; 2],
    sums: &mut [i64; BATCH],
) -> u64 {
    let mut negative = 0;
    for (i, ([a, b, c, d], out)) in quads.iter().zip(sums.as_chunks_mut::<4>().0).enumerate() {
        let [a, b, c, d] = [terms(a), terms(b), terms(c), terms(d)];
        let sum = _mm256_add_epi64(
            _mm256_set_epi64x(d[0], c[0], b[0], a[0]),
            _mm256_set_epi64x(d[1], c[1], b[1], a[1]),
        );
        negative |= (_mm256_movemask_pd(_mm256_castsi256_pd(sum)) as u64) << (4 * i);
        // SAFETY: both types are 32 bytes in which every bit pattern is valid.
        *out = unsafe { std::mem::transmute::<__m256i, [i64; 4]>(sum) };
    }
    negative
}
