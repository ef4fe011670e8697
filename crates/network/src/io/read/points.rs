//! Tables of points, and grids of weights.

use std::collections::VecDeque;
use std::io::Read;

use super::numbers::{Numbers, Reading, is_infinite, is_missing, is_number};
use super::records::{Cell, HeldLine, Record, Rows};
use super::text::{Lines, decode, is_blank, to_text};
use super::{DecimalMark, ReadError, ReadOptions, quote};
use crate::Number;

/// The lines that are read ahead, of which the last few show the delimiter.
const FIRST_LINES: usize = 64;
const WEIGHTS: [&str; 10] = [
    "weight",
    "weights",
    "mass",
    "supply",
    "demand",
    "amount",
    "quantity",
    "qty",
    "count",
    "probability",
];
const NAMES: [&str; 8] = ["", "name", "id", "label", "point", "node", "site", "index"];
const AXES: [&str; 9] = [
    "x",
    "y",
    "z",
    "lat",
    "latitude",
    "lon",
    "lng",
    "long",
    "longitude",
];
const TOTALS: [&str; 5] = ["total", "totals", "grand total", "subtotal", "sum"];
/// What a spreadsheet writes for a formula that failed.
const FAILURES: [&str; 7] = [
    "#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];
const CHOOSE: &str = "pass `--column weight=HEADING` or `--column name=HEADING`, or `--column coordinate=HEADING` for each coordinate";

/// What a column of a table of points holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum PointRole {
    Coordinate,
    Weight,
    Name,
}

/// How to read points.
#[derive(Clone, Debug, Default)]
pub struct PointOptions {
    /// Whether each cell is the weight of the point at its column and row.
    pub is_grid: bool,
    /// Headings with their roles. An empty heading says that no column has the role.
    pub columns: Vec<(PointRole, String)>,
    /// What `1,234` and `1.234` mean.
    pub decimal: Option<DecimalMark>,
}

/// The points of a file, of which there is at least one.
#[derive(Debug, Default)]
pub struct PointTable {
    /// The heading of each coordinate; empty ones if the table has no header.
    pub axes: Vec<String>,
    /// Point after point. Those of a grid are its column and minus its row, so that it is drawn upright.
    pub coordinates: Vec<f64>,
    /// None, or one for each point.
    pub weights: Vec<Number>,
    /// None, or one for each point.
    pub names: Vec<String>,
    /// The columns of a grid.
    pub width: Option<usize>,
    /// Every heading, with the role that its column was given.
    pub columns: Vec<(String, Option<PointRole>)>,
}

/// Reads a table with a row for each point, or a grid, in linear time.
///
/// # Errors
/// Failed I/O, and the first line that is malformed or ambiguous.
pub fn read_points(input: impl Read, options: &PointOptions) -> Result<PointTable, ReadError> {
    let mut lines = Lines::new(decode(input)?);
    let mut held = VecDeque::new();
    while held.len() < FIRST_LINES
        && let Some((number, line)) = lines.next()?
    {
        if !to_text(line).chars().all(is_blank) {
            held.push_back((number, line.to_vec()));
        }
    }
    let delimiter = delimiter(&held, options);
    let mut reader = Reader {
        numbers: Numbers::new(
            &ReadOptions {
                decimal: options.decimal,
                ..Default::default()
            },
            Some(delimiter),
        ),
        roles: Vec::new(),
        coordinates: Vec::new(),
        weights: Vec::new(),
        table: PointTable::default(),
    };
    let (mut rows, mut header) = (Rows::new(held, lines, delimiter), None);
    let mut first_line = 0;
    while let Some(record) = rows.next()? {
        let (line, cells) = (record.lines.0, cells(record));
        let is_comment = is_comment(&cells, delimiter);
        // NumPy writes a header as a comment.
        if reader.roles.is_empty() && (is_comment || !is_data(&cells, header.as_ref())) {
            let texts = cells
                .iter()
                .skip(usize::from(cells[0] == "#" && delimiter == b' '));
            let headings = texts
                .map(|text| text.trim_start_matches(['#', ' ']).to_owned())
                .collect::<Vec<_>>();
            // Titles come before a header, and comments and units may follow it.
            let is_better = |(was_comment, last): &(bool, Vec<String>)| {
                (has_known(&headings), !is_comment) >= (has_known(last), !was_comment)
            };
            if header.as_ref().is_none_or(is_better) {
                header = Some((is_comment, headings));
            }
        } else if !is_comment {
            if reader.roles.is_empty() {
                let header = header.take().filter(|(is_comment, it)| {
                    it.len() == cells.len() || !is_comment && !is_title(it)
                });
                first_line = line;
                (reader.begin(header.map(|it| it.1), &cells, options))
                    .map_err(|error| error.at(line))?;
            }
            reader.add(&cells, line).map_err(|error| error.at(line))?;
        }
    }
    reader.check_names().map_err(|error| error.at(first_line))?;
    reader.finish()
}

