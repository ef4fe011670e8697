//! The powers of ten that make a network's numbers integers, and the size of those integers.

use std::borrow::Cow;

use aggarwal_network::Network;
use aggarwal_network::engine::Column;

use super::Int;

/// The least `b` with `count < 2^b`.
pub(crate) fn bit_length(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}

/// Times `10^decimals`, each number of one kind is an integer of magnitude below `2^bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub decimals: u32,
    pub bits: u32,
}

impl Scale {
    /// The scales of the quantities (supplies and bounds) and of the costs.
    pub fn of(network: &Network) -> (Self, Self) {
        let columns = network.columns();
        let quantities = [columns.supplies, columns.lowers, columns.uppers];
        (Self::over(&quantities), Self::over(&[columns.costs]))
    }

    fn over(columns: &[&Column]) -> Self {
        let decimals = columns
            .iter()
            .map(|column| column.decimals())
            .fold(0, u32::max);
        let bits = columns
            .iter()
            .map(|column| column.scaled_bits(decimals))
            .fold(0, u32::max);
        Self { decimals, bits }
    }

    /// The column's numbers as integers, without a copy if it holds them so already.
    pub(super) fn apply<T: Int>(self, column: &Column) -> Cow<'_, [T]> {
        match column {
            Column::Zeros(len) => vec![T::ZERO; *len].into(),
            Column::Integers(values) if self.decimals == 0 => T::from_i64s(values).map_or_else(
                || values.iter().map(|&value| T::from_i64(value)).collect(),
                Cow::Borrowed,
            ),
            Column::Integers(values) => values
                .iter()
                .map(|&value| T::from_number(&value.into(), self.decimals))
                .collect(),
            Column::Mixed(values) => values
                .iter()
                .map(|value| T::from_number(value, self.decimals))
                .collect(),
        }
    }
}
