//! Flags whose values are the names of a library's enum.

use std::str::FromStr;

use aggarwal::NameError;
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Reads the `name` of one of `all`, and lists those names in the help.
pub fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = NameError> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}
