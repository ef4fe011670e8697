//! The form min c·x with Ax = b and x ≥ 0. Every step towards it keeps A totally unimodular.

use crate::program::{Column, Row};
use crate::{Interval, Program, Rational};

/// A variable of the user's: a constant, plus or minus some columns of the standard form.
struct Substitute {
    offset: Rational,
    parts: Vec<(usize, i8)>,
}

/// The user's rows come first, and then one for each variable with two bounds.
pub struct Standard {
    pub program: Program,
    substitutes: Vec<Substitute>,
}

fn add_column(program: &mut Program, cost: Rational) -> usize {
    program.columns.push(Column {
        name: String::new(),
        cost,
        bounds: Interval::at_least(0),
    });
    program.columns.len() - 1
}

fn equation(terms: Vec<(usize, Rational)>, side: Rational) -> Row {
    Row {
        name: String::new(),
        terms,
        bounds: Interval::exactly(side),
    }
}

impl Standard {
    pub fn new(original: &Program) -> Self {
        let mut program = Program::new();
        let mut widths = Vec::new();
        let mut substitute = |bounds: &Interval, cost: Rational| {
            let (offset, signs): (_, &[i8]) = match (&bounds.lower, &bounds.upper) {
                (Some(value), _) if bounds.is_point() => (value.clone(), &[]),
                (Some(lower), Some(upper)) => {
                    widths.push((program.columns.len(), upper - lower));
                    (lower.clone(), &[1])
                }
                (Some(lower), None) => (lower.clone(), &[1]),
                (None, Some(upper)) => (upper.clone(), &[-1]),
                (None, None) => (Rational::ZERO, &[1, -1]),
            };
            let parts = signs
                .iter()
                .map(|&sign| (add_column(&mut program, cost.signed(sign)), sign));
            Substitute {
                offset,
                parts: parts.collect(),
            }
        };
        let substitutes: Vec<_> = (original.columns.iter())
            .map(|column| substitute(&column.bounds, column.cost.signed(original.sense.sign())))
            .collect();
        let minus_one = Rational::from(-1);
        let rows = original.rows.iter().map(|row| {
            let activity = substitute(&row.bounds, Rational::ZERO);
            let variables = row
                .terms
                .iter()
                .map(|(column, factor)| (&substitutes[*column], factor));
            let (mut terms, mut constant) = (Vec::new(), Rational::ZERO);
            for (variable, factor) in variables.chain([(&activity, &minus_one)]) {
                constant += factor * &variable.offset;
                terms.extend(
                    variable
                        .parts
                        .iter()
                        .map(|&(column, sign)| (column, factor.signed(sign))),
                );
            }
            equation(terms, -&constant)
        });
        program.rows = rows.collect();
        for (column, width) in widths {
            let slack = add_column(&mut program, Rational::ZERO);
            program
                .rows
                .push(equation(vec![(column, 1.into()), (slack, 1.into())], width));
        }
        Self {
            program,
            substitutes,
        }
    }

    /// The program that minimises the violation of the first `rows` rows.
    pub fn elastic(&self, rows: usize) -> Program {
        let mut elastic = self.program.clone();
        for column in &mut elastic.columns {
            column.cost = Rational::ZERO;
        }
        for row in 0..rows {
            for sign in [1, -1] {
                let violation = add_column(&mut elastic, 1.into());
                elastic.rows[row].terms.push((violation, sign.into()));
            }
        }
        elastic
    }

    /// A direction, in the user's columns.
    pub fn direction(&self, steps: &[Rational]) -> Vec<Rational> {
        let step = |&(column, sign): &(usize, i8)| steps[column].signed(sign);
        self.substitutes
            .iter()
            .map(|variable| variable.parts.iter().map(step).sum())
            .collect()
    }

    /// A point, in the user's columns.
    pub fn point(&self, values: &[Rational]) -> Vec<Rational> {
        (self.direction(values).iter().zip(&self.substitutes))
            .map(|(step, variable)| step + &variable.offset)
            .collect()
    }
}
