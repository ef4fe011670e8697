//! Minimum-cost-flow problems and their answers.
