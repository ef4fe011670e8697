//! What the starts promise one another, checked only in fuzzing. The pivots mend most that a start gets wrong,
//! so a fault there would otherwise only show as lost time.

use crate::common::{BLOCKED, Int, Presolved, Pseudoflow, TreeBasis};

/// Checks that no arc with room has a reduced cost below −`epsilon`, unless the flow says that one may.
pub(super) fn check_prices<F: Int, R: Int>(flow: &Pseudoflow<F, R>, epsilon: i64) {
    if !cfg!(fuzzing) || flow.has_negative_arcs {
        return;
    }
    // The arcs out of blocked and stranded nodes are exempt.
    for node in (0..flow.prices.len()).filter(|&node| flow.prices[node].abs() < BLOCKED / 2) {
        for place in flow.network.span(node) {
            let is_open = flow.network.arcs[place].data > R::ZERO;
            assert!(!is_open || flow.reduced_cost(node, place) >= -epsilon);
        }
    }
}

/// Checks that the prices are exact, and that a core has the reduced costs of its arcs, but for rounding.
pub(super) fn check_flow<F: Int, R: Int>(problem: &Presolved<F, i64>, flow: &Pseudoflow<F, R>) {
    check_prices(flow, 0);
    let Some(core) = flow.core.as_ref().filter(|_| cfg!(fuzzing)) else {
        return;
    };
    for (at, back) in flow.network.backward_places() {
        let truth = problem.reduced_cost(core.arcs[at] as usize, &core.potentials);
        let cost = -i64::from(flow.network.arcs[back].cost);
        let is_saturated = cost.abs() == 1 << 30;
        assert!(is_saturated || (flow.unscaled(cost) - truth).abs() <= flow.unscaled(1));
    }
}

/// Checks that the excesses are those of the flow, and that the crossover keeps a feasible flow so.
pub(super) fn check_crossover<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &Pseudoflow<F, R>,
    basis: &TreeBasis<i64>,
) {
    if !cfg!(fuzzing) {
        return;
    }
    let mut excess = problem.supplies.to_vec();
    for (arc, amount) in flow.flows() {
        let (tail, head) = problem.ends(arc);
        excess[tail] -= amount;
        excess[head] += amount;
    }
    assert!(excess == flow.excess);
    let is_balanced = excess.iter().all(|&it| it == F::ZERO);
    assert!(!is_balanced || basis.solution_now(problem).is_feasible());
}
