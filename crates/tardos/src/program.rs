//! A linear program as its user states it.

use std::collections::BTreeMap;

use crate::{Error, Rational};

const FEWEST_ROWS: usize = 64;

/// The widest tableau.
pub(crate) const MAX_WIDTH: usize = Program::MAX_CELLS / FEWEST_ROWS;

pub(crate) fn check_size(rows: usize, columns: usize) -> Result<(), Error> {
    let width = rows + columns;
    if rows.max(FEWEST_ROWS).saturating_mul(width) > Program::MAX_CELLS {
        return Err(Error::TooLarge(rows, width));
    }
    Ok(())
}

/// Whether the objective is to be small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sense {
    /// As small as possible.
    #[default]
    Minimize,
    /// As large as possible.
    Maximize,
}

impl Sense {
    /// The factor that makes the objective one to minimise.
    pub(crate) fn sign(self) -> i8 {
        match self {
            Self::Minimize => 1,
            Self::Maximize => -1,
        }
    }
}

/// The values that a column or a row may take.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The least value, if there is one.
    pub lower: Option<Rational>,
    /// The greatest value, if there is one.
    pub upper: Option<Rational>,
}

impl Interval {
    /// Any value.
    pub const FREE: Self = Self {
        lower: None,
        upper: None,
    };

    /// `lower` or more.
    pub fn at_least(lower: impl Into<Rational>) -> Self {
        Self {
            lower: Some(lower.into()),
            upper: None,
        }
    }

    /// `upper` or less.
    pub fn at_most(upper: impl Into<Rational>) -> Self {
        Self {
            lower: None,
            upper: Some(upper.into()),
        }
    }

    /// From `lower` to `upper`, both included.
    pub fn between(lower: impl Into<Rational>, upper: impl Into<Rational>) -> Self {
        Self {
            lower: Some(lower.into()),
            upper: Some(upper.into()),
        }
    }

    /// `value` alone.
    pub fn exactly(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self::between(value.clone(), value)
    }

    /// The upper bound for a positive direction, and else the lower.
    pub(crate) fn end(&self, direction: i8) -> Option<&Rational> {
        if direction > 0 {
            self.upper.as_ref()
        } else {
            self.lower.as_ref()
        }
    }

    /// -1 for a value below the interval, 1 above it, and 0 within.
    pub(crate) fn side(&self, value: &Rational) -> i8 {
        let above = self.upper.as_ref().is_some_and(|upper| value > upper);
        let below = self.lower.as_ref().is_some_and(|lower| value < lower);
        i8::from(above) - i8::from(below)
    }

    pub(crate) fn is_point(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    fn check(&self, name: &str) -> Result<(), Error> {
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) if lower > upper => Err(Error::CrossedBounds(name.into())),
            _ => Ok(()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub name: String,
    pub cost: Rational,
    pub bounds: Interval,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub name: String,
    /// No column occurs twice.
    pub terms: Vec<(usize, Rational)>,
    pub bounds: Interval,
}

impl Row {
    pub fn activity(&self, values: &[Rational]) -> Rational {
        self.terms
            .iter()
            .map(|(column, factor)| factor * &values[*column])
            .sum()
    }
}

/// A linear objective over bounded columns, subject to bounded rows. Both count from 0.
///
/// Methods take O(1) time unless they say otherwise. The [crate's example](crate) builds one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    pub(crate) sense: Sense,
    pub(crate) constant: Rational,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
}

impl Program {
    /// The most cells of a tableau, which has rows × (rows + columns). Fewer than 64 rows count as 64,
    /// since a column's cost, bounds and value weigh as much as that many cells.
    ///
    /// Tardos' algorithm counts the program in standard form: one more column for each inequality and
    /// each free variable, and one more row and column for each variable or row with two bounds.
    pub const MAX_CELLS: usize = 1 << 24;

    /// An empty program that minimises.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says whether to minimise or maximise.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Sets the constant term of the objective.
    pub fn set_constant(&mut self, constant: impl Into<Rational>) {
        self.constant = constant.into();
    }

    /// Adds a variable, and returns its index. O(1) amortized.
    ///
    /// # Errors
    /// [`Error::CrossedBounds`] or [`Error::TooLarge`]. The program is then unchanged.
    pub fn add_column(
        &mut self,
        name: impl Into<String>,
        cost: impl Into<Rational>,
        bounds: Interval,
    ) -> Result<usize, Error> {
        let (name, cost) = (name.into(), cost.into());
        bounds.check(&name)?;
        check_size(self.rows.len(), self.columns.len() + 1)?;
        self.columns.push(Column { name, cost, bounds });
        Ok(self.columns.len() - 1)
    }

    /// Bounds a sum of columns with factors, and returns the row's index. The factors of a column
    /// that occurs twice add up. O(k log k) for k terms.
    ///
    /// # Errors
    /// [`Error::CrossedBounds`], [`Error::UnknownColumn`] or [`Error::TooLarge`]. The program is
    /// then unchanged.
    pub fn add_row(
        &mut self,
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (usize, impl Into<Rational>)>,
        bounds: Interval,
    ) -> Result<usize, Error> {
        let name = name.into();
        bounds.check(&name)?;
        check_size(self.rows.len() + 1, self.columns.len())?;
        let mut sums = BTreeMap::<usize, Rational>::new();
        for (column, factor) in terms {
            if column >= self.columns.len() {
                return Err(Error::UnknownColumn(column));
            }
            *sums.entry(column).or_default() += factor.into();
        }
        let terms = sums.into_iter().collect();
        self.rows.push(Row {
            name,
            terms,
            bounds,
        });
        Ok(self.rows.len() - 1)
    }

    /// The names of the columns, by index.
    pub fn column_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    /// The names of the rows, by index.
    pub fn row_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.rows.iter().map(|row| row.name.as_str())
    }

    /// The objective without its constant.
    pub(crate) fn cost(&self, values: &[Rational]) -> Rational {
        self.columns
            .iter()
            .zip(values)
            .map(|(column, value)| &column.cost * value)
            .sum()
    }

    /// The outcome for an optimal point and the duals of the minimising form.
    pub(crate) fn optimum(&self, values: Vec<Rational>, duals: &[Rational]) -> crate::Outcome {
        crate::Outcome::Optimal {
            objective: &self.cost(&values) + &self.constant,
            values,
            duals: duals
                .iter()
                .map(|dual| dual.signed(self.sense.sign()))
                .collect(),
        }
    }
}
