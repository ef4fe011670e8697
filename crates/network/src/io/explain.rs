//! Answers and flaws in words, with the file's own names.

use std::cmp::Reverse;

use super::Problem;
use super::bottleneck::Bottleneck;
use super::problem::Names;
use crate::{ArcId, Cut, Cycle, Imbalance, NodeId, Number, Outcome, Place, ProofError};

/// The most items that a sentence lists: about what fits two lines of a terminal.
const SHOWN: usize = 6;

/// The first few items, and a count of the rest.
pub fn list<T: Copy>(items: &[T], describe: impl Fn(T) -> String) -> String {
    let shown: Vec<String> = items.iter().take(SHOWN).map(|&x| describe(x)).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// Advice, if `gap` is what rounding leaves of `total`: a hundredth at most, and of the total too,
/// as three times 0.33 does; or a fraction that is lost in the total's last digits.
fn rounding_note(gap: &Number, total: &Number) -> &'static str {
    let hundredfold = gap * &Number::from(100);
    let slight = hundredfold <= Number::from(1) && hundredfold <= *total;
    let lost = gap.decimals() > 0 && gap * &Number::from(1_000_000_000) <= *total;
    if slight || lost {
        "\nRounding is the likely cause: numbers are taken exactly as written. Adjust one of them by the difference."
    } else {
        ""
    }
}

impl Problem {
    /// Says what `outcome` means, in a few lines however large the network. Takes O(n log n + m) time.
    pub fn explain(&self, outcome: &Outcome) -> String {
        match outcome {
            Outcome::Optimal(plan) if self.return_arc.is_some() => {
                let cut = Bottleneck::of(self, plan).map(|cut| self.explain_bottleneck(&cut));
                format!(
                    "optimal: flow value {}\n{}",
                    self.objective(plan.cost()),
                    cut.unwrap_or_default()
                )
            }
            Outcome::Optimal(plan) if self.rules.maximize => {
                format!("optimal: greatest total {}", plan.cost())
            }
            Outcome::Optimal(_) => outcome.to_string(),
            Outcome::Infeasible(cut) => (cut.nodes().len() == self.network.node_count()
                && cut.full_nodes().is_empty())
            .then(|| self.explain_totals(cut.imbalance()))
            .flatten()
            .unwrap_or_else(|| self.explain_cut(cut)),
            Outcome::Unbounded(cycle) => self.explain_cycle(cycle),
            Outcome::Stopped(progress) => match (self.return_arc, progress.cost()) {
                (Some(_), Some(cost)) => {
                    format!("{}, with a flow of value {}", progress.reason(), -cost)
                }
                _ => progress.to_string(),
            },
        }
    }

    /// Says what is wrong with a proof about this problem.
    pub fn explain_flaw(&self, flaw: &ProofError) -> String {
        let (id, name) = match *flaw {
            ProofError::OutOfBounds(arc, _)
            | ProofError::Improvable(arc, _)
            | ProofError::OpenCut(arc)
            | ProofError::BrokenCycle(arc)
            | ProofError::BoundedCycle(arc) => (
                arc.to_string(),
                format!("the arc {} (index {})", self.arrow(arc), arc.index()),
            ),
            ProofError::Unbalanced(node, _)
            | ProofError::Unkept(Place::Supply(node))
            | ProofError::Adjustable(Place::Supply(node))
            | ProofError::Unkept(Place::NodeCapacity(node))
            | ProofError::Adjustable(Place::NodeCapacity(node))
            | ProofError::NotMaximum(Place::Supply(node)) => {
                (node.to_string(), format!("node {}", self.label(node)))
            }
            _ => return flaw.to_string(),
        };
        flaw.to_string().replacen(&id, &name, 1)
    }

    /// Whether this is a table, and no node has a supply or a demand.
    pub(crate) fn lacks_supplies(&self) -> bool {
        let network = &self.network;
        matches!(self.names, Names::Listed(_))
            && !self.rules.has_ranges()
            && self.return_arc.is_none()
            && network.nodes().all(|node| network.supply(node).is_zero())
    }

