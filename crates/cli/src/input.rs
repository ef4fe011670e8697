//! The problem's files, and the flags that say how to read them.

use std::fs::File;
use std::io::{Read, stdin};
use std::path::{Path, PathBuf};

use aggarwal::io::{self, DecimalMark, DuplicateNodes, Problem, ReadError, ReadOptions, Role};
use aggarwal::{Number, NumberError};
use aggarwal_network::internal::{NodeRule, ProblemExt, rules};
use anyhow::{Context, anyhow, ensure};
use clap::ValueEnum;

use crate::output::note;

const TABLES: &str = "Tables and workbooks";
const AMBIGUOUS: &str = "Ambiguous input";

#[derive(clap::Args)]
pub struct Input {
    /// A DIMACS min, max or asn file, a table of arcs or a cost matrix in CSV or TSV, or an Excel or OpenDocument workbook; may be gzip, or - for standard input
    file: PathBuf,
    /// The supplies for a table of arcs: the columns node, and supply or demand
    #[arg(long, value_name = "NODES.csv")]
    nodes: Option<PathBuf>,
    /// The heading of the column that has a role, such as cost or capacity; ROLE= for none
    #[arg(long, value_name = "ROLE=HEADING", value_parser = column, help_heading = TABLES, long_help = roles())]
    column: Vec<(Role, Option<String>)>,
    /// The sheet of a workbook that holds the arcs, or one that holds nodes
    #[arg(long, value_name = "NAME", help_heading = TABLES)]
    sheet: Vec<String>,
    /// A row whose cost is empty or NA is no arc
    #[arg(long, help_heading = TABLES)]
    skip_missing: bool,
    #[command(flatten)]
    pub reading: Reading,
    /// DIMACS node ids count from 0
    #[arg(long, help_heading = AMBIGUOUS)]
    zero_based: bool,
    /// A capacity below its lower bound, such as -1, is unlimited
    #[arg(long, help_heading = AMBIGUOUS)]
    unlimited_below_lower: bool,
    /// The capacity of `a TAIL HEAD COST` in a min file: a number or inf
    #[arg(long, value_name = "CAPACITY", value_parser = capacity, help_heading = AMBIGUOUS)]
    arc_capacity: Option<Capacity>,
    /// The supply of a node that is listed twice
    #[arg(long, value_name = "RULE", help_heading = AMBIGUOUS)]
    duplicate_nodes: Option<Duplicates>,
    /// The decimal mark, which says what 1,234 and 1.234 mean
    #[arg(long, value_name = "MARK", help_heading = AMBIGUOUS)]
    decimal: Option<Mark>,
}

/// The flags that change how the file is read, and that an answer records with its form.
#[derive(clap::Args, Clone, Copy, Default, PartialEq)]
pub struct Reading {
    /// Every row can be used in both directions
    #[arg(long, help_heading = TABLES)]
    pub two_way: bool,
    /// Seek the greatest total, as a column `profit` does
    #[arg(long, alias = "maximise", help_heading = TABLES)]
    pub maximize: bool,
}

fn roles() -> String {
    let names: Vec<&str> = Role::ALL.iter().map(|role| role.name()).collect();
    format!(
        "The heading of the column that has a role; ROLE= for none. The roles are {}",
        names.join(", ")
    )
}

fn column(text: &str) -> Result<(Role, Option<String>), String> {
    let (role, heading) = text
        .split_once('=')
        .ok_or("expected ROLE=HEADING, or ROLE= for none")?;
    let role = role.trim().to_lowercase().replace(['_', ' '], "-").parse();
    let heading = Some(heading.trim()).filter(|heading| !heading.is_empty());
    Ok((
        role.map_err(|error| format!("{error}"))?,
        heading.map(String::from),
    ))
}

/// `None` is unlimited.
type Capacity = Option<Number>;

