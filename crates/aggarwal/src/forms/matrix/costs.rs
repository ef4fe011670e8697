//! The costs of a matrix, exactly and as doubles.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use aggarwal_network::internal::{Monitor, number_at, require_memory};
use aggarwal_network::{Error, IntoNumber, Network, Number, NumberError, Place};

use super::scan::find_map;
use crate::common::vectorised;
use crate::forms::require::require;
use crate::forms::shipping::{Cell, Halt};

/// The cost of each pair of a row and a column that is allowed.
///
/// An infinite cost forbids its pair: `f64::INFINITY`, or `f64::NEG_INFINITY` in a problem that
/// [maximizes](super::Transport::maximize).
#[derive(Clone, Debug)]
pub struct Matrix<'a> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    storage: Storage<'a>,
    forbidden: Vec<Cell>,
}

#[derive(Clone, Debug)]
enum Storage<'a> {
    /// Doubles by rows, and the true costs unless the doubles stand for them.
    Dense(Cow<'a, [f64]>, Option<Exact<'a>>),
    /// In the order of the cells, each cost or its infinity.
    Sparse(Vec<(Cell, Result<Number, f64>)>),
}

impl<'a> Storage<'a> {
    /// Dense costs that are not doubles. They are kept only if the doubles do not stand for them.
    fn approximated<T: IntoNumber + Clone>(costs: impl AsRef<[T]> + Send + Sync + 'a) -> Self {
        let mut faithful = true;
        let approximate = |cost: &T| {
            let (double, same) = cost.approximate();
            faithful &= same;
            double
        };
        let doubles = costs.as_ref().iter().map(approximate).collect();
        let exact = move |at: usize| costs.as_ref()[at].clone().into_number();
        Self::Dense(doubles, (!faithful).then(|| Exact(Arc::new(exact))))
    }
}

#[derive(Clone)]
struct Exact<'a>(Arc<dyn Fn(usize) -> Result<Number, NumberError> + Send + Sync + 'a>);

impl fmt::Debug for Exact<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl<'a> Matrix<'a> {
    /// A matrix whose `costs` are given row after row. Doubles are not copied; any other type takes
    /// O(rows × columns) time and memory.
    ///
    /// # Errors
    /// Not `rows × columns` costs, or more rows and columns than a network has nodes. The costs
    /// themselves are checked by [`Transport::solve`](super::Transport::solve).
    pub fn dense<T: IntoNumber + Clone + Sync>(
        rows: usize,
        columns: usize,
        costs: &'a [T],
    ) -> Result<Self, Error> {
        let storage = match T::as_doubles(costs) {
            Some(doubles) => Storage::Dense(doubles.into(), None),
            None => Storage::approximated(costs),
        };
        Self::new(rows, columns, storage)
    }