    /// What may have been misread in a table, or is valid but probably not meant, a sentence for each
    /// kind. Takes linear time.
    pub fn warnings(&self) -> Vec<String> {
        let Names::Listed(names) = &self.names else {
            return Vec::new();
        };
        let network = &self.network;
        let mut warnings = self.remarks.warnings.clone();
        let mut joined = vec![false; names.len()];
        for arc in network.arcs() {
            joined[network.tail(arc).index()] = true;
            joined[network.head(arc).index()] = true;
        }
        for node in &self.remarks.dropped_ends {
            joined[node.index()] = true;
        }
        let is_stranded = |&node: &NodeId| !joined[node.index()] && !network.supply(node).is_zero();
        let stranded: Vec<NodeId> = network.nodes().filter(is_stranded).collect();
        if !stranded.is_empty() {
            let nodes = list(&stranded, |node| format!("`{}`", self.label(node)));
            warnings.push(format!(
                "no arc names {nodes}; is the spelling the same in both tables?"
            ));
        }
        warnings
    }

    /// A name that is safe to show on one line of a terminal.
    pub(crate) fn label(&self, node: NodeId) -> String {
        self.node_name(node).replace(char::is_control, " ")
    }

    fn arrow(&self, arc: ArcId) -> String {
        let (tail, head) = (self.network.tail(arc), self.network.head(arc));
        format!("{} -> {}", self.label(tail), self.label(head))
    }

    /// The total supply and the total demand of some nodes.
    fn totals(&self, nodes: impl Iterator<Item = NodeId> + Clone) -> (Number, Number) {
        let supplies = nodes.map(|node| self.network.supply(node));
        let supply = supplies.clone().filter(Number::is_positive).sum();
        (
            supply,
            -supplies.filter(Number::is_negative).sum::<Number>(),
        )
    }

    fn explain_totals(&self, imbalance: Imbalance) -> Option<String> {
        let (supply, demand) = self.totals(self.network.nodes());
        if let Some(amount) = &self.rules.amount {
            let [(least, gives), (most, absorbs)] = match imbalance {
                Imbalance::Surplus => [(supply, "send"), (demand, "take")],
                Imbalance::Shortage => [(demand, "take"), (supply, "send")],
            };
            let but = if least > *amount {
                format!("must {gives} at least {least}")
            } else {
                format!("can {absorbs} at most {most}")
            };
            return Some(format!(
                "infeasible: {amount} is to be shipped, but the nodes {but}"
            ));
        }
        let gap = (&supply - &demand).abs();
        let larger = if supply > demand {
            "supply exceeds demand"
        } else {
            "demand exceeds supply"
        };
        let note = rounding_note(&gap, (&supply).max(&demand));
        (!gap.is_zero()).then(|| {
            format!(
                "infeasible: {larger} by {gap} (total supply {supply}, total demand {demand}){note}"
            )
        })
    }

