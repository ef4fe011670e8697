//! The supplies of the rows and the demands of the columns.

use aggarwal_network::internal::NumberExt;
use aggarwal_network::{Error, Imbalance, IntoNumber, Number, Place, Stats};

use super::halt::Halt;
use super::outcome::TransportCut;
use crate::forms::require::{quantity, require};

/// Weights with fractions may leave one part in 10 to this power unshipped. Those normalised in
/// `f32` are off by about a tenth of that.
const ROUNDING_DIGITS: u32 = 6;

/// Invariant: no weight is negative, and the totals are their sums.
#[derive(Clone, Debug)]
pub struct Weights {
    pub supplies: Vec<Number>,
    pub demands: Vec<Number>,
    pub total_supply: Number,
    pub total_demand: Number,
    /// The least that a plan must ship.
    pub needed: Number,
}

impl Weights {
    /// A user's weights for so many rows and columns.
    pub fn new(
        (rows, columns): (usize, usize),
        supplies: impl IntoIterator<Item: IntoNumber>,
        demands: impl IntoIterator<Item: IntoNumber>,
    ) -> Result<Self, Error> {
        let supplies = weights("supplies", rows, Place::Row, supplies)?;
        let demands = weights("demands", columns, Place::Column, demands)?;
        let is_rounded = (supplies.iter().chain(&demands)).any(|weight| weight.decimals() > 0);
        let mut weights = Self::partial(supplies, demands);
        let larger = (&weights.total_supply).max(&weights.total_demand);
        weights.needed = larger - larger * Number::from_scaled(is_rounded.into(), ROUNDING_DIGITS);
        Ok(weights)
    }

    /// Weights of which any part may be left.
    pub fn partial(supplies: Vec<Number>, demands: Vec<Number>) -> Self {
        Self {
            total_supply: supplies.iter().sum(),
            total_demand: demands.iter().sum(),
            supplies,
            demands,
            needed: Number::ZERO,
        }
    }

    /// The weights of an assignment.
    pub fn pairs(rows: usize, columns: usize) -> Self {
        let ones = |count| (0..count).map(|_| Number::from(1)).collect();
        Self {
            supplies: ones(rows),
            demands: ones(columns),
            total_supply: rows.into(),
            total_demand: columns.into(),
            needed: rows.min(columns).into(),
        }
    }

    /// The weight of every row and column, if there are both and all have the same.
    pub fn common(&self) -> Option<&Number> {
        let (first, _) = self.supplies.first().zip(self.demands.first())?;
        let mut all = self.supplies.iter().chain(&self.demands);
        all.all(|weight| weight == first).then_some(first)
    }

    /// Fails if the totals are too far apart.
    pub fn require_balance(&self) -> Result<(), Halt> {
        if *(&self.total_supply).min(&self.total_demand) >= self.needed {
            return Ok(());
        }
        let imbalance = match self.total_supply > self.total_demand {
            true => Imbalance::Surplus,
            false => Imbalance::Shortage,
        };
        let [rows, columns] = [&self.supplies, &self.demands].map(|side| vec![true; side.len()]);
        Err(Halt::Infeasible(
            self.cut(imbalance, &rows, &columns).into(),
        ))
    }

    /// Weighs the marked rows and columns.
    pub fn cut(&self, imbalance: Imbalance, rows: &[bool], columns: &[bool]) -> TransportCut {
        let marked = |marks: &[bool]| (0..marks.len()).filter(|&at| marks[at]).collect();
        let (rows, columns): (Vec<usize>, Vec<usize>) = (marked(rows), marked(columns));
        TransportCut {
            imbalance,
            supply: rows.iter().map(|&row| &self.supplies[row]).sum(),
            demand: columns.iter().map(|&column| &self.demands[column]).sum(),
            rows,
            columns,
            stats: Stats::default(),
        }
    }

    /// The most that can be shipped, for all that `cut` says.
    pub fn bound(&self, cut: &TransportCut) -> Number {
        match cut.imbalance {
            Imbalance::Surplus => &self.total_supply - &cut.supply + &cut.demand,
            Imbalance::Shortage => &self.total_demand - &cut.demand + &cut.supply,
        }
    }
}

fn weights(
    what: &'static str,
    count: usize,
    place: fn(usize) -> Place,
    weights: impl IntoIterator<Item: IntoNumber>,
) -> Result<Vec<Number>, Error> {
    let weights = (weights.into_iter().enumerate()).map(|(at, weight)| quantity(place(at), weight));
    let weights = weights.collect::<Result<Vec<_>, _>>()?;
    require(weights.len() == count, || {
        Error::Count(what, weights.len(), count)
    })?;
    Ok(weights)
}
