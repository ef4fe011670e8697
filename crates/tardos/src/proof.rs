//! Answers, and a checker that shares nothing with the tableau.

use crate::{Interval, Program, Rational, StopReason};

/// The answer to a program, with its proof. Lists follow the order of the columns or the rows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// A best point.
    Optimal {
        /// Its objective.
        objective: Rational,
        /// The value of each column.
        values: Vec<Rational>,
        /// The shadow price of each row. Together they bound the objective by this very value.
        duals: Vec<Rational>,
    },
    /// No point satisfies all bounds.
    Infeasible {
        /// A factor for each row. The bounds of the rows force their weighted sum higher than the
        /// bounds of the columns let it be.
        farkas: Vec<Rational>,
    },
    /// The objective improves without end.
    Unbounded {
        /// A feasible point.
        values: Vec<Rational>,
        /// A direction that improves the objective and meets no bound.
        ray: Vec<Rational>,
    },
    /// A limit ended the solve, and nothing is proved.
    Stopped(StopReason),
}

/// The first flaw in a proof.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ProofError(pub(crate) String);

fn require(holds: bool, flaw: impl FnOnce() -> String) -> Result<(), ProofError> {
    if holds {
        Ok(())
    } else {
        Err(ProofError(flaw()))
    }
}

/// Checks that `outcome` is the answer to `program`, exactly, in a linear number of operations.
///
/// # Errors
/// The first flaw in the proof. A stopped solve has no proof.
pub fn verify(program: &Program, outcome: &Outcome) -> Result<(), ProofError> {
    let sign = program.sense.sign();
    let feasible = |values| {
        check_all(program, values, "the point", |bounds, value| {
            bounds.side(value) == 0
        })
    };
    match outcome {
        Outcome::Optimal {
            objective,
            values,
            duals,
        } => {
            feasible(values)?;
            let cost = program.cost(values);
            let actual = &cost + &program.constant;
            require(actual == *objective, || {
                format!("the objective is {actual}, not {objective}")
            })?;
            let duals: Vec<_> = duals.iter().map(|dual| dual.signed(sign)).collect();
            let gap = &cost.signed(sign) - &lower_bound(program, sign, &duals)?;
            require(gap.is_zero(), || format!("the duals leave a gap of {gap}"))
        }
        Outcome::Infeasible { farkas } => {
            let contradiction = lower_bound(program, 0, farkas)?.signum() > 0;
            require(contradiction, || {
                "the Farkas vector shows no contradiction".into()
            })
        }
        Outcome::Unbounded { values, ray } => {
            feasible(values)?;
            check_all(program, ray, "the ray", |bounds, step| {
                step.is_zero() || bounds.end(step.signum()).is_none()
            })?;
            require(program.cost(ray).signum() == -sign, || {
                "the ray does not improve the objective".into()
            })
        }
        Outcome::Stopped(_) => Err(ProofError("a stopped solve has no proof".into())),
    }
}

fn check_count(list: &[Rational], expected: usize) -> Result<(), ProofError> {
    require(list.len() == expected, || {
        format!("a list has {} numbers instead of {expected}", list.len())
    })
}

/// Checks each column's value and each row's activity against its bounds.
fn check_all(
    program: &Program,
    values: &[Rational],
    what: &str,
    fits: impl Fn(&Interval, &Rational) -> bool,
) -> Result<(), ProofError> {
    check_count(values, program.columns.len())?;
    let check = |name: &str, bounds, value: &Rational| {
        require(fits(bounds, value), || {
            format!("{what} breaks a bound of `{name}`")
        })
    };
    (program.columns.iter().zip(values))
        .try_for_each(|(column, value)| check(&column.name, &column.bounds, value))?;
    (program.rows.iter()).try_for_each(|row| check(&row.name, &row.bounds, &row.activity(values)))
}

/// Weak duality: a value that `sign` times the cost of no feasible point is below.
fn lower_bound(program: &Program, sign: i8, duals: &[Rational]) -> Result<Rational, ProofError> {
    check_count(duals, program.rows.len())?;
    let least = |name: &str, bounds: &Interval, price: &Rational| match bounds.end(-price.signum())
    {
        Some(end) => Ok(price * end),
        None if price.is_zero() => Ok(Rational::ZERO),
        None => Err(ProofError(format!(
            "the proof needs a bound that `{name}` lacks"
        ))),
    };
    let mut reduced: Vec<_> = program
        .columns
        .iter()
        .map(|column| column.cost.signed(sign))
        .collect();
    let mut total = Rational::ZERO;
    for (row, dual) in program.rows.iter().zip(duals) {
        total += least(&row.name, &row.bounds, dual)?;
        for (column, factor) in &row.terms {
            reduced[*column] += -&(dual * factor);
        }
    }
    for (column, price) in program.columns.iter().zip(&reduced) {
        total += least(&column.name, &column.bounds, price)?;
    }
    Ok(total)
}
