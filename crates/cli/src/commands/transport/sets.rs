//! The two files of points, and the flags that say how to read them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use aggarwal::forms::Points;
use aggarwal::{Error, Number, Place};
use aggarwal_network::internal::{PointOptions, PointRole, PointTable, quote, read_points};
use anyhow::{Context, bail, ensure};

use crate::input::{Mark, name_of, read_file, require_one_standard_input};
use crate::output::{count, note};

const ROLES: [(&str, PointRole); 3] = [
    ("coordinate", PointRole::Coordinate),
    ("weight", PointRole::Weight),
    ("name", PointRole::Name),
];

#[derive(clap::Args)]
pub struct Files {
    /// The sources: a table with a row of coordinates for each, and perhaps columns weight and name; may be gzip, or - for standard input
    #[arg(value_name = "A")]
    sources: PathBuf,
    /// The targets, in the same form
    #[arg(value_name = "B")]
    targets: PathBuf,
    /// Each file is a grid of weights, such as an image, whose cells lie 1 apart
    #[arg(long, conflicts_with = "column")]
    grid: bool,
    /// Divide the weights of each file by their sum
    #[arg(long, alias = "normalise")]
    normalize: bool,
    /// The heading of a column that is a coordinate, the weight or the name, in either file; ROLE= for none
    #[arg(long, value_name = "ROLE=HEADING", value_parser = column)]
    column: Vec<(PointRole, String)>,
    /// The decimal mark, which says what 1,234 and 1.234 mean
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,
}

fn column(text: &str) -> Result<(PointRole, String), &'static str> {
    let found = text.split_once('=').and_then(|(role, heading)| {
        let (_, role) = ROLES
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(role.trim()))?;
        Some((*role, heading.trim().to_owned()))
    });
    found.ok_or("expected coordinate=HEADING, weight=HEADING or name=HEADING")
}

pub struct Set {
    pub points: Points,
    pub weights: Vec<Number>,
    names: Vec<String>,
    width: Option<usize>,
}

impl Set {
    /// The name of a point, or the row and column of a cell; otherwise its number. All count from 1.
    pub fn name(&self, at: usize) -> Result<String, usize> {
        match (self.names.get(at).filter(|it| !it.is_empty()), self.width) {
            (Some(name), _) => Ok(name.clone()),
            (_, Some(width)) => Ok(format!("r{}c{}", at / width + 1, at % width + 1)),
            _ => Err(at + 1),
        }
    }
}

impl Files {
    pub fn paths(&self) -> [&Path; 2] {
        [&self.sources, &self.targets]
    }

    /// Reads both files, and says how.
    pub fn read(&self) -> anyhow::Result<[Set; 2]> {
        require_one_standard_input(self.paths().into_iter())?;
        let options = PointOptions {
            is_grid: self.grid,
            columns: self.column.clone(),
            decimal: self.decimal.map(Into::into),
        };
        let read = |path| read_file(path, |input| read_points(input, &options));
        let (first, mut second) = (read(&self.sources)?, read(&self.targets)?);
        for (_, heading) in self.column.iter().filter(|it| !it.1.is_empty()) {
            let mut columns = first.columns.iter().chain(&second.columns);
            ensure!(
                columns.any(|it| it.0.eq_ignore_ascii_case(heading)),
                "neither file has a column {}",
                quote(heading)
            );
        }
        let [from, to] = self.paths().map(name_of);
        tell(&from, &first);
        tell(&to, &second);
        let counts = [&first, &second].map(|table| count(table.axes.len(), "coordinate"));
        ensure!(
            counts[0] == counts[1],
            "the points of {from} have {}, but those of {to} have {}",
            counts[0],
            counts[1]
        );
        align(&first.axes, &mut second);
        Ok([
            self.set(first).context(from)?,
            self.set(second).context(to)?,
        ])
    }

    fn set(&self, table: PointTable) -> anyhow::Result<Set> {
        let points = match Points::new(table.axes.len(), table.coordinates) {
            Err(
                Error::Number(Place::Coordinate(at, _), _)
                | Error::Conflict(Place::Coordinate(at, _), _),
            ) => {
                bail!(
                    "point {} has a coordinate larger than 1e100 in magnitude",
                    at + 1
                )
            }
            points => points?,
        };
        let mut weights = table.weights;
        if weights.is_empty() || self.normalize {
            weights.resize(points.len(), 1.into());
            let total = weights.iter().sum::<Number>().to_f64();
            ensure!(
                total.is_normal(),
                "the weights cannot be divided by their sum, {total}"
            );
            for weight in &mut weights {
                *weight = (weight.to_f64() / total).try_into()?;
            }
        }
        Ok(Set {
            points,
            weights,
            names: table.names,
            width: table.width,
        })
    }
}

/// Says which columns were taken for what.
fn tell(file: &str, table: &PointTable) {
    let roles = ROLES
        .map(|(word, role)| (word, Some(role)))
        .into_iter()
        .chain([("ignored", None)]);
    let parts = roles.filter_map(|(word, role)| {
        let headings: Vec<String> = table
            .columns
            .iter()
            .filter(|it| it.1 == role)
            .map(|it| quote(&it.0))
            .collect();
        match &headings[..] {
            [] => None,
            [first, _, _, _, _, .., last] => {
                Some(format!("{word} {first} to {last} ({})", headings.len()))
            }
            _ => Some(format!("{word} {}", headings.join(", "))),
        }
    });
    let parts = Vec::from_iter(parts).join("; ");
    if !parts.is_empty() {
        note(format_args!("note: {file}: {parts}"));
    } else if table.width.is_none() {
        let coordinates = count(table.axes.len(), "coordinate");
        note(format_args!(
            "note: {file}: there is no header, so each row is a point with {coordinates}"
        ));
    }
    let is_latitude = |heading: &String| {
        let mut words = heading.split(|it: char| !it.is_alphabetic());
        words.any(|it| it.eq_ignore_ascii_case("lat") || it.eq_ignore_ascii_case("latitude"))
    };
    if table.axes.iter().any(is_latitude) {
        note(format_args!(
            "warning: {file}: degrees are taken as coordinates in the plane; project them first for true distances"
        ));
    }
}

/// Puts the coordinates of `table` in the order of `axes`, if they have the same headings.
fn align(axes: &[String], table: &mut PointTable) {
    let [wanted, own] =
        [axes, &table.axes].map(|it| Vec::from_iter(it.iter().map(|it| it.to_lowercase())));
    if wanted == own || wanted.iter().chain(&own).any(String::is_empty) {
        return;
    }
    let mut places: HashMap<_, _> = own.iter().zip(0..).collect();
    let Some(order) = wanted
        .iter()
        .map(|it| places.remove(it))
        .collect::<Option<Vec<usize>>>()
    else {
        return note(
            "warning: the coordinates of the two files have different headings, and are matched in their order",
        );
    };
    let points = table.coordinates.chunks(order.len());
    table.coordinates = points
        .flat_map(|point| order.iter().map(|&at| point[at]))
        .collect();
}
