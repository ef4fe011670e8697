//! A network under construction, feasible at every step.

use crate::{Network, NodeId};

/// Supplies change only when flow is planted on an arc, so the planted flow is always feasible.
pub(super) struct Draft {
    supplies: Vec<i64>,
    arcs: Vec<Arc>,
}

struct Arc {
    tail: u32,
    head: u32,
    capacity: i64,
    cost: i64,
}

impl Draft {
    pub fn new(nodes: usize) -> Self {
        Self {
            supplies: vec![0; nodes],
            arcs: Vec::new(),
        }
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    pub fn arc(&mut self, tail: usize, head: usize, capacity: i64, cost: i64) {
        self.arcs.push(Arc {
            tail: tail as u32,
            head: head as u32,
            capacity,
            cost,
        });
    }

    /// Adds an arc that carries `flow`, and widens it if it must.
    pub fn plant(&mut self, tail: usize, head: usize, capacity: i64, cost: i64, flow: i64) {
        self.supplies[tail] += flow;
        self.supplies[head] -= flow;
        self.arc(tail, head, capacity.max(flow), cost);
    }

    /// Lists the arcs by tail, as the usual generators do; that also hides the planted flow.
    pub fn finish(mut self) -> Network {
        self.arcs.sort_by_key(|arc| (arc.tail, arc.head));
        let mut network = Network::new();
        network.add_nodes(self.supplies);
        let node = |index: u32| NodeId::new(index as usize);
        let arcs = self.arcs.into_iter();
        network
            .add_arcs(arcs.map(|arc| (node(arc.tail), node(arc.head), 0..=arc.capacity, arc.cost)))
            .expect("the family's sizes keep the arcs within the limits");
        network
    }
}
