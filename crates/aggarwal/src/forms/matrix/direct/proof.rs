//! Finds exact potentials that prove an assignment optimal, close to those in doubles.
//!
//! The cells that are tight in doubles form trees, along which exact potentials follow from exact
//! costs. Every cell within a margin of tight is then checked exactly. The others hold because no
//! potential has moved by more than a quarter of that margin.

use aggarwal_network::Number;
use aggarwal_network::internal::Monitor;

use super::matching::{FREE, Matching};
use crate::common::vectorised;
use crate::forms::matrix::costs::Dense;
use crate::forms::matrix::margin::Margin;
use crate::forms::matrix::scan::find_map;
use crate::forms::shipping::{Cell, Digits, Duals, Grid, Halt};

/// Cells for each column that may wait for their check. More are a sign of ties up to rounding.
const DEFERRED_CELLS: usize = 16;
/// The tree of a column that has no exact potential yet.
const UNSEEN: usize = usize::MAX;

struct Proof<'a> {
    dense: &'a Dense<'a>,
    matching: &'a Matching<'a>,
    rough: &'a Duals<f64>,
    margin: Margin,
    grid: Grid,
    /// For each row, the cost of its pair.
    paired: Vec<Number>,
    exact: Duals<Digits>,
    /// The rows that have exact potentials, tree after tree.
    order: Vec<usize>,
    /// For each column, the number of its tree.
    trees: Vec<usize>,
    /// What the rows of the present tree must add to their potentials for the sake of earlier trees.
    /// No row of those has a tight cell in it, or its column would be theirs.
    shift: Digits,
    deferred: Vec<Cell>,
    /// The last cost that was made exact, since many may be equal.
    last: (f64, Digits),
}

/// The potentials, unless rounding has hidden a better assignment, or has moved them too far.
pub(super) fn prove(
    dense: &Dense,
    matching: &Matching,
    (rough, margin): (&Duals<f64>, Margin),
    monitor: &mut Monitor,
) -> Result<Option<(Grid, Duals<Digits>)>, Halt> {
    let mut paired = Vec::with_capacity(dense.rows);
    for cell in matching.column_of.iter().copied().enumerate() {
        paired.push(dense.exact(cell)?);
    }
    let grid = Grid::new(paired.iter().map(Number::decimals).max().unwrap_or(0));
    let mut proof = Proof {
        dense,
        matching,
        rough,
        margin,
        grid,
        paired,
        exact: rough.map(|_| Digits::ZERO),
        order: Vec::with_capacity(dense.rows),
        trees: vec![UNSEEN; dense.columns],
        shift: Digits::ZERO,
        deferred: Vec::new(),
        last: (f64::NAN, Digits::ZERO),
    };
    let holds = proof.grow_trees(monitor)? && proof.holds()?;
    Ok(holds.then_some((proof.grid, proof.exact)))
}

