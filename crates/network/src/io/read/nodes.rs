//! Tables of nodes.

use super::columns::{Header, find_heading};
use super::currency::{Currency, Money};
use super::error::quote;
use super::names::NameIndex;
use super::numbers::{Numbers, Reading, Verdict, is_infinite, is_missing};
use super::options::refusal;
use super::records::{NO_VALUE, Record, Rows};
use super::remarks::{Origin, Remarks, Tally};
use super::role::{Kind, Role};
use super::shape::for_each_row;
use super::spelling::{failed_formulas, twins};
use super::{DuplicateNodes, ReadError, ReadOptions};
use crate::io::Problem;
use crate::io::explain::list;
use crate::io::problem::{Names, plain_name};
use crate::io::rules::{NodeRule, Rules, Span};
use crate::{Network, NodeId, Number};

/// Named nodes and their supplies, from [`read_nodes`](super::read_nodes).
#[derive(Clone, Debug, Default)]
pub struct NodeTable {
    pub(super) network: Network,
    names: NameIndex,
    /// For each node, the table and the line that first name it.
    places: Vec<(usize, u64)>,
    /// The tables so far. The last is the one that is being read.
    origins: Vec<Origin>,
    /// What the tables of nodes say, kept until the arcs have had their say on the decimal mark.
    listings: Vec<Listing>,
    /// The names of the sheets of every workbook that was opened.
    pub(super) sheets: Vec<String>,
    pub(super) money: Money,
    pub(super) remarks: Remarks,
    pub(super) rules: Rules,
}

#[derive(Clone, Debug)]
struct Listing {
    origin: Origin,
    numbers: Numbers,
    has_both_sides: bool,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    line: u64,
    node: NodeId,
    /// The cells that are not empty. `None` is unlimited.
    cells: Vec<(Role, Option<Reading>)>,
}

const SIDES: [[Role; 3]; 2] = [
    [Role::Supply, Role::MinSupply, Role::MaxSupply],
    [Role::Demand, Role::MinDemand, Role::MaxDemand],
];

/// A role as a message calls its number.
fn noun(role: Role) -> &'static str {
    match role {
        Role::MinSupply => "least supply",
        Role::MaxSupply => "most supply",
        Role::MinDemand => "least demand",
        Role::MaxDemand => "most demand",
        Role::NodeCapacity => "capacity",
        Role::HandlingCost => "handling cost",
        _ => role.name(),
    }
}

impl NodeTable {
    /// Makes `origin` the table that new nodes come from.
    pub(super) fn begin(&mut self, origin: &Origin) {
        self.origins.push(origin.clone());
    }

    pub(super) fn has_listing(&self) -> bool {
        !self.listings.is_empty()
    }

    #[cfg(feature = "workbooks")]
    pub(super) fn has_read(&self, sheet: &str) -> bool {
        (self.origins.iter()).any(|origin| origin.sheet.as_deref() == Some(sheet))
    }

    /// Refuses a heading that was named for a table of nodes, if there is no such table.
    pub(super) fn require_listing(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let mut named =
            (options.columns.iter()).filter_map(|(role, name)| Some((role, name.as_ref()?)));
        match named.find(|(role, _)| role.kind() == Kind::Nodes && !self.has_listing()) {
            Some((role, name)) => Err(ReadError::new(format_args!(
                "no table of nodes has a column {}, which is to be the `{role}`",
                quote(name)
            ))),
            None => Ok(()),
        }
    }

    /// Refuses the name of a sheet that no workbook has.
    pub(super) fn require_sheets(&self, options: &ReadOptions) -> Result<(), ReadError> {
        let absent =
            (options.sheets.iter()).find(|name| find_heading(&self.sheets, name).is_none());
        absent.map_or(Ok(()), |name| {
            let known = match &Vec::from_iter(&self.sheets)[..] {
                [] => "this is no workbook".to_owned(),
                sheets => format!("there are {}", list(sheets, |name| quote(name))),
            };
            Err(ReadError::new(format_args!(
                "there is no sheet {}: {known}",
                quote(name)
            )))
        })
    }

    pub(super) fn find(&self, name: &str) -> Option<NodeId> {
        self.names.find(&plain_name(name))
    }

