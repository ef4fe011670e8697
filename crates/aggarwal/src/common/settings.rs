//! The choices that engines and starts are given.

/// In tests and fuzzing, the invariants are checked after every pivot on networks of up to so many
/// arcs. A check takes O(n + m) or more.
#[cfg(any(test, fuzzing))]
pub(crate) const MOST_CHECKED_ARCS: usize = 200;

/// What every engine and start may read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub pivot_rule: PivotRule,
    pub tuning: Tuning,
}

/// How the primal simplex chooses the entering arc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PivotRule {
    /// The best of a short list of candidates, refilled from the most promising arcs.
    #[default]
    Candidates,
    /// The next eligible arc, in cyclic order.
    FirstEligible,
    /// The most negative reduced cost of all.
    Dantzig,
    /// The most negative reduced cost in the next block of √m arcs that has one.
    Block,
}

/// How the simplex builds its first basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Every node hangs on the artificial root.
    Star,
    /// Shortest paths to the demand nodes.
    Forest,
    /// A flow, by the stages that suit the problem, then a crossover.
    Flow,
    /// A flow by coarse cost scaling alone, then a crossover.
    Scaling,
    /// Each part that shares no arc with the rest gets a start of its own.
    Parts,
}

/// Overrides for what the solver would choose itself, with which small tests reach the code that
/// large inputs use. Not for users: it may change in any release.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The first basis.
    pub start: Option<Start>,
    /// Puts the pivots from the star, or from a forced forest, on trial, for so many steps.
    pub trial: Option<u64>,
    /// The arcs that make a node a hub.
    pub hub_arcs: Option<usize>,
    /// The arcs on each side of a node in the first core. Setting it makes every problem count as dense.
    pub core_arcs: Option<usize>,
    /// The steps of the first local searches.
    pub search_steps: Option<usize>,
    /// The steps after which local searches give up at their next failure.
    pub allowance: Option<u64>,
    /// The cycles that are walked before a dynamic tree takes over.
    pub walks: Option<u64>,
    /// Tokens in a block of the Euler tour.
    pub tour_block: Option<usize>,
    /// Arcs in the first working set. Setting it also keeps candidates however few the arcs.
    pub working_set: Option<usize>,
    /// The steps after which `auto` hands over to `akot`.
    pub step_budget: Option<u64>,
    /// How many of the narrowest number widths to pass over.
    pub skip_widths: usize,
    /// Whether to price without vector instructions.
    pub portable: bool,
}
