//! Runs both forests beside arrays of parents and values, for the tests and the fuzzer.

use linkcut::{Arc, ArcForest, Direction, Error, NodeForest, NodeId};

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

    fn evert(&mut self, node: usize) {
        let mut link = None;
        for node in self.ancestors(node) {
            let old = std::mem::replace(&mut self.links[node], link);
            link = old.map(|(_, arc)| {
                (
                    node,
                    Arc {
                        up: arc.down,
                        down: arc.up,
                        ..arc
                    },
                )
            });
        }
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
        let above = if y == 0 {
            w
        } else {
            ancestors[w % ancestors.len()]
        };
        match kind {
            0..=2 => {
                let arc = Arc {
                    up: x,
                    down: y,
                    label,
                };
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
                let common = model
                    .ancestors(w)
                    .into_iter()
                    .find(|node| ancestors.contains(node));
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
                for node in path.unwrap_or_default() {
                    let arc = &mut model.links[node].as_mut().unwrap().1;
                    (arc.up, arc.down) = (arc.up + x, arc.down - x);
                }
            }
            10 => {
                model.values[v] = x;
                nodes.change_node_value(n[v], x);
            }
            11 => {
                model
                    .subtree(v)
                    .into_iter()
                    .for_each(|node| model.values[node] += x);
                nodes.add_value(n[v], x);
            }
            12 => {
                let (found, value) = nodes.find_min_node(n[v]);
                let subtree = model.subtree(v);
                assert_eq!(
                    Some(value),
                    subtree.iter().map(|&node| model.values[node]).min()
                );
                assert!(
                    subtree
                        .iter()
                        .any(|&node| n[node] == found && model.values[node] == value)
                );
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
            _ => {
                assert_eq!(arcs.find_value(a[v]), model.links[v].map(|link| link.1));
                assert_eq!(nodes.find_node_value(n[v]), model.values[v]);
            }
        }
    }
}
