//! Internal thresholds, open to tests so that small inputs reach the code that large ones use.

/// How the simplex builds its first basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Every node hangs on the artificial root.
    Star,
    /// Shortest paths to the demand nodes.
    Forest,
    /// Coarse cost scaling, then a crossover.
    Scaling,
}

/// Overrides for what the solver would choose itself. Not for users: it may change in any release.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The first basis.
    pub start: Option<Start>,
    /// Whether the scaling start centres idle nodes however few they are.
    pub centre: bool,
    /// Tokens in a block of the Euler tour.
    pub tour_block: Option<usize>,
    /// Arcs in the first working set. Setting it also keeps candidates however few the arcs.
    pub working_set: Option<usize>,
    /// The pivots after which `auto` hands over to `akot`.
    pub pivot_budget: Option<u64>,
    /// How many of the narrowest number widths to pass over.
    pub skip_widths: usize,
    /// Whether to price without vector instructions.
    pub portable: bool,
}
