//! The rules of a `Model`, as the list in which Python keeps them.

use aggarwal::forms::Model;
use aggarwal::{ArcId, Error, Network, NodeId, Number};
use aggarwal_network::internal::{Rules, Span};
use pyo3::prelude::*;

use crate::errors::{bad_input, bad_value};
use crate::values::Values;

/// A method of `Model` by its name, with the indices and the numbers that it takes.
pub struct Rule {
    name: String,
    indices: Vec<usize>,
    numbers: Vec<Option<Number>>,
}

impl<'py> FromPyObject<'_, 'py> for Rule {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (name, indices, values): (_, _, Values) = object.extract()?;
        Ok(Self {
            name,
            indices,
            numbers: values.limits(|_| aggarwal::Place::Amount)?,
        })
    }
}

impl Rule {
    fn apply(&self, model: &mut Model) -> Option<Result<(), Error>> {
        let node = NodeId::new;
        let applied = match (&*self.name, &self.indices[..], &self.numbers[..]) {
            ("max_flow", [], []) => Ok(model.max_flow()),
            ("at_most", &[at], []) => model.at_most(node(at)),
            ("at_least", &[at], []) => model.at_least(node(at)),
            ("send", &[from, to], [Some(amount)]) => model.send(node(from), node(to), amount),
            ("send_maximum", &[from, to], []) => model.send_maximum(node(from), node(to)),
            ("send_cheapest", &[from, to], []) => model.send_cheapest(node(from), node(to)),
            ("convex_cost", &[arc], numbers) => {
                let numbers = numbers.iter().flatten();
                let pairs = numbers.clone().zip(numbers.skip(1)).step_by(2);
                model.convex_cost(ArcId::new(arc), pairs)
            }
            ("supply_between", &[at], [Some(least), most]) => {
                model.supply_between(node(at), (least, most.as_ref()))
            }
            ("demand_between", &[at], [Some(least), most]) => {
                model.demand_between(node(at), (least, most.as_ref()))
            }
            ("ship", [], [Some(amount)]) => model.ship(amount),
            ("maximize", [], []) => Ok(model.maximize()),
            ("two_way", &[arc], []) => model.two_way(ArcId::new(arc)),
            ("two_way_with", &[arc], [Some(cost), most]) => {
                model.two_way_with(ArcId::new(arc), (0, most.as_ref()), cost)
            }
            ("node_capacity", &[at], [Some(most)]) => model.node_capacity(node(at), most),
            ("handling_cost", &[at], [Some(cost)]) => model.handling_cost(node(at), cost),
            _ => return None,
        };
        Some(applied.map(drop))
    }
}

/// The problem of `network` under `rules`.
pub fn model<'a>(network: &'a Network, rules: &[Rule]) -> PyResult<Model<'a>> {
    let mut model = Model::new(network);
    for rule in rules {
        let unknown = || bad_value(format_args!("there is no such rule as {}", rule.name));
        rule.apply(&mut model)
            .ok_or_else(unknown)?
            .map_err(bad_input)?;
    }
    Ok(model)
}

/// The part of `rules` that explanations and pictures mention.
pub fn told(rules: &[Rule]) -> Rules {
    let mut told = Rules::default();
    for rule in rules {
        let number = |at: usize| rule.numbers.get(at).cloned().flatten();
        match &*rule.name {
            "maximize" => told.maximize = true,
            "ship" => told.amount = number(0),
            "max_flow" | "send_maximum" => told.amount = None,
            _ => {}
        }
        for &node in &rule.indices {
            let own = told.nodes.entry(NodeId::new(node));
            match &*rule.name {
                "convex_cost" | "two_way" | "two_way_with" => {}
                "node_capacity" => own.or_default().capacity = number(0),
                "handling_cost" => own.or_default().handling_cost = number(0).unwrap_or_default(),
                name @ ("supply_between" | "demand_between") => {
                    let (least, most) = (number(0).unwrap_or_default(), number(1));
                    own.or_default().range = Some((name == "supply_between", Span { least, most }));
                }
                // Any other rule on a node replaces its range.
                _ => _ = own.and_modify(|own| own.range = None),
            }
        }
    }
    told
}

/// A rule on its way to Python, with the text of its numbers.
pub type Stated = (&'static str, Vec<usize>, Vec<Option<String>>);

/// The rules that a file states.
pub fn stated(rules: &Rules) -> Vec<Stated> {
    let mut listed = Vec::from_iter(rules.maximize.then(|| ("maximize", Vec::new(), Vec::new())));
    for (node, rule) in &rules.nodes {
        let mut add = |name, numbers: &[Option<&Number>]| {
            let texts = numbers.iter().map(|number| number.map(Number::to_string));
            listed.push((name, vec![node.index()], texts.collect()));
        };
        if let Some((sends, span)) = &rule.range {
            let name = if *sends {
                "supply_between"
            } else {
                "demand_between"
            };
            add(name, &[Some(&span.least), span.most.as_ref()]);
        }
        if rule.capacity.is_some() {
            add("node_capacity", &[rule.capacity.as_ref()]);
        }
        if !rule.handling_cost.is_zero() {
            add("handling_cost", &[Some(&rule.handling_cost)]);
        }
    }
    listed
}
