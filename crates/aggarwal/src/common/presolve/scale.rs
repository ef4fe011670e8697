//! The powers of ten that make a network's numbers integers, and the size of those integers.

use std::borrow::Cow;

use aggarwal_network::internal::{Column, Monitor, NetworkExt, scaled_doubles, sweep};
use aggarwal_network::{Network, StopReason};

use crate::common::int::Int;

/// Times `10^decimals`, each number of one kind is an integer of magnitude below `2^bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub decimals: u32,
    pub bits: u32,
}

impl Scale {
    /// The scales of the quantities (supplies and bounds) and of the costs.
    pub fn of(network: &Network, monitor: &mut Monitor) -> Result<(Self, Self), StopReason> {
        let columns = network.columns();
        let quantities = Self::over(&[columns.supplies, columns.lowers, columns.uppers], monitor)?;
        Ok((quantities, Self::over(&[columns.costs], monitor)?))
    }

    fn over(columns: &[&Column], monitor: &mut Monitor) -> Result<Self, StopReason> {
        let (mut decimals, mut bits) = (0, 0);
        let may_have_decimals = |it: &&&Column| matches!(it, Column::Doubles(_) | Column::Mixed(_));
        for column in columns.iter().filter(may_have_decimals) {
            sweep(monitor, column.len(), |part| {
                decimals = column.decimals(part).max(decimals)
            })?;
        }
        for column in columns.iter().filter(|it| !matches!(it, Column::Zeros(_))) {
            sweep(monitor, column.len(), |part| {
                bits = column.scaled_bits(part, decimals).max(bits)
            })?;
        }
        Ok(Self { decimals, bits })
    }

    /// The column's numbers as integers, without a copy if it holds them so already.
    pub(super) fn apply<'a, T: Int>(
        self,
        column: &'a Column,
        monitor: &mut Monitor,
    ) -> Result<Cow<'a, [T]>, StopReason> {
        match column {
            Column::Integers(values) if self.decimals == 0 => T::from_i64s(values),
            _ => None,
        }
        .map_or_else(
            || self.copy(column, monitor).map(Cow::Owned),
            |it| Ok(it.into()),
        )
    }

    /// The column's numbers as integers.
    fn copy<T: Int>(self, column: &Column, monitor: &mut Monitor) -> Result<Vec<T>, StopReason> {
        let mut copy = Vec::with_capacity(column.len());
        sweep(monitor, column.len(), |part| match column {
            Column::Zeros(_) => copy.resize(part.end, T::ZERO),
            Column::Integers(values) if self.decimals == 0 => {
                copy.extend(values[part].iter().map(|&value| T::from_i64(value)));
            }
            Column::Doubles(values) if T::BITS <= i128::BITS => {
                copy.extend(scaled_doubles(&values[part], self.decimals).map(Int::convert::<T>));
            }
            _ => copy.extend(part.map(|index| T::from_number(&column.get(index), self.decimals))),
        })?;
        Ok(copy)
    }
}