/// Whether a row is one cell of text, and no header that merely has another delimiter.
fn is_title(cells: &[String]) -> bool {
    let [text] = cells else {
        return false;
    };
    let words = text.split(|c: char| !c.is_alphanumeric());
    !has_known(&Vec::from_iter(words.map(str::to_owned)))
}

/// Whether a row is a comment. The name of a point may begin like one, and so does a failed formula.
fn is_comment(cells: &[&str], delimiter: u8) -> bool {
    let Some(text) = cells[0].strip_prefix('#') else {
        return false;
    };
    let is_prose = text.is_empty() || text.starts_with(' ');
    let mut telling = cells[1..]
        .iter()
        .rev()
        .take(if is_prose { 1 } else { cells.len() });
    !FAILURES.contains(&cells[0]) && (delimiter == b' ' || !telling.any(|it| is_number(it)))
}

/// Whether a row is a point, if only one that lacks its numbers, and no title, header or row of units.
/// `header` is the best so far, with whether it is a comment.
fn is_data(cells: &[&str], header: Option<&(bool, Vec<String>)>) -> bool {
    let is_value = |cell: &&str| is_number(cell) || cell.eq_ignore_ascii_case("nan");
    let may_have_name = matches!(header, Some((false, headings))
        if headings.len() > 1 && (cells.len() > 1 || has_known(headings)));
    let mut rest = cells.iter().skip(usize::from(may_have_name));
    cells.iter().any(is_value) || rest.all(|it| is_gap(it) && !it.eq_ignore_ascii_case("x"))
}

/// Whether a cell stands where a finite number should.
fn is_gap(cell: &str) -> bool {
    is_missing(cell) || is_infinite(cell.trim_start_matches('-')) || FAILURES.contains(&cell)
}

/// The first delimiter that most of the last lines have, which are past any title; or else blanks.
fn delimiter(lines: &VecDeque<HeldLine>, options: &PointOptions) -> u8 {
    let data = || {
        lines
            .iter()
            .filter(|(_, line)| !line.starts_with(b"#"))
            .rev()
            .take(3)
    };
    let splits = |&delimiter: &u8| {
        let is_split = |(number, line): &&HeldLine| {
            let mut record = Record::new(delimiter);
            !record.feed(*number, line) && line.contains(&delimiter) || record.width() > 1
        };
        2 * data().filter(is_split).count() > data().count()
    };
    // Beside decimal commas, only quotes can make a comma a delimiter.
    let has_commas =
        options.decimal != Some(DecimalMark::Comma) || data().any(|(_, line)| line.contains(&b'"'));
    let choices = [b'\t', b';', b'|']
        .into_iter()
        .chain(has_commas.then_some(b','));
    choices.into_iter().find(splits).unwrap_or(b' ')
}

