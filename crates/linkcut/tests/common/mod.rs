//! Runs both forests beside arrays of parents and values, for the tests and the fuzzer.

use linkcut::{Arc, ArcForest, Direction, Error, NodeForest, NodeId};

/// The amount, the leaving arc, its first end, and the end of the new arc that became a child.
type Pivoted = (i64, Arc<i64, usize>, usize, Option<usize>);

struct Model<const NODES: usize> {
    links: [Option<(usize, Arc<i64, usize>)>; NODES],
    values: [i64; NODES],
}

impl<const NODES: usize> Model<NODES> {
    fn ancestors(&self, node: usize) -> Vec<usize> {
        std::iter::successors(Some(node), |&node| Some(self.links[node]?.0)).collect()
    }

    fn path(&self, node: usize, ancestor: usize) -> Result<Vec<usize>, Error> {
        let all = self.ancestors(node);
        let len = all
            .iter()
            .position(|&other| other == ancestor)
            .ok_or(Error::NotAnAncestor)?;
        Ok(all[..len].to_vec())
    }

    fn subtree(&self, top: usize) -> Vec<usize> {
        (0..NODES)
            .filter(|&node| self.ancestors(node).contains(&top))
            .collect()
    }

    fn link(&mut self, node: usize, parent: usize, arc: Arc<i64, usize>) -> Result<(), Error> {
        if self.links[node].is_some() {
            return Err(Error::NotARoot);
        }
        if self.ancestors(parent).contains(&node) {
            return Err(Error::Cycle);
        }
        self.links[node] = Some((parent, arc));
        Ok(())
    }

    fn pivot(
        &mut self,
        (tail, head): (usize, usize),
        mut arc: Arc<i64, usize>,
    ) -> Result<Pivoted, Error> {
        let apex = self.apex(tail, head).ok_or(Error::NotConnected)?;
        let (down, up) = (self.path(tail, apex)?, self.path(head, apex)?);
        let link = |node: &usize| self.links[*node].unwrap().1;
        // The cycle from the apex: each arc's room and lower end, and the end of `arc` below that.
        let cycle = (down.iter().rev())
            .map(|node| (link(node).down, Some((*node, tail))))
            .chain([(arc.up, None)])
            .chain(up.iter().map(|node| (link(node).up, Some((*node, head)))));
        let (amount, blocking) = cycle.rev().min_by_key(|it| it.0).unwrap();
        (arc.up, arc.down) = (arc.up - amount, arc.down + amount);
        self.change(&down, amount);
        self.change(&up, -amount);
        let Some((lower, child)) = blocking else {
            return Ok((amount, arc, tail, None));
        };
        let (upper, leaving) = self.links[lower].take().unwrap();
        self.evert(child);
        if child == tail {
            self.link(tail, head, arc)?;
            Ok((amount, reversed(leaving), upper, Some(tail)))
        } else {
            self.link(head, tail, reversed(arc))?;
            Ok((amount, leaving, lower, Some(head)))
        }
    }

    fn apex(&self, first: usize, second: usize) -> Option<usize> {
        let above = self.ancestors(first);
        (self.ancestors(second).into_iter()).find(|node| above.contains(node))
    }

    fn change(&mut self, path: &[usize], delta: i64) {
        for &node in path {
            let arc = &mut self.links[node].as_mut().unwrap().1;
            (arc.up, arc.down) = (arc.up + delta, arc.down - delta);
        }
    }

    fn evert(&mut self, node: usize) {
        let mut link = None;
        for node in self.ancestors(node) {
            let old = std::mem::replace(&mut self.links[node], link);
            link = old.map(|(_, arc)| (node, reversed(arc)));
        }
    }
}

fn reversed(arc: Arc<i64, usize>) -> Arc<i64, usize> {
    Arc {
        up: arc.down,
        down: arc.up,
        ..arc
    }
}

