//! Tardos' algorithm, after Mizuno, Sukegawa and Deza, "A primal-simplex based Tardos' algorithm" (2014).
//!
//! Take min c·x with Ax = b, x ≥ 0, m rows and n columns. A round scales b down to a size polynomial
//! in n, rounds it up, and solves that problem. If A is totally unimodular, rounding moves the
//! optimum by less than n, so a variable of n or more is positive at the true optimum. There is
//! always one. It stays in the basis for good, and its row leaves the problem: at most m rounds.
//!
//! The reduction drops the bound of such a variable. Its line then takes no part in any choice of
//! pivot, and only records how the variable depends on the others.

mod scale;
mod standard;

use aggarwal_network::engine::Monitor;

use crate::program::check_size;
use crate::simplex::{Halt, Tableau, Ties};
use crate::{Error, Interval, Outcome, Program, Rational};
use standard::Standard;

enum End {
    Optimal {
        values: Vec<Rational>,
        duals: Vec<Rational>,
    },
    /// The program is infeasible, or else unbounded along the ray.
    NoOptimum(Option<Vec<Rational>>),
}

/// `largest` grows to the largest rounded right-hand side.
pub fn solve(
    program: &Program,
    monitor: &mut Monitor,
    largest: &mut Rational,
) -> Result<Outcome, Halt> {
    let standard = Standard::new(program);
    check_size(standard.program.rows.len(), standard.program.columns.len())?;
    let rows = program.rows.len();
    let mut run = |form: &Program| match rounds(form, monitor, largest) {
        Err(Halt::Infeasible(farkas)) => Err(Halt::Infeasible(farkas[..rows].to_vec())),
        result => result,
    };
    let ray = match run(&standard.program)? {
        End::Optimal { values, duals } => {
            return Ok(program.optimum(standard.point(&values), &duals[..rows]));
        }
        End::NoOptimum(ray) => ray,
    };

    // The least violation of the rows is a program that always has an optimum.
    let elastic = standard.elastic(rows);
    match (run(&elastic)?, ray) {
        (End::Optimal { values, duals }, _) if !elastic.cost(&values).is_zero() => {
            Err(Halt::Infeasible(duals[..rows].to_vec()))
        }
        (End::Optimal { values, .. }, Some(ray)) => Ok(Outcome::Unbounded {
            values: standard.point(&values),
            ray: standard.direction(&ray),
        }),
        _ => Err(Error::NotUnimodular.into()),
    }
}

/// The algorithm proper, for a program in standard form.
fn rounds(program: &Program, monitor: &mut Monitor, largest: &mut Rational) -> Result<End, Halt> {
    let mut tableau = Tableau::new(program, monitor)?;
    let mut rows = find_basis(&mut tableau, monitor)?;
    let mut columns = tableau.columns;
    loop {
        let _round = (!rows.is_empty()).then(|| monitor.phase());
        for (&row, rounded) in rows
            .iter()
            .zip(scale::rounded_sides(&tableau, &rows, columns, monitor)?)
        {
            *largest = rounded.abs().max(largest.clone());
            tableau.values[tableau.basis[row]] = rounded;
        }
        tableau.find_feasible(monitor)?;
        tableau.price(program, monitor)?;

        // The proximity theorem needs a unique optimum, but any optimum may end the search.
        let mut rounded = Vec::new();
        for ties in [Ties::Any, Ties::Lexicographic] {
            if ties == Ties::Lexicographic {
                tableau.values = rounded;
            }
            if let Some(ray) = tableau.improve(ties, monitor)? {
                // Later rounds start from a dual feasible basis, so they can have no ray.
                let is_ray = ray.iter().all(|step| step.signum() >= 0);
                return Ok(End::NoOptimum(is_ray.then_some(ray)));
            }
            rounded = tableau.values.clone();
            tableau.settle(monitor)?;
            let values = tableau.point();
            if values.iter().all(|value| value.signum() >= 0) {
                return Ok(End::Optimal {
                    values,
                    duals: tableau.duals(),
                });
            }
        }

        let threshold = Rational::from(columns as i64);
        let large: Vec<usize> = rows
            .extract_if(.., |row| rounded[tableau.basis[*row]] >= threshold)
            .collect();
        if large.is_empty() || rows.is_empty() {
            return Ok(End::NoOptimum(None));
        }
        columns -= large.len();
        for row in large {
            tableau.bounds[tableau.basis[row]] = Interval::FREE;
        }
    }
}

/// Fills the basis with columns, and returns the rows that are not redundant.
fn find_basis(tableau: &mut Tableau, monitor: &mut Monitor) -> Result<Vec<usize>, Halt> {
    if tableau.lines.iter().any(|line| line.units().is_none()) {
        return Err(Error::NotUnimodular.into());
    }
    let (mut independent, mut redundant) = (Vec::new(), Vec::new());
    // Backwards, to meet the slacks first: they need no elimination.
    for row in (0..tableau.lines.len()).rev() {
        let units = tableau.lines[row].units().ok_or(Error::NotUnimodular)?;
        match units[..tableau.columns].iter().rposition(|&unit| unit != 0) {
            Some(column) => {
                tableau.pivot(row, column, monitor)?;
                independent.push(row);
            }
            None => redundant.push(row),
        }
    }
    tableau.settle(monitor)?;
    match redundant.into_iter().find(|&row| tableau.side(row) != 0) {
        Some(row) => Err(Halt::Infeasible(tableau.farkas(row))),
        None => Ok(independent),
    }
}