impl Proof<'_> {
    fn grow_trees(&mut self, monitor: &mut Monitor) -> Result<bool, Halt> {
        let Dense { rows, columns, .. } = *self.dense;
        // Free columns need the highest potential, 0, and ties gather at columns that still have it.
        // The first tree has all those as its roots.
        let lowest = if rows < columns {
            -self.margin.tight
        } else {
            0.0
        };
        for column in 0..columns {
            if (lowest..=0.0).contains(&self.rough.columns[column]) {
                self.adopt(column, 0);
            }
        }
        let (mut tree, mut first, mut done, mut roots) = (0, 0, 0, 0..rows);
        loop {
            while let Some(&row) = self.order.get(done) {
                monitor.tick(columns / 8 + 1)?;
                if !vectorised(
                    #[inline(always)]
                    || self.scan(row, tree),
                )? {
                    return Ok(false);
                }
                done += 1;
            }
            let shift = std::mem::replace(&mut self.shift, Digits::ZERO);
            for &row in self.order[first..].iter().filter(|_| shift.is_negative()) {
                let column = self.matching.column_of[row];
                self.exact.rows[row] = &self.exact.rows[row] + &shift;
                self.exact.columns[column] = &self.exact.columns[column] - &shift;
            }
            let mut unseen = roots.by_ref().map(|row| self.matching.column_of[row]);
            let Some(root) = unseen.find(|&column| self.trees[column] == UNSEEN) else {
                return Ok(true);
            };
            (tree, first) = (tree + 1, done);
            self.exact.columns[root] = loop {
                match self.margin.place(self.grid, self.rough.columns[root]) {
                    Some(digits) => break digits,
                    None => self.refine(self.grid.decimals + 1),
                }
            };
            self.adopt(root, tree);
        }
    }

    /// Puts a column whose potential is set, and its row, in a tree.
    #[inline]
    fn adopt(&mut self, column: usize, tree: usize) {
        self.trees[column] = tree;
        let row = self.matching.row_of[column];
        if row != FREE {
            self.exact.rows[row] =
                &self.grid.floor(&self.paired[row]) - &self.exact.columns[column];
            self.order.push(row);
        }
    }

    /// Deals with the cells of a row that are within the margin. Returns whether they may all hold.
    #[inline(always)]
    fn scan(&mut self, row: usize, tree: usize) -> Result<bool, Halt> {
        let (costs, duals, own) = (
            self.dense.row(row),
            &self.rough.columns,
            self.rough.rows[row],
        );
        let (near, tight) = (own + self.margin.near, own + self.margin.tight);
        // Once a cost is checked against a root of the first tree, it holds against all of them.
        let (mut checked, mut from) = (f64::NAN, 0);
        loop {
            let is_due = |cost, dual| (cost - dual <= near) & ((cost != checked) | (dual != 0.0));
            let Some(offset) = find_map((&costs[from..], &duals[from..]), is_due, Some) else {
                return Ok(true);
            };
            let column = from + offset;
            let (cost, dual) = (costs[column], duals[column]);
            if column != self.matching.column_of[row]
                && !self.visit((row, column), tree, cost - dual <= tight)?
            {
                return Ok(false);
            }
            if dual == 0.0 && self.dense.is_faithful() {
                checked = cost;
            }
            from = column + 1;
        }
    }

    #[inline]
    fn visit(&mut self, (row, column): Cell, tree: usize, is_tight: bool) -> Result<bool, Halt> {
        if self.trees[column] == UNSEEN && !is_tight {
            self.deferred.push((row, column));
            return Ok(self.deferred.len() <= DEFERRED_CELLS * self.trees.len());
        }
        let highest = &self.cost((row, column))? - &self.exact.rows[row];
        if self.trees[column] == UNSEEN {
            self.exact.columns[column] = highest;
            self.adopt(column, tree);
        } else if highest < self.exact.columns[column] {
            let reduced = &highest - &self.exact.columns[column];
            self.shift = reduced.min(self.shift.clone());
            return Ok(self.trees[column] != tree);
        }
        Ok(true)
    }

    /// The cost of a cell, on a grid that is refined if it must be.
    #[inline]
    fn cost(&mut self, cell: Cell) -> Result<Digits, Halt> {
        let double = self.dense.row(cell.0)[cell.1];
        if double != self.last.0 || !self.dense.is_faithful() {
            let cost: Number = self.dense.exact(cell)?;
            if cost.decimals() > self.grid.decimals {
                self.refine(cost.decimals());
            }
            self.last = (double, self.grid.floor(&cost));
        }
        Ok(self.last.1.clone())
    }

    #[cold]
    fn refine(&mut self, decimals: u32) {
        let Duals { rows, columns } = &mut self.exact;
        let values = rows
            .iter_mut()
            .chain(columns)
            .chain([&mut self.shift, &mut self.last.1]);
        self.grid.refine(decimals, values);
    }

    /// The checks that had to wait for all potentials.
    fn holds(&mut self) -> Result<bool, Halt> {
        for (row, column) in std::mem::take(&mut self.deferred) {
            if self.cost((row, column))? < &self.exact.rows[row] + &self.exact.columns[column] {
                return Ok(false);
            }
        }
        let has_stayed = |(exact, rough): (&Digits, &f64)| {
            exact.is_zero() && *rough == 0.0
                || (self.grid.double(exact) - rough).abs() <= self.margin.near / 4.0
        };
        let mut columns = self.exact.columns.iter().zip(&self.matching.row_of);
        let is_below_free = |(dual, &row): (&Digits, &usize)| match row {
            FREE => dual.is_zero(),
            _ => dual.is_zero() || dual.is_negative(),
        };
        Ok(self.exact.all().zip(self.rough.all()).all(has_stayed)
            && (self.dense.rows == self.dense.columns || columns.all(is_below_free)))
    }
}