#[derive(Clone, Copy, ValueEnum)]
enum Duplicates {
    Sum,
    Last,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Mark {
    Point,
    Comma,
}

impl From<Mark> for DecimalMark {
    fn from(mark: Mark) -> Self {
        match mark {
            Mark::Point => Self::Point,
            Mark::Comma => Self::Comma,
        }
    }
}

fn capacity(text: &str) -> Result<Capacity, String> {
    match text.parse() {
        _ if text.starts_with('-') => Err("it is negative".into()),
        Ok(number) => Ok(Some(number)),
        Err(NumberError::Infinite) => Ok(None),
        Err(cause) => Err(format!("it {cause}")),
    }
}

impl Input {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.file.as_path()]
            .into_iter()
            .chain(self.nodes.as_deref())
    }

    pub fn read(&self, reading: Reading) -> anyhow::Result<Problem> {
        require_one_standard_input(self.paths())?;
        let options = self.options(reading);
        let nodes = match &self.nodes {
            None => Default::default(),
            Some(path) => read_file(path, |input| io::read_nodes(input, &options))?,
        };
        let read = |input: &mut dyn Read| Ok(io::read_with_nodes(input, nodes, &options));
        read_file(&self.file, read)?.map_err(|error| self.blame(&error))
    }

    /// An error about the problem, with the name of the file that is at fault.
    pub fn blame(&self, error: &ReadError) -> anyhow::Error {
        let nodes = self.nodes.as_ref().filter(|_| error.is_in_node_table());
        describe(nodes.unwrap_or(&self.file), error)
    }

    fn options(&self, reading: Reading) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.rules = true;
        options.columns = self.column.clone();
        options.sheets = self.sheet.clone();
        options.skip_missing = self.skip_missing;
        options.two_way = reading.two_way;
        options.maximize = reading.maximize;
        options.zero_based = self.zero_based;
        options.unlimited_below_lower = self.unlimited_below_lower;
        options.arc_capacity = self.arc_capacity.clone();
        options.duplicate_nodes = self.duplicate_nodes.map(|rule| match rule {
            Duplicates::Sum => DuplicateNodes::Sum,
            Duplicates::Last => DuplicateNodes::Last,
        });
        options.decimal = self.decimal.map(Into::into);
        options
    }
}

/// Says how the problem was read, and what may have been misread.
pub fn tell(problem: &Problem) {
    for text in problem.notes() {
        note(format_args!("note: {text}"));
    }
    for warning in problem.warnings() {
        note(format_args!("warning: {warning}"));
    }
}

/// For a problem that is to be solved with its own supplies.
pub fn warn_without_supplies(problem: &Problem) {
    let (network, nodes) = (problem.network(), &rules(problem).nodes);
    let may_send = |rule: &NodeRule| matches!(rule.range, Some((true, _)));
    if nodes.values().any(|rule| rule.capacity.is_some())
        && !nodes.values().any(may_send)
        && !network
            .nodes()
            .any(|node| network.supply(node).is_positive())
        && problem.return_arc().is_none()
    {
        note(
            "warning: no node has a supply, and a node's capacity only limits what passes through it; \
             if it is the most that a node can supply, pass `--column max-supply=HEADING`",
        );
    } else if problem.lacks_supplies() {
        note(format_args!(
            "warning: no node has a supply or a demand; they come from a table of nodes, given with --nodes"
        ));
    }
}

/// Whether `path` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn require_one_standard_input<'a>(paths: impl Iterator<Item = &'a Path>) -> anyhow::Result<()> {
    let readers = paths.filter(|path| is_standard(path)).count();
    ensure!(readers <= 1, "only one file can come from standard input");
    Ok(())
}

/// What a message calls an input.
pub fn name_of(path: &Path) -> String {
    if is_standard(path) {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Runs `read` on a file or on standard input. An error names the file, and adds any advice.
pub fn read_file<T>(
    path: &Path,
    read: impl FnOnce(&mut dyn Read) -> Result<T, ReadError>,
) -> anyhow::Result<T> {
    let name = name_of(path);
    let result = if is_standard(path) {
        read(&mut stdin().lock())
    } else {
        read(&mut File::open(path).with_context(|| format!("cannot open {name}"))?)
    };
    result.map_err(|error| describe(path, &error))
}

fn describe(path: &Path, error: &ReadError) -> anyhow::Error {
    let name = name_of(path);
    match error.advice() {
        Some(advice) => anyhow!("{name}: {error}; {advice}"),
        None => anyhow!("{name}: {error}"),
    }
}
