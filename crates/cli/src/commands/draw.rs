//! `aggarwal draw`.

use std::path::PathBuf;

use aggarwal::{Outcome, Solver};
use anyhow::bail;
use clap::ValueEnum;

use crate::exit::Exit;
use crate::input::{Input, warn_without_supplies};
use crate::output::{Output, note};
use crate::picture::{Scene, Selection, write_dot, write_svg};
use crate::watch::Watch;

/// Solve a small network and draw it with its answer
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  aggarwal draw network.min --output network.svg
  aggarwal draw routes.csv --nodes sites.csv --answer-only --output plan.svg
  aggarwal draw network.min --format dot | dot -Tpdf -o network.pdf")]
pub struct Args {
    /// The form of the picture [default: by the extension of --output, else svg]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write the picture here, replacing the file only once all is written
    #[arg(long, short, value_name = "PICTURE.svg")]
    output: Option<PathBuf>,
    /// Draw only the arcs that carry flow, or the cut, or the cycle
    #[arg(long)]
    answer_only: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Svg,
    #[value(alias = "gv")]
    Dot,
}

/// Counts of nodes and arcs.
type Count = [usize; 2];

impl Format {
    /// Beyond these, arcs cannot be followed by eye, and Graphviz is slow.
    fn most(self) -> Count {
        match self {
            Self::Svg => [60, 120],
            Self::Dot => [200, 400],
        }
    }

    fn holds(self, [nodes, arcs]: Count) -> bool {
        let [most_nodes, most_arcs] = self.most();
        nodes <= most_nodes && arcs <= most_arcs
    }
}

impl Args {
    fn format(&self) -> anyhow::Result<Format> {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        match (self.format, extension.map(|text| text.to_string_lossy())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Svg),
            (None, Some(extension)) => Format::from_str(&extension, true).or_else(|_| {
                bail!(
                    "cannot draw a .{extension} file; write .svg or .dot and convert it, \
                     or name the form with --format"
                )
            }),
        }
    }

    fn require_readable(&self, format: Format, count: Count) -> anyhow::Result<()> {
        if format.holds(count) {
            return Ok(());
        }
        let ([nodes, arcs], [most_nodes, most_arcs]) = (count, format.most());
        let mut text = format!(
            "a picture of {nodes} nodes and {arcs} arcs is too large to read; \
             the limit is {most_nodes} nodes and {most_arcs} arcs"
        );
        if !self.answer_only {
            text +=
                "\n  --answer-only draws just the arcs that carry flow, or the cut, or the cycle";
        }
        if Format::Dot.holds(count) {
            text += "\n  --format dot writes it for Graphviz, to explore in a viewer that zooms";
        }
        bail!("{text}\n  `aggarwal solve --format csv` lists the flows of a network of any size")
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let format = args.format()?;
    let output = Output::prepare(args.output.as_deref(), args.input.paths())?;
    let problem = args.input.read()?;
    warn_without_supplies(&problem);
    if !args.answer_only {
        args.require_readable(format, Selection::whole(&problem).count())?;
    }

    let watch = Watch::start()?;
    let outcome = Solver::new()
        .limits(watch.limits(None))
        .solve(problem.network())?;
    drop(watch);

    if !matches!(outcome, Outcome::Stopped(_)) {
        let selection = if args.answer_only {
            Selection::answer(&problem, &outcome)
        } else {
            Selection::whole(&problem)
        };
        args.require_readable(format, selection.count())?;
        let scene = Scene::new(&problem, &outcome, &selection);
        output.write(|output| match format {
            Format::Svg => write_svg(output, &scene),
            Format::Dot => write_dot(output, &scene),
        })?;
    }
    note(problem.explain(&outcome));
    Ok(Exit::from(&outcome))
}