    fn explain_cut(&self, cut: &Cut) -> String {
        let network = &self.network;
        let surplus = cut.imbalance() == Imbalance::Surplus;
        let mut nodes = cut.nodes().to_vec();
        let inside = {
            let mut inside = vec![false; network.node_count()];
            nodes.iter().for_each(|node| inside[node.index()] = true);
            inside
        };
        nodes.sort_by_cached_key(|&node| Reverse(network.supply(node).abs()));
        let noun = match (&self.names, nodes.len()) {
            (Names::Listed(_), _) => "",
            (_, 1) => "node ",
            _ => "nodes ",
        };
        let (must, can) = if surplus {
            ("send out", "leave")
        } else {
            ("receive", "arrive")
        };
        let (required, available) = (cut.required(), cut.available());
        let gap = required - available;
        let total =
            (self.rules.amount.as_ref()).map(|amount| format!("for {amount} to be shipped, "));
        let total = total.unwrap_or_default();
        let mut text = format!(
            "infeasible: {total}{noun}{} must {must} {required}, but at most {available} can {can} ({gap} short)",
            list(&nodes, |node| self.label(node)),
        );

        let (supply, demand) = self.totals(nodes.iter().copied());
        if !supply.is_zero() && !demand.is_zero() && total.is_empty() {
            text += &format!("\nTogether they supply {supply} and demand {demand}.");
        }

        let (full, forced): (Vec<ArcId>, Vec<ArcId>) = cut.arcs().iter().partition(|&&arc| {
            let [from, to] = [network.tail(arc), network.head(arc)].map(|end| inside[end.index()]);
            from == surplus && to != surplus
        });
        let with = |arc, bound: Number| format!("{} ({bound})", self.arrow(arc));
        if !cut.full_nodes().is_empty() {
            text += "\nThe bottleneck is the capacity of these nodes: ";
            text += &list(cut.full_nodes(), |node| self.with_capacity(node));
        } else if full.is_empty() {
            text += if surplus {
                "\nNo arc leads out."
            } else {
                "\nNo arc leads in."
            };
        }
        if !full.is_empty() {
            text += "\nThe bottleneck is these full arcs: ";
            text += &list(&full, |arc| {
                with(arc, network.upper(arc).unwrap_or_default())
            });
        }
        if !forced.is_empty() {
            text += "\nThese arcs go the other way, and are held at their lower bounds: ";
            text += &list(&forced, |arc| with(arc, network.lower(arc)));
        }
        text + rounding_note(&gap, &required.abs())
    }

    fn with_capacity(&self, node: NodeId) -> String {
        let capacity = (self.rules.nodes.get(&node)).and_then(|rule| rule.capacity.clone());
        format!("{} ({})", self.label(node), capacity.unwrap_or_default())
    }

    fn explain_bottleneck(&self, cut: &Bottleneck) -> String {
        let (network, nodes) = (&self.network, cut.full_nodes.len());
        let parts: Vec<usize> = (0..nodes + cut.arcs.len()).collect();
        if parts.is_empty() {
            return "No arc leads from the source's side to the sink's.".into();
        }
        let describe = |part: usize| {
            let Some(arc) = part.checked_sub(nodes).map(|at| cut.arcs[at]) else {
                return format!("through {}", self.with_capacity(cut.full_nodes[part]));
            };
            let bound = match cut.nodes.binary_search(&network.tail(arc)) {
                Ok(_) => network.upper(arc).unwrap_or_default().to_string(),
                Err(_) => format!("at least {}", network.lower(arc)),
            };
            format!("{} ({bound})", self.arrow(arc))
        };
        format!("Minimum cut: {}", list(&parts, describe))
    }

    fn explain_cycle(&self, cycle: &Cycle) -> String {
        let arcs = self.own_arcs(cycle.arcs());
        let mut stops: Vec<String> = (arcs.iter().take(SHOWN))
            .map(|&arc| self.label(self.network.tail(arc)))
            .collect();
        if arcs.len() > SHOWN {
            stops.push(format!("({} more)", arcs.len() - SHOWN));
        }
        stops.extend(arcs.last().map(|&arc| self.label(self.network.head(arc))));
        let route = stops.join(" -> ");
        let network = &self.network;
        let is_closed =
            arcs.first().map(|&arc| network.tail(arc)) == arcs.last().map(|&arc| network.head(arc));
        let shape = if is_closed { "cycle" } else { "path" };
        match self.return_arc {
            Some(_) => format!("unbounded: the path {route} has unlimited capacity"),
            None => format!(
                "unbounded: the {shape} {route} has unlimited capacity and {} {} per unit",
                if self.rules.maximize {
                    "earns"
                } else {
                    "costs"
                },
                cycle.cost()
            ),
        }
    }
}
