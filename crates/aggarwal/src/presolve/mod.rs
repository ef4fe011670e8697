//! From the user's network to the integers that the engines work on.

mod bounds;
mod describe;
mod int;
mod problem;
mod scale;
#[cfg(test)]
mod tests;

pub(crate) use int::{I256, I2560, Int};
pub(crate) use problem::Problem;
pub(crate) use scale::{Scale, bit_length};