    /// A [`dense`](Self::dense) matrix that owns its costs, and so can be stored or sent to a thread.
    ///
    /// # Errors
    /// Those of [`dense`](Self::dense).
    ///
    /// ```
    /// use aggarwal::forms::Matrix;
    ///
    /// let problem = Matrix::from_vec(2, 2, vec![4.0, 1.0, 2.0, 0.5])?.into_assignment();
    /// let outcome = std::thread::spawn(move || problem.solve()).join().unwrap()?;
    /// assert_eq!(outcome.plan().unwrap().cost(), 3);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn from_vec<T: IntoNumber + Clone + Send + Sync + 'static>(
        rows: usize,
        columns: usize,
        mut costs: Vec<T>,
    ) -> Result<Self, Error> {
        let storage = match (&mut costs as &mut dyn Any).downcast_mut::<Vec<f64>>() {
            Some(doubles) => Storage::Dense(std::mem::take(doubles).into(), None),
            None => Storage::approximated(costs),
        };
        Self::new(rows, columns, storage)
    }

    /// A matrix that allows only the listed `(row, column, cost)`, in O(k log k) time for k of them.
    ///
    /// # Errors
    /// A cell that is outside the matrix or listed twice, a cost that is NaN or out of range, or
    /// more rows and columns than a network has nodes.
    pub fn sparse(
        rows: usize,
        columns: usize,
        cells: impl IntoIterator<Item = (usize, usize, impl IntoNumber)>,
    ) -> Result<Self, Error> {
        let mut listed = Vec::new();
        for (row, column, cost) in cells {
            require(row < rows && column < columns, || {
                Error::UnknownCell(row, column)
            })?;
            let cost = match cost.approximate() {
                (infinity, _) if infinity.is_infinite() => Err(infinity),
                _ => Ok(number_at(Place::Cell(row, column), cost)?),
            };
            listed.push(((row, column), cost));
        }
        listed.sort_by_key(|&(cell, _)| cell);
        match listed.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(&[((row, column), _), _]) => Err(Error::RepeatedCell(row, column)),
            _ => Self::new(rows, columns, Storage::Sparse(listed)),
        }
    }

    /// Forbids a pair, whatever its cost, in O(1) amortized time.
    ///
    /// # Errors
    /// A cell outside the matrix.
    pub fn forbid(&mut self, row: usize, column: usize) -> Result<&mut Self, Error> {
        require(row < self.rows && column < self.columns, || {
            Error::UnknownCell(row, column)
        })?;
        self.forbidden.push((row, column));
        Ok(self)
    }

    fn new(rows: usize, columns: usize, storage: Storage<'a>) -> Result<Self, Error> {
        if let Storage::Dense(doubles, _) = &storage {
            let (given, cells) = (doubles.len(), rows.saturating_mul(columns));
            require(given == cells, || Error::Count("costs", given, cells))?;
        }
        require(rows.saturating_add(columns) < Network::MAX_NODES, || {
            Error::TooLarge
        })?;
        Ok(Self {
            rows,
            columns,
            storage,
            forbidden: Vec::new(),
        })
    }

    /// The costs to minimize: negated if `maximize`, and without the forbidden.
    pub(super) fn costs(&self, maximize: bool) -> Result<Costs<'_>, Error> {
        match &self.storage {
            Storage::Dense(doubles, exact) => {
                let mut doubles = Cow::Borrowed(&**doubles);
                if maximize {
                    doubles = doubles.iter().map(|cost| -cost).collect();
                }
                for (row, column) in &self.forbidden {
                    doubles.to_mut()[row * self.columns + column] = f64::INFINITY;
                }
                let dense = Dense {
                    rows: self.rows,
                    columns: self.columns,
                    doubles,
                    exact: exact.as_ref(),
                    negated: maximize,
                    is_transposed: false,
                };
                dense.check()?;
                Ok(Costs::Dense(dense))
            }
            Storage::Sparse(listed) => {
                let mut forbidden = self.forbidden.clone();
                forbidden.sort_unstable();
                let allowed = (listed.iter())
                    .filter(|(cell, _)| forbidden.binary_search(cell).is_err())
                    .filter_map(|&((row, column), ref cost)| match cost {
                        Ok(cost) => Some(Ok(((row, column), signed(cost, maximize)))),
                        Err(infinity) if (*infinity < 0.0) == maximize => None,
                        Err(_) => Some(Err(Error::Number(
                            Place::Cell(row, column),
                            NumberError::Infinite,
                        ))),
                    });
                Ok(Costs::Sparse(allowed.collect::<Result<_, _>>()?))
            }
        }
    }
}

pub(super) fn signed(number: &Number, negated: bool) -> Number {
    if negated { -number } else { number.clone() }
}

/// The costs of the allowed cells, to be minimized.
pub(super) enum Costs<'a> {
    Dense(Dense<'a>),
    /// In the order of the cells.
    Sparse(Vec<(Cell, Number)>),
}

