//! One number for each node or arc, in the smallest form that holds them all.

use std::ops::Range;

use super::{List, doubles};
use crate::Number;

/// A list of numbers. A value that the present form cannot hold moves the list to a wider one.
#[derive(Clone, Debug)]
pub enum Column {
    /// This many zeros.
    Zeros(usize),
    /// Integers that fit 64 bits.
    Integers(List<i64>),
    /// Finite doubles, each of which stands for its shortest decimal.
    Doubles(List<f64>),
    /// Anything.
    Mixed(Vec<Number>),
}

impl Default for Column {
    fn default() -> Self {
        Self::Zeros(0)
    }
}

impl Column {
    /// How many numbers there are.
    #[inline]
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        match self {
            Self::Zeros(len) => *len,
            Self::Integers(values) => values.len(),
            Self::Doubles(values) => values.len(),
            Self::Mixed(values) => values.len(),
        }
    }

    /// The number at `index`, which must exist.
    #[inline]
    pub fn get(&self, index: usize) -> Number {
        match self {
            Self::Zeros(len) => {
                assert!(
                    index < *len,
                    "index {index} is past the network's {len} entries"
                );
                Number::ZERO
            }
            Self::Integers(values) => Number::integer(values[index]),
            Self::Doubles(values) => doubles::exact(values[index]),
            Self::Mixed(values) => values[index].clone(),
        }
    }

    /// The list of the `number` at each index below `len`, in order.
    #[inline(always)]
    pub(super) fn collect<E>(
        len: usize,
        mut number: impl FnMut(usize) -> Result<Number, E>,
    ) -> Result<Self, E> {
        let mut integers = List::unwritten(len);
        let slots = &mut *integers;
        for index in 0..len {
            let value = number(index)?;
            let Some(integer) = value.to_i64() else {
                let mut numbers = Vec::with_capacity(len);
                numbers.extend(
                    slots[..index]
                        .iter()
                        .map(|&it| Number::integer(it))
                        .chain([value]),
                );
                (index + 1..len).try_for_each(|index| number(index).map(|it| numbers.push(it)))?;
                return Ok(Self::Mixed(numbers));
            };
            slots[index] = integer;
        }
        Ok(Self::of_integers(integers))
    }

    pub(super) fn of_integers(integers: List<i64>) -> Self {
        match integers.iter().all(|&it| it == 0) {
            true => Self::Zeros(integers.len()),
            false => Self::Integers(integers),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, value: Number) {
        match (&mut *self, value.to_i64()) {
            (Self::Mixed(values), _) => values.push(value),
            (_, Some(integer)) => self.push_integer(integer),
            _ => self.widen_and_push(value),
        }
    }

    #[inline(always)]
    pub(crate) fn push_integer(&mut self, value: i64) {
        match self {
            Self::Zeros(len) if value == 0 => *len += 1,
            Self::Zeros(_) | Self::Doubles(_) => self.widen_and_push(value.into()),
            Self::Integers(values) => values.push(value),
            Self::Mixed(values) => values.push(value.into()),
        }
    }

    #[cold]
    fn widen_and_push(&mut self, value: Number) {
        self.widen();
        self.push(value);
    }

    pub(crate) fn set(&mut self, index: usize, value: Number) {
        match (&mut *self, value.to_i64()) {
            (Self::Zeros(_), Some(0)) => {}
            (Self::Integers(values), Some(value)) => values[index] = value,
            (Self::Doubles(values), _)
                if Number::try_from(value.to_f64()).as_ref() == Ok(&value) =>
            {
                values[index] = value.to_f64();
            }
            (Self::Mixed(values), _) => values[index] = value,
            _ => {
                self.widen();
                self.set(index, value);
            }
        }
    }

    #[cold]
    fn widen(&mut self) {
        *self = match self {
            Self::Zeros(len) => Self::Integers(vec![0; *len].into()),
            _ => Self::Mixed((0..self.len()).map(|index| self.get(index)).collect()),
        };
    }

    /// The most decimals of any number in `part`: the least `scale` at which all are integers.
    pub fn decimals(&self, part: Range<usize>) -> u32 {
        match self {
            Self::Doubles(values) => doubles::most_decimals(&values[part]),
            Self::Mixed(values) => values[part].iter().map(Number::decimals).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// A `b` with `|x| * 10^scale < 2^b` for every number `x` in `part`. `scale` is at least their decimals.
    pub fn scaled_bits(&self, part: Range<usize>, scale: u32) -> u32 {
        match self {
            Self::Zeros(_) => 0,
            Self::Integers(values) => {
                // Most columns have no negative number, and then the quicker pass is enough.
                let values = values[part].iter();
                let bits = u64::try_from(values.clone().fold(0, |bits, value| bits | value))
                    .unwrap_or_else(|_| values.fold(0, |bits, value| bits | value.unsigned_abs()));
                Number::from(bits).scaled_bits(scale)
            }
            Self::Doubles(values) => {
                doubles::exact(doubles::largest(&values[part])).scaled_bits(scale)
            }
            Self::Mixed(values) => values[part]
                .iter()
                .map(|x| x.scaled_bits(scale))
                .max()
                .unwrap_or(0),
        }
    }
}
