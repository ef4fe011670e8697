//! Many networks at once, on the threads of `rayon`.

use aggarwal_network::{Error, Network, Outcome};
use rayon::prelude::{IntoParallelRefIterator, ParallelIterator};

use crate::Solver;

impl Solver {
    /// Solves each network with these settings, on all the threads of the present `rayon` pool, and
    /// gives the results in order. Needs the feature `threads`.
    ///
    /// No network starts from a basis, so each answer is the one that a new solver would give, with
    /// any number of threads. A time limit holds for each network, and a cancel token for all. A thread
    /// keeps one solver, and so the memory of its basis, from one network to the next.
    pub fn solve_many(&self, networks: &[Network]) -> Vec<Result<Outcome, Error>> {
        let mut settings = self.clone();
        settings.set_basis(None);
        let solve = |solver: &mut Self, network| {
            solver.set_basis(None);
            solver.solve(network)
        };
        (networks.par_iter().map_init(|| settings.clone(), solve)).collect()
    }
}

/// Solves each network as [`solve`](crate::solve) does, on all the threads of the present `rayon`
/// pool. Needs the feature `threads`.
///
/// ```
/// use aggarwal::Network;
///
/// let network = |amount: i32| Network::from_slices(&[0], &[1], &[3], &[amount, -amount]);
/// let results = aggarwal::solve_many(&[network(1)?, network(5)?]);
/// assert_eq!(results[1].clone()?.plan().unwrap().flows_i64(), Some(&[5][..]));
/// # Ok::<(), aggarwal::Error>(())
/// ```
pub fn solve_many(networks: &[Network]) -> Vec<Result<Outcome, Error>> {
    Solver::new().solve_many(networks)
}