    /// The node of this name, added if it is new.
    #[inline]
    pub(super) fn node(&mut self, role: Role, name: &str, line: u64) -> Result<NodeId, ReadError> {
        if let Some(node) = self.names.find(name) {
            return Ok(node);
        }
        if name.is_empty() || name == NO_VALUE {
            let cause = match name {
                "" => "missing",
                _ => "a formula that was saved without its value",
            };
            return Err(ReadError::new(format_args!(
                "the name in the column `{role}` is {cause}"
            )));
        }
        let node = self.names.find_or_add(plain_name(name));
        if node.index() == self.places.len() {
            self.places.push((self.origins.len() - 1, line));
            self.network.add_node(0);
        }
        Ok(node)
    }

    /// Takes note of the currency that the heading of a column of costs names.
    pub(super) fn admit_heading(&mut self, header: &Header, role: Role) -> Result<(), ReadError> {
        let heading = header.heading(role);
        let currency = Currency::in_heading(heading);
        (currency.map_or(Ok(()), |currency| self.money.admit(currency, heading)))
            .map_err(|error| error.at(header.lines.0))
    }

    /// Adds the rows of a table of nodes.
    pub(super) fn read(
        &mut self,
        header: &Header,
        rows: Rows,
        origin: Origin,
        options: &ReadOptions,
    ) -> Result<(), ReadError> {
        self.begin(&origin);
        self.admit_heading(header, Role::HandlingCost)?;
        let mut remarks = std::mem::take(&mut self.remarks);
        header.report(&origin, options, &mut remarks);
        let mut listing = Listing {
            origin: origin.clone(),
            numbers: Numbers::new(options, Some(header.delimiter)),
            has_both_sides: SIDES
                .iter()
                .all(|side| side.iter().any(|&it| header.has(it))),
            rows: Vec::new(),
        };
        for_each_row(header, rows, &origin, &mut remarks, |record| {
            let row = self.read_row(header, record, &mut listing, options)?;
            listing.rows.push(row);
            Ok(())
        })?;
        self.remarks = remarks;
        self.listings.push(listing);
        Ok(())
    }

    fn read_row(
        &mut self,
        header: &Header,
        record: &Record,
        listing: &mut Listing,
        options: &ReadOptions,
    ) -> Result<Row, ReadError> {
        let (line, numbers, mut cells) = (record.lines.0, &mut listing.numbers, Vec::new());
        for role in header.kind.roles().filter(|role| role.is_numeric()) {
            let (cell, what) = (header.cell(record, role), noun(role));
            let is_amount = matches!(role, Role::Supply | Role::Demand);
            let reading = match role {
                _ if cell.text.is_empty() => continue,
                // A dash says that a limit does not apply, but `#N/A` that a formula failed.
                _ if !is_amount && is_missing(cell.text) && !cell.text.starts_with('#') => continue,
                Role::HandlingCost => Some(numbers.cost(what, cell, line, &mut self.money)?),
                Role::MinSupply | Role::MinDemand => Some(numbers.reading(what, cell, line)?),
                _ if is_infinite(cell.text) => None,
                _ => Some(numbers.reading(what, cell, line)?),
            };
            let text = quote(cell.text);
            match (
                role,
                reading.as_ref().is_some_and(|it| it.value.is_negative()),
            ) {
                (_, false) | (Role::Supply, _) => {}
                (Role::Demand, _) if !listing.has_both_sides => {}
                (Role::NodeCapacity, _) if options.unlimited_below_lower => continue,
                (Role::Demand, _) => {
                    return Err(ReadError::new(format_args!(
                        "the demand {text} is negative; beside a supply column, write it without a sign"
                    )));
                }
                _ => {
                    return Err(ReadError::new(format_args!(
                        "the {what} {text} is negative"
                    )));
                }
            }
            cells.push((role, reading));
        }
        let (known, name) = (self.places.len(), header.cell(record, Role::Node).text);
        let node = self.node(Role::Node, name, line)?;
        if node.index() < known {
            options.relisted(&quote(name), Number::ZERO, Number::ZERO)?;
        }
        Ok(Row { line, node, cells })
    }

