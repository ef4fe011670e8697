//! What a JSON answer says besides its proof: the form that it answers, and what follows from its flow.

use std::collections::BTreeMap;

use aggarwal::io::{Problem, plain_name};
use aggarwal::{ArcId, Imbalance, Number, Plan};
use anyhow::{Context, ensure};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Form, Paths, Shortfall};

/// The keys that a form and its paths add to an answer, with their JSON values.
pub fn keys(
    form: &Form,
    shortfall: Option<&Shortfall>,
    paths: Option<&Paths>,
) -> anyhow::Result<Vec<(&'static str, String)>> {
    let mut keys = Vec::new();
    if !form.is_plain() {
        keys.push(("form", serde_json::to_string(form)?));
    }
    if let Some(shortfall) = shortfall {
        keys.push(("shipped", shortfall.shipped.to_string()));
        keys.push(("unmet", shortfall.json()));
    }
    keys.extend(paths.map(|paths| ("paths", paths.json())));
    Ok(keys)
}

#[derive(Deserialize)]
pub struct Claims<'a> {
    #[serde(default)]
    pub form: Form,
    cut: Option<SavedCut>,
    #[serde(borrow)]
    shipped: Option<&'a RawValue>,
    unmet: Option<&'a RawValue>,
    paths: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct SavedCut {
    imbalance: Imbalance,
}

/// What the rest of a path's keys follow from.
#[derive(Deserialize)]
struct SavedPath<'a> {
    #[serde(borrow)]
    amount: &'a RawValue,
    arcs: Vec<usize>,
}

impl Claims<'_> {
    pub fn imbalance(&self) -> Option<Imbalance> {
        self.cut.as_ref().map(|cut| cut.imbalance)
    }

    /// The paths that are claimed, if any are. They must be a way to split the flow of `plan`.
    pub fn paths<'a>(
        &self,
        problem: &'a Problem,
        plan: &'a Plan,
    ) -> anyhow::Result<Option<Paths<'a>>> {
        let read = |text: &RawValue| {
            let mut claims = Vec::new();
            for path in serde_json::from_str::<Vec<SavedPath>>(text.get())? {
                let amount = path.amount.get().parse().context("an amount")?;
                claims.push((amount, path.arcs.into_iter().map(ArcId::new).collect()));
            }
            Paths::claimed(problem, plan, claims)
        };
        self.paths.map(read).transpose().context("its `paths`")
    }

    /// Compares each claim that is made with the `true_keys`.
    pub fn check(&self, true_keys: &[(&str, String)]) -> anyhow::Result<()> {
        for (key, claim) in [
            ("shipped", self.shipped),
            ("unmet", self.unmet),
            ("paths", self.paths),
        ] {
            let Some(claim) = claim else { continue };
            let truth = true_keys.iter().find(|(known, _)| *known == key);
            let holds = truth.is_some_and(|(_, truth)| same(truth, claim.get()));
            ensure!(holds, "its `{key}` is not what its flows make it");
        }
        Ok(())
    }
}

/// Whether two JSON texts have the same value, with numbers taken exactly. It goes no deeper than `truth`.
fn same(truth: &str, claim: &str) -> bool {
    fn both<'a, T: Deserialize<'a>>(one: &'a str, other: &'a str) -> Option<(T, T)> {
        (serde_json::from_str(one).ok()).zip(serde_json::from_str(other).ok())
    }
    let alike = |(a, b): (&&RawValue, &&RawValue)| same(a.get(), b.get());
    match truth.as_bytes().first() {
        _ if truth == claim => true,
        Some(b'[') => both::<Vec<_>>(truth, claim)
            .is_some_and(|(a, b)| a.len() == b.len() && a.iter().zip(&b).all(alike)),
        Some(b'{') => both::<BTreeMap<String, _>>(truth, claim)
            .is_some_and(|(a, b)| a.keys().eq(b.keys()) && a.values().zip(b.values()).all(alike)),
        Some(b'"') => both::<String>(truth, claim).is_some_and(|(a, b)| a == plain_name(&b)),
        _ => truth.parse::<Number>() == claim.parse(),
    }
}
