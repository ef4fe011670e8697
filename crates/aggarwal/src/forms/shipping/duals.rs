//! Cells, and potentials by row and column.

/// A row and a column.
pub type Cell = (usize, usize);

/// A number for each row and each column. A cell's reduced cost is its cost less its two.
pub struct Duals<T> {
    pub rows: Vec<T>,
    pub columns: Vec<T>,
}

impl<T> Duals<T> {
    pub fn map<U>(&self, change: impl Fn(&T) -> U) -> Duals<U> {
        Duals {
            rows: self.rows.iter().map(&change).collect(),
            columns: self.columns.iter().map(&change).collect(),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.rows.iter().chain(&self.columns)
    }
}

/// One instruction, which `f64::min` is not.
#[inline(always)]
pub fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