/// The cells of a row that is not empty, up to its last that is not. Any run of blanks is one delimiter.
fn cells(record: &Record) -> Vec<&str> {
    let texts = record.texts().take(record.filled());
    texts
        .filter(|text| record.delimiter != b' ' || !text.is_empty())
        .collect()
}

struct Reader {
    numbers: Numbers,
    /// For each column, once the first row of data has been seen.
    roles: Vec<Option<PointRole>>,
    coordinates: Vec<Reading>,
    weights: Vec<Reading>,
    table: PointTable,
}

impl Reader {
    /// Gives each column its role.
    fn begin(
        &mut self,
        header: Option<Vec<String>>,
        first: &[&str],
        options: &PointOptions,
    ) -> Result<(), ReadError> {
        if options.is_grid {
            if let Some(header) = header.filter(|header| header.len() > 1) {
                return Err(ReadError::new(format_args!(
                    "a grid has only numbers, but {} comes before this row",
                    quote(&header.join(" "))
                )));
            }
            self.roles = vec![Some(PointRole::Weight); first.len()];
            (self.table.axes, self.table.width) = (vec![String::new(); 2], Some(first.len()));
            return Ok(());
        }
        let headings = header
            .clone()
            .unwrap_or_else(|| vec![String::new(); first.len()]);
        let words: Vec<String> = headings.iter().map(|it| word(it)).collect();
        let is_text = |at: usize| first.get(at).is_none_or(|cell| !is_number(cell));
        let chosen = |heading: &String| {
            let named = options
                .columns
                .iter()
                .find(|it| !it.1.is_empty() && it.1.eq_ignore_ascii_case(heading));
            named.map(|it| it.0)
        };
        self.roles = headings.iter().map(chosen).collect();
        let is_open = |role, roles: &[Option<PointRole>]| {
            !roles.contains(&Some(role)) && !options.columns.contains(&(role, String::new()))
        };
        let takes_all = is_open(PointRole::Coordinate, &self.roles);
        for (role, known) in [
            (PointRole::Weight, &WEIGHTS[..]),
            (PointRole::Name, &NAMES[..]),
        ] {
            let is_known = |&at: &usize| {
                self.roles[at].is_none() && header.is_some() && known.contains(&&*words[at])
            };
            let mut found: Vec<usize> = (0..words.len()).filter(is_known).collect();
            if role == PointRole::Name {
                // Text serves better than a row number, unless it stands where a coordinate is missing.
                let is_name = |&at: &usize| {
                    is_text(at)
                        && first.get(at).is_some_and(|cell| !is_gap(cell))
                        && self.roles[at].is_none()
                        && !AXES.contains(&&*words[at])
                };
                let best = found
                    .iter()
                    .copied()
                    .find(is_name)
                    .or((0..words.len()).find(is_name));
                found = best.or(found.first().copied()).into_iter().collect();
            }
            match found[..] {
                _ if !is_open(role, &self.roles) => {}
                [one, other, ..] => {
                    return Err(ambiguous(
                        &headings[one],
                        &format!("and {} could both be the weight", quote(&headings[other])),
                    ));
                }
                _ => found.iter().for_each(|&at| self.roles[at] = Some(role)),
            }
        }
        let has_axes = words.iter().any(|it| AXES.contains(&&**it));
        for (at, word) in words.iter().enumerate().filter(|_| takes_all) {
            let is_other =
                header.is_some() && (NAMES.contains(&&**word) || WEIGHTS.contains(&&**word));
            match self.roles[at] {
                None if AXES.contains(&&**word) || !has_axes && !is_other => {
                    self.roles[at] = Some(PointRole::Coordinate)
                }
                None if !is_other && !is_text(at) => {
                    return Err(ambiguous(
                        &headings[at],
                        "could be a weight, a name or one more coordinate",
                    ));
                }
                _ => {}
            }
        }
        let with = |role| {
            (headings.iter().zip(&self.roles))
                .filter(move |it| *it.1 == Some(role))
                .map(|it| it.0)
        };
        if let Some(second) = with(PointRole::Weight)
            .nth(1)
            .or(with(PointRole::Name).nth(1))
        {
            return Err(ReadError::new(format_args!(
                "the column {} is the second with its role",
                quote(second)
            )));
        }
        self.table.axes = with(PointRole::Coordinate).cloned().collect();
        self.table.columns = header
            .into_iter()
            .flatten()
            .zip(self.roles.iter().copied())
            .collect();
        match self.table.axes.is_empty() {
            true => Err(ReadError::new("no column holds a coordinate").advise(CHOOSE)),
            false => Ok(()),
        }
    }

