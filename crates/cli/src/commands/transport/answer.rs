//! The answer for two sets of points, in their own names.

use std::io::{self, Write};
use std::time::Duration;

use aggarwal::forms::{Metric, TransportOutcome};
use aggarwal::{Number, StopReason};
use aggarwal_network::internal::csv_cell;
use serde_json::Value;

use super::sets::Set;

pub struct Answer<'a> {
    pub sets: &'a [Set; 2],
    pub outcome: &'a TransportOutcome,
}

impl Answer<'_> {
    pub fn summary(&self) -> String {
        match self.outcome {
            TransportOutcome::Optimal(plan) => {
                let unmet = |what, unmet: &[(usize, Number)]| match unmet
                    .iter()
                    .map(|it| &it.1)
                    .sum::<Number>()
                {
                    left if left.is_zero() => String::new(),
                    left => format!(", and {left} of the {what} is left"),
                };
                let left =
                    unmet("supply", plan.unmet_rows()) + &unmet("demand", plan.unmet_columns());
                format!("optimal: cost {}{left}", plan.cost())
            }
            TransportOutcome::Infeasible(cut) => format!(
                "infeasible: the sources supply {}, but the targets demand {}; pass --normalize to make both 1, or --max-flow to ship the smaller",
                cut.supply(),
                cut.demand()
            ),
            TransportOutcome::Stopped(progress) => progress.reason().to_string(),
        }
    }

    fn name(&self, side: usize, at: usize, escape: fn(&str) -> String) -> String {
        (self.sets[side].name(at)).map_or_else(|number| number.to_string(), |name| escape(&name))
    }

    pub fn write_csv(&self, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "from,to,flow,unit_cost,total_cost")?;
        let Some(plan) = self.outcome.plan() else {
            return Ok(());
        };
        for (row, column, flow) in plan.shipments() {
            let (from, to) = (
                self.name(0, *row, csv_cell),
                self.name(1, *column, csv_cell),
            );
            let cost = &plan.row_potentials()[*row] + &plan.column_potentials()[*column];
            writeln!(output, "{from},{to},{flow},{cost},{}", &cost * flow)?;
        }
        Ok(())
    }

    pub fn write_json(
        &self,
        output: &mut impl Write,
        metric: Metric,
        time: Duration,
    ) -> io::Result<()> {
        let name = |side, at| self.name(side, at, |name| Value::from(name).to_string());
        let explanation = || format!(r#""explanation": {}"#, Value::from(self.summary()));
        write!(output, r#"{{"format": 1, "metric": "{metric}", "status": "#)?;
        match self.outcome {
            TransportOutcome::Optimal(plan) => {
                write!(output, r#""optimal", "objective": {}"#, plan.cost())?;
                let flows = plan.shipments().iter().map(|(row, column, flow)| {
                    format!(
                        r#"{{"from": {}, "to": {}, "flow": {flow}}}"#,
                        name(0, *row),
                        name(1, *column)
                    )
                });
                write_list(output, "flows", flows)?;
                for (side, key, potentials, unmet) in [
                    (0, "sources", plan.row_potentials(), plan.unmet_rows()),
                    (1, "targets", plan.column_potentials(), plan.unmet_columns()),
                ] {
                    let mut unmet = unmet.iter().peekable();
                    let points = potentials.iter().enumerate().map(|(at, potential)| {
                        let left = unmet
                            .next_if(|it| it.0 == at)
                            .map(|it| it.1.clone())
                            .unwrap_or_default();
                        format!(
                            r#"{{"name": {}, "potential": {potential}, "unmet": {left}}}"#,
                            name(side, at)
                        )
                    });
                    write_list(output, key, points)?;
                }
            }
            TransportOutcome::Infeasible(_) => {
                write!(output, r#""infeasible", {}"#, explanation())?
            }
            TransportOutcome::Stopped(progress) => {
                let is_late = progress.reason() == StopReason::TimeLimit;
                let reason = if is_late { "time_limit" } else { "cancelled" };
                write!(
                    output,
                    r#""stopped", "reason": "{reason}", {}"#,
                    explanation()
                )?;
            }
        }
        let (seconds, pivots) = (time.as_secs_f64(), self.outcome.stats().pivots);
        writeln!(
            output,
            ",\n \"stats\": {{\"solve_seconds\": {seconds}, \"pivots\": {pivots}}}}}"
        )
    }
}

fn write_list(
    output: &mut impl Write,
    key: &str,
    items: impl Iterator<Item = String>,
) -> io::Result<()> {
    write!(output, ",\n \"{key}\": [")?;
    for (at, item) in items.enumerate() {
        write!(output, "{}\n  {item}", if at == 0 { "" } else { "," })?;
    }
    write!(output, "]")
}