    /// Settles the numbers of the table of arcs, which these have read.
    pub(super) fn verdict(
        &mut self,
        numbers: &Numbers,
        origin: &Origin,
    ) -> Result<Verdict, ReadError> {
        let mut others = self.listings.iter().map(|listing| &listing.numbers);
        let (verdict, doubt) = numbers.verdict(others.find(|other| other.shows_a_mark()))?;
        doubt.inspect(|doubt| self.remarks.doubt(origin, doubt));
        Ok(verdict)
    }

    /// Gives the nodes their supplies and rules, now that the arcs have been read with `numbers`.
    pub(super) fn finish(
        mut self,
        numbers: &Numbers,
        options: &ReadOptions,
    ) -> Result<Problem, ReadError> {
        for listing in std::mem::take(&mut self.listings) {
            let origin = listing.origin.clone();
            let settled = self.settle(listing, numbers, options);
            settled.map_err(|error| origin.claim(error).among_nodes())?;
        }
        let names = self.names.into_list();
        let place = |node: usize| {
            let (table, line) = self.places[node];
            self.origins[table].place(line)
        };
        let doubts = [twins(&names, place), failed_formulas(&names, place)];
        self.remarks.warnings.extend(doubts.into_iter().flatten());
        let problem = Problem {
            names: Names::Listed(names),
            rules: self.rules,
            remarks: self.remarks,
            ..Problem::from(self.network)
        };
        options.admit_rules(problem)
    }

    fn settle(
        &mut self,
        listing: Listing,
        arcs: &Numbers,
        options: &ReadOptions,
    ) -> Result<(), ReadError> {
        let (verdict, doubt) = listing.numbers.verdict(Some(arcs))?;
        doubt.inspect(|doubt| self.remarks.doubt(&listing.origin, doubt));
        let mut unused = Tally::default();
        for row in listing.rows {
            let line = row.line;
            let stated = self.state(row, verdict, options, &mut unused);
            stated.map_err(|error| error.at(line))?;
        }
        let remark = "an amount that has both a least and a most beside it is not used";
        self.remarks
            .warnings
            .extend(unused.tell(&listing.origin, remark));
        Ok(())
    }

    fn state(
        &mut self,
        row: Row,
        verdict: Verdict,
        options: &ReadOptions,
        unused: &mut Tally,
    ) -> Result<(), ReadError> {
        let get = |role: Role| {
            let (_, reading) = row.cells.iter().find(|(own, _)| *own == role)?;
            Some(reading.clone().map(|reading| verdict.settle(reading)))
        };
        let mut side = |[amount, least, most]: [Role; 3]| {
            let (noun, amount, least, most) =
                (noun(amount), get(amount), get(least).flatten(), get(most));
            if amount.is_some() && least.is_some() && most.is_some() {
                unused.add(row.line);
            }
            // A least of 0 alone is how a sheet fills a cell that does not apply.
            let open = least
                .as_ref()
                .is_none_or(Number::is_zero)
                .then_some(Number::ZERO);
            let span = Span {
                least: (least.or(amount.clone().flatten())).unwrap_or_default(),
                most: most.or(amount).unwrap_or(open),
            };
            match &span.most {
                Some(most) if *most < span.least => Err(ReadError::new(format_args!(
                    "the least {noun}, {}, is above the most, {most}",
                    span.least
                ))),
                _ => Ok(span),
            }
        };
        let (supply, demand) = (side(SIDES[0])?, side(SIDES[1])?);
        let mut rule = NodeRule {
            capacity: get(Role::NodeCapacity).flatten(),
            handling_cost: get(Role::HandlingCost).flatten().unwrap_or_default(),
            ..NodeRule::default()
        };
        let mut net = rule.span(&supply, &demand).map_err(ReadError::new)?;
        if options.duplicate_nodes == Some(DuplicateNodes::Sum) {
            let old = self.rules.nodes.get(&row.node);
            let is_first = self.places[row.node.index()].1 == row.line
                && self.network.supply(row.node).is_zero()
                && old.is_none();
            if !is_first && (old.is_some() || rule != NodeRule::default()) {
                return Err(ReadError::new(
                    "a node with a range, a capacity or a handling cost is listed twice, and only plain supplies can be summed",
                ));
            }
            net += self.network.supply(row.node);
        }
        self.rules.set(row.node, rule);
        self.network.set_supply(row.node, net).map_err(refusal)
    }
}