    fn add(&mut self, cells: &[&str], line: u64) -> Result<(), ReadError> {
        if cells.len() > self.roles.len() {
            let cause = format!(
                "this row has {} cells, but the table has {}",
                cells.len(),
                self.roles.len()
            );
            return Err(ReadError::new(cause));
        }
        for (at, role) in self.roles.iter().enumerate() {
            let text = cells.get(at).copied().unwrap_or_default();
            let mut read = |what| {
                self.numbers.reading(
                    what,
                    Cell {
                        text,
                        is_typed: false,
                    },
                    line,
                )
            };
            match role {
                Some(PointRole::Coordinate) => self.coordinates.push(read("coordinate")?),
                Some(PointRole::Weight) => match read("weight")? {
                    weight if weight.value.is_negative() => {
                        return Err(ReadError::new(format_args!(
                            "the weight {} is negative",
                            quote(text)
                        )));
                    }
                    weight => self.weights.push(weight),
                },
                Some(PointRole::Name)
                    if TOTALS
                        .iter()
                        .any(|it| it.eq_ignore_ascii_case(text.trim_end_matches(':'))) =>
                {
                    let cause = format!("{} looks like a row of totals", quote(text));
                    return Err(ReadError::new(cause).advise("delete the row, or rename the point"));
                }
                Some(PointRole::Name) => self.table.names.push(text.to_owned()),
                None => {}
            }
        }
        Ok(())
    }

    /// Without a header, one spoiled number in the first row would turn a coordinate into the names.
    fn check_names(&self) -> Result<(), ReadError> {
        let Some((first, rest)) = self.table.names.split_first() else {
            return Ok(());
        };
        let numbers = rest.iter().filter(|name| is_number(name)).count();
        if self.table.columns.is_empty() && 2 * numbers > rest.len() {
            let cause = format!("{} is no number, but most of its column are", quote(first));
            return Err(
                ReadError::new(cause).advise("correct it, or add a header if they are names")
            );
        }
        Ok(())
    }

    fn finish(self) -> Result<PointTable, ReadError> {
        if self.roles.is_empty() {
            return Err(ReadError::new("there is no row of numbers"));
        }
        let ((verdict, _), mut table) = (self.numbers.verdict(None)?, self.table);
        table.weights = self
            .weights
            .into_iter()
            .map(|it| verdict.settle(it))
            .collect();
        let place =
            |width: usize| move |at: usize| [(at % width) as f64, 0.0 - (at / width) as f64];
        table.coordinates = match table.width {
            Some(width) => (0..table.weights.len()).flat_map(place(width)).collect(),
            None => self
                .coordinates
                .into_iter()
                .map(|it| verdict.settle(it).to_f64())
                .collect(),
        };
        Ok(table)
    }
}

/// A heading in lower case, without a unit in brackets.
fn word(heading: &str) -> String {
    let bare = heading.split(['(', '[']).next().unwrap_or_default();
    bare.trim().to_lowercase()
}

fn has_known(headings: &[String]) -> bool {
    let mut words = headings.iter().map(|it| word(it));
    words.any(|it| AXES.contains(&&*it) || WEIGHTS.contains(&&*it))
}

fn ambiguous(heading: &str, doubt: &str) -> ReadError {
    ReadError::new(format_args!("the column {} {doubt}", quote(heading))).advise(CHOOSE)
}
