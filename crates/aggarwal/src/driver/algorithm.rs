//! The methods that a user can ask for.

/// A method of solving. All give the same objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// [`Simplex`](Self::Simplex) under a budget of work, then [`Akot`](Self::Akot) if that runs
    /// out: the speed of the one and the bound of the other.
    #[default]
    Auto,
    /// The primal network simplex, which has no polynomial bound.
    Simplex,
    /// The premultiplier simplex of Aggarwal, Kaplan, Orlin and Tarjan: O(nm log n) a phase, and
    /// O(min(log nC, m log n)) phases, so it is strongly polynomial.
    Akot,
    /// The dual network simplex of Armstrong and Jin, with block pivots. Its bound grows with the
    /// supplies, so it may take exponential time.
    Dual,
    /// The scaling form of [`Dual`](Self::Dual), which is strongly polynomial: O(nm log n) block
    /// pivots of O(m log n) each.
    DualScaling,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Simplex,
        Self::Akot,
        Self::Dual,
        Self::DualScaling,
    ];

    /// The name on the command line, which `Display` writes and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Simplex => "simplex",
            Self::Akot => "akot",
            Self::Dual => "dual",
            Self::DualScaling => "dual-scaling",
        }
    }
}

aggarwal_network::by_name!(Algorithm, "algorithm");