impl Costs<'_> {
    /// The allowed columns of a row, in order.
    pub fn allowed(&self, row: usize) -> Box<dyn Iterator<Item = usize> + '_> {
        match self {
            Self::Dense(dense) => {
                let costs = dense.row(row);
                Box::new((0..dense.columns).filter(|&column| costs[column].is_finite()))
            }
            Self::Sparse(cells) => {
                let rest = &cells[cells.partition_point(|(cell, _)| cell.0 < row)..];
                let own = rest.iter().take_while(move |(cell, _)| cell.0 == row);
                Box::new(own.map(|(cell, _)| cell.1))
            }
        }
    }

    /// The largest magnitude of a cost.
    pub fn magnitude(&self) -> Result<Number, Error> {
        match self {
            Self::Dense(dense) => {
                let size = |at: &usize| dense.doubles[*at].abs();
                let allowed = (0..dense.doubles.len()).filter(|at| size(at).is_finite());
                let most = allowed.clone().map(|at| size(&at)).fold(0.0, f64::max);
                // Unless the doubles are faithful, costs that differ can share one.
                let mut largest = allowed.filter(|at| size(at) == most);
                let exact = |at| Ok(dense.exact((at / dense.columns, at % dense.columns))?.abs());
                match dense.is_faithful() {
                    true => largest.next().map_or(Ok(Number::ZERO), exact),
                    false => largest.try_fold(Number::ZERO, |most, at| Ok(most.max(exact(at)?))),
                }
            }
            Self::Sparse(cells) => {
                let sizes = cells.iter().map(|(_, cost)| cost.abs());
                Ok(sizes.max().unwrap_or_default())
            }
        }
    }

    /// The cost of a cell, if it is in the matrix and allowed.
    pub fn get(&self, (row, column): Cell) -> Result<Option<Number>, Error> {
        Ok(match self {
            Self::Dense(dense) => {
                let inside = row < dense.rows && column < dense.columns;
                let allowed = inside && dense.row(row)[column].is_finite();
                allowed.then(|| dense.exact((row, column))).transpose()?
            }
            Self::Sparse(cells) => {
                let found = cells.binary_search_by_key(&(row, column), |&(cell, _)| cell);
                found.ok().map(|at| cells[at].1.clone())
            }
        })
    }
}

/// Invariant: a double is finite for an allowed cell, and +∞ for a forbidden one.
pub(super) struct Dense<'a> {
    pub rows: usize,
    pub columns: usize,
    pub doubles: Cow<'a, [f64]>,
    exact: Option<&'a Exact<'a>>,
    negated: bool,
    is_transposed: bool,
}

impl Dense<'_> {
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.doubles[row * self.columns..][..self.columns]
    }

    /// Whether each cost is the shortest decimal of its double.
    pub fn is_faithful(&self) -> bool {
        self.exact.is_none()
    }

    /// Above the relative error of a double for its cost.
    pub fn precision(&self) -> f64 {
        match self.is_faithful() {
            true => f64::EPSILON,
            false => f32::EPSILON.into(),
        }
    }

    /// The cost of an allowed cell.
    #[inline]
    pub fn exact(&self, (row, column): Cell) -> Result<Number, Error> {
        let (at, place) = match self.is_transposed {
            false => (row * self.columns + column, Place::Cell(row, column)),
            true => (column * self.rows + row, Place::Cell(column, row)),
        };
        match self.exact {
            None => number_at(place, self.row(row)[column]),
            Some(Exact(exact)) => {
                let cost = exact(at).map_err(|cause| Error::Number(place, cause))?;
                number_at(place, signed(&cost, self.negated))
            }
        }
    }

    /// A copy with rows for columns. Errors still name the user's cells.
    pub fn transposed(&self, monitor: &mut Monitor) -> Result<Dense<'_>, Halt> {
        // Rows are taken a few at a time, so that whole cache lines are written.
        const BAND: usize = 16;
        require_memory(8 * self.doubles.len() as u64)?;
        let mut doubles = vec![0.0; self.doubles.len()];
        for (band, costs) in self.doubles.chunks(BAND * self.columns).enumerate() {
            monitor.pace(costs.len() / BAND)?;
            for (column, line) in doubles.chunks_mut(self.rows).enumerate() {
                let own = costs[column..].iter().step_by(self.columns);
                (line[band * BAND..].iter_mut().zip(own)).for_each(|(slot, &cost)| *slot = cost);
            }
        }
        Ok(Dense {
            rows: self.columns,
            columns: self.rows,
            doubles: doubles.into(),
            is_transposed: !self.is_transposed,
            ..*self
        })
    }

    fn check(&self) -> Result<(), Error> {
        let lists = (&*self.doubles, &*self.doubles);
        let is_fine = |cost| cost > f64::NEG_INFINITY;
        if let Some(at) = vectorised(
            #[inline(always)]
            || find_map(lists, |cost, _| !is_fine(cost), Some),
        ) {
            self.exact((at / self.columns, at % self.columns))?;
        }
        Ok(())
    }
}
