//! Passes over one row, written so that they run on vectors. None of them minds a NaN. Those that
//! find a minimum take lists whose lengths are multiples of [`LANES`].

use std::array::from_fn;

use crate::forms::shipping::{greater, lesser};

pub(super) const LANES: usize = 8;
type Run = [f64; LANES];

/// The least value of each lane, and where it was first seen. Indices are doubles, to share the vectors.
struct Least {
    values: Run,
    places: Run,
}

impl Least {
    const NONE: Self = Self {
        values: [f64::INFINITY; LANES],
        places: [0.0; LANES],
    };

    #[inline(always)]
    fn see(&mut self, values: Run, place: f64) {
        self.places = from_fn(|i| {
            if values[i] < self.values[i] {
                place
            } else {
                self.places[i]
            }
        });
        self.values = from_fn(|i| lesser(values[i], self.values[i]));
    }

    /// The least of all, and its index.
    #[inline(always)]
    fn overall(self) -> (f64, usize) {
        // Left to see through this, the compiler vectorises the merging instead of the loop.
        let Self { values, places } = std::hint::black_box(&self);
        let least = minimum(values);
        let lanes = (0..LANES).fold(0u32, |bits, i| bits | u32::from(values[i] == least) << i);
        let lane = lanes.trailing_zeros() as usize % LANES;
        (least, places[lane] as u32 as usize * LANES + lane)
    }
}

#[inline(always)]
fn minimum(run: &Run) -> f64 {
    let half: [f64; 4] = from_fn(|i| lesser(run[i], run[i + 4]));
    lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
}

/// Lowers each distance to `cost - dual + base`, and returns the least distance with its index.
#[inline(always)]
pub(super) fn relax(
    costs: &[f64],
    duals: &[f64],
    base: f64,
    distances: &mut [f64],
) -> (f64, usize) {
    let (mut least, mut place) = (Least::NONE, 0.0);
    let runs = costs
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(duals.as_chunks::<LANES>().0);
    for ((costs, duals), distances) in runs.zip(distances.as_chunks_mut::<LANES>().0) {
        let lowered = from_fn(|i| lesser(costs[i] - duals[i] + base, distances[i]));
        *distances = lowered;
        least.see(lowered, place);
        place += 1.0;
    }
    least.overall()
}

/// The least `cost - dual` with its index, and the next one, which may be equal.
#[inline(always)]
pub(super) fn two_least(costs: &[f64], duals: &[f64]) -> (f64, usize, f64) {
    let (mut least, mut second, mut place) = (Least::NONE, [f64::INFINITY; LANES], 0.0);
    for (costs, duals) in costs
        .as_chunks::<LANES>()
        .0
        .iter()
        .zip(duals.as_chunks::<LANES>().0)
    {
        let values: Run = from_fn(|i| costs[i] - duals[i]);
        second = from_fn(|i| lesser(second[i], greater(least.values[i], values[i])));
        least.see(values, place);
        place += 1.0;
    }
    let (firsts, seconds) = std::hint::black_box((least.values, second));
    let (least, index) = least.overall();
    let others = from_fn(|i| {
        if i == index % LANES {
            seconds[i]
        } else {
            firsts[i]
        }
    });
    (least, index, minimum(&others))
}

/// For each lane, an index with its least `cost - dual`. The lists may have any length but 0.
#[inline(always)]
pub(super) fn least_by_lane(costs: &[f64], duals: &[f64]) -> [usize; LANES] {
    let ((runs, rest), (others, more)) = (costs.as_chunks::<LANES>(), duals.as_chunks::<LANES>());
    let (mut least, mut place) = (Least::NONE, 0.0);
    for (costs, duals) in runs.iter().zip(others) {
        least.see(from_fn(|i| costs[i] - duals[i]), place);
        place += 1.0;
    }
    let mut least = std::hint::black_box(least);
    for (i, (cost, dual)) in rest.iter().zip(more).enumerate() {
        if cost - dual < least.values[i] {
            least.places[i] = place;
        }
    }
    from_fn(|i| (least.places[i] as u32 as usize * LANES + i).min(costs.len() - 1))
}

/// Gives `visit` each index at which the two lists pass the `test`, in order, until it returns a value.
#[inline(always)]
pub(super) fn find_map<T>(
    (one, other): (&[f64], &[f64]),
    test: impl Fn(f64, f64) -> bool,
    mut visit: impl FnMut(usize) -> Option<T>,
) -> Option<T> {
    const RUN: usize = 2 * LANES;
    #[inline(always)]
    fn bits(one: &[f64; RUN], other: &[f64; RUN], test: &impl Fn(f64, f64) -> bool) -> u32 {
        let mut bits = 0;
        for i in 0..RUN {
            bits |= u32::from(test(one[i], other[i])) << i;
        }
        bits
    }
    let other = &other[..one.len()];
    let mut runs = one
        .as_chunks::<RUN>()
        .0
        .iter()
        .zip(other.as_chunks::<RUN>().0);
    let mut first = 0;
    while first < one.len() {
        let mut passed = match (runs.next(), one.last_chunk().zip(other.last_chunk())) {
            (Some((a, b)), _) => bits(a, b, &test),
            (None, Some((a, b))) => bits(a, b, &test) >> (first + RUN - one.len()),
            (None, None) => {
                (0..one.len()).fold(0, |bits, i| bits | u32::from(test(one[i], other[i])) << i)
            }
        };
        while passed != 0 {
            if let Some(result) = visit(first + passed.trailing_zeros() as usize) {
                return Some(result);
            }
            passed &= passed - 1;
        }
        first += RUN;
    }
    None
}
