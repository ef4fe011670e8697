//! From the user's network to the integers that the engines work on.

mod bounds;
mod describe;
mod excerpt;
mod problem;
mod scale;
#[cfg(test)]
mod tests;

pub(crate) use excerpt::Excerpt;
pub(crate) use problem::{Presolved, ROW};
pub(crate) use scale::Scale;