/// Each step is an operation below 16, two nodes and two values.
pub fn follow_the_model<const NODES: usize>(
    steps: impl IntoIterator<Item = (u8, usize, usize, i64, i64)>,
) {
    let mut model = Model {
        links: [None; NODES],
        values: [0; NODES],
    };
    let (mut arcs, mut nodes) = (ArcForest::new(), NodeForest::new());
    let mut a: [NodeId; NODES] = std::array::from_fn(|_| arcs.make_tree());
    let mut n: [NodeId; NODES] = std::array::from_fn(|_| nodes.make_tree(0i64));
    for (label, (kind, v, w, x, y)) in steps.into_iter().enumerate() {
        let ancestors = model.ancestors(v);
        let root = ancestors[ancestors.len() - 1];
        let above = if y == 0 {
            w
        } else {
            ancestors[w % ancestors.len()]
        };
        let arc = Arc {
            up: x,
            down: y,
            label,
        };
        match kind {
            0..=2 => {
                let expected = model.link(v, w, arc);
                assert_eq!(arcs.link(a[v], a[w], arc), expected);
                assert_eq!(nodes.link(n[v], n[w]), expected);
            }
            3 if x <= 0 => {
                let expected = model.links[v]
                    .take()
                    .map(|link| link.1)
                    .ok_or(Error::NoParent);
                assert_eq!(arcs.cut(a[v]), expected);
                assert_eq!(nodes.cut(n[v]), expected.map(drop));
            }
            4 => {
                model.evert(v);
                arcs.evert(a[v]);
                nodes.evert(n[v]);
            }
            5 => {
                assert_eq!(arcs.find_parent(a[v]), ancestors.get(1).map(|&p| a[p]));
                assert_eq!(nodes.find_parent(n[v]), ancestors.get(1).map(|&p| n[p]));
                let root = *model.ancestors(w).last().unwrap();
                assert_eq!(
                    (arcs.find_root(a[w]), nodes.find_root(n[w])),
                    (a[root], n[root])
                );
            }
            6 => {
                let common = model.apex(v, w);
                assert_eq!(
                    arcs.find_common_ancestor(a[v], a[w]),
                    common.map(|node| a[node])
                );
            }
            7 | 8 => {
                let arc = |node: usize| model.links[node].unwrap().1;
                let up = model.path(v, above).map(|path| {
                    path.into_iter()
                        .rev()
                        .map(|u| (a[u], arc(u).up))
                        .min_by_key(|pair| pair.1)
                });
                let down = model.path(v, above).map(|path| {
                    path.into_iter()
                        .map(|u| (a[u], arc(u).down))
                        .min_by_key(|pair| pair.1)
                });
                let (direction, expected) = if kind == 7 {
                    (Direction::Up, up)
                } else {
                    (Direction::Down, down)
                };
                assert_eq!(arcs.find_min_value(a[v], a[above], direction), expected);
            }
            9 => {
                let path = model.path(v, above);
                assert_eq!(arcs.change_value(a[v], a[above], x), path.clone().map(drop));
                model.change(&path.unwrap_or_default(), x);
            }
            10 => {
                model.values[v] = x;
                nodes.change_node_value(n[v], x);
            }
            11 => {
                let top = if w % 2 == 0 {
                    nodes.add_value(n[v], x);
                    v
                } else {
                    nodes.add_tree_value(n[v], x);
                    root
                };
                (model.subtree(top).into_iter()).for_each(|node| model.values[node] += x);
            }
            12 => {
                let ((found, value), subtree) = match x % 2 {
                    0 => (nodes.find_min_node(n[v]), model.subtree(v)),
                    _ => (nodes.find_tree_min_node(n[v]), model.subtree(root)),
                };
                assert_eq!(
                    Some(value),
                    subtree.iter().map(|&node| model.values[node]).min()
                );
                assert!(
                    subtree
                        .iter()
                        .any(|&node| n[node] == found && model.values[node] == value)
                );
                assert_eq!(nodes.find_node_value(found), value);
            }
            13 => {
                let alone = ancestors.len() == 1 && model.subtree(v).len() == 1;
                let expected = if alone { Ok(()) } else { Err(Error::NotAlone) };
                assert_eq!(
                    (arcs.remove(a[v]), nodes.remove(n[v])),
                    (expected, expected)
                );
                if alone {
                    (a[v], n[v]) = (arcs.make_tree(), nodes.make_tree(model.values[v]));
                }
            }
            15 => {
                let parents = model.links.map(|link| link.map(|it| it.0));
                let expected = model.pivot((v, w), arc);
                assert_eq!(
                    (arcs.pivot(a[v], a[w], arc)).map(|it| (
                        it.amount,
                        it.leaving,
                        it.leaving_tail,
                        it.child
                    )),
                    expected.map(|it| (it.0, it.1, a[it.2], it.3.map(|child| a[child])))
                );
                if let Ok((_, _, first, Some(child))) = expected {
                    let mut way_up = std::iter::successors(Some(child), |&node| parents[node]);
                    let lower = way_up.find(|&node| {
                        child == w && node == first || child == v && parents[node] == Some(first)
                    });
                    nodes.cut(n[lower.unwrap()]).unwrap();
                    nodes.evert(n[child]);
                    nodes.link(n[child], n[v ^ w ^ child]).unwrap();
                }
            }
            _ => {
                assert_eq!(arcs.find_value(a[v]), model.links[v].map(|link| link.1));
                assert_eq!(nodes.find_node_value(n[v]), model.values[v]);
            }
        }
    }
}
