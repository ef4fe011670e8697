//! Finds a table's header, its delimiter and the meaning of its columns.

use super::ReadError;
use super::error::quote;
use super::records::Row;
use super::text::{Lines, MAX_LINE_BYTES};

/// The most lines of titles and notes above a header.
const MAX_TITLE_LINES: usize = 100;

/// A column's meaning. Its own name wins over its synonyms, those over a heading that starts with
/// the name (`cost_usd`), and that over its loose synonyms: beside a `unit cost`, a `distance` is
/// just another column.
struct Role {
    name: &'static str,
    synonyms: &'static str,
    loose: &'static str,
}

/// The columns of one kind of table.
pub(super) struct Columns<const N: usize> {
    roles: [Role; N],
    /// The header needs one role from each of these sets.
    needs: &'static [&'static [usize]],
    wanted: &'static str,
}

pub(super) const ARC_COLUMNS: Columns<5> = Columns {
    roles: [
        Role {
            name: "from",
            synonyms: "tail source src origin fromnode fromid sourcenode sourceid tailnode startnode nodefrom",
            loose: "start u i node1 supplier",
        },
        Role {
            name: "to",
            synonyms: "head target dst dest destination sink tonode toid targetnode targetid headnode endnode nodeto destinationnode",
            loose: "end v j node2 customer",
        },
        Role {
            name: "cost",
            synonyms: "costs unitcost unitcosts costperunit costunit arccost edgecost shippingcost transportcost",
            loose: "price unitprice weight distance length rate",
        },
        Role {
            name: "capacity",
            synonyms: "cap capacities upper upperbound ub maxflow maxcapacity uppercapacity upperlimit arccapacity edgecapacity",
            loose: "max maximum limit high",
        },
        Role {
            name: "lower",
            synonyms: "lowerbound lb low minflow mincapacity lowercapacity lowerlimit",
            loose: "min minimum",
        },
    ],
    needs: &[&[0], &[1], &[2]],
    wanted: "a DIMACS line `p min NODES ARCS`, or a row that names the columns `from`, `to` and `cost`",
};

pub(super) const NODE_COLUMNS: Columns<3> = Columns {
    roles: [
        Role {
            name: "node",
            synonyms: "nodes nodeid nodename vertex name",
            loose: "id label location site city place",
        },
        Role {
            name: "supply",
            synonyms: "supplies netsupply balance supplydemand",
            loose: "b excess production stock",
        },
        Role {
            name: "demand",
            synonyms: "demands netdemand",
            loose: "need requirement consumption",
        },
    ],
    needs: &[&[0], &[1, 2]],
    wanted: "a row that names the columns `node`, and `supply` or `demand`",
};

/// The words of a heading in lower case, without punctuation or a unit in brackets.
fn words(heading: &str) -> Vec<String> {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    let words = name.split(|c: char| !c.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

impl Role {
    /// How well a heading fits this role; the best is 0.
    fn rank(&self, words: &[String]) -> Option<usize> {
        let whole = words.concat();
        let is_in = |list: &str| list.split(' ').any(|known| known == whole);
        let starts = *words.first()? == self.name;
        let fits = [
            whole == self.name,
            is_in(self.synonyms),
            starts,
            is_in(self.loose),
        ];
        fits.iter().position(|&fit| fit)
    }

    /// The columns that fit this role best.
    fn candidates(&self, headings: &[Vec<String>]) -> Vec<usize> {
        let ranks: Vec<_> = headings.iter().map(|words| self.rank(words)).collect();
        let best = ranks.iter().flatten().min().copied();
        (0..ranks.len())
            .filter(|&column| best.is_some() && ranks[column] == best)
            .collect()
    }
}

/// A table's header.
pub(super) struct Header<const N: usize> {
    pub delimiter: u8,
    /// The column of each role.
    pub positions: [Option<usize>; N],
    width: usize,
}

impl<const N: usize> Header<N> {
    /// Calls `visit` with the number and the cells, by role, of each row that is not empty.
    pub fn for_each_row(
        &self,
        mut lines: Lines,
        mut visit: impl FnMut(u64, [&str; N]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let mut row = Row::new(self.delimiter);
        while let Some(line) = row.advance(&mut lines)? {
            let cells = row.cells();
            let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else {
                continue;
            };
            if last >= self.width {
                let (found, width) = (last + 1, self.width);
                return Err(ReadError::new(format_args!(
                    "the row has {found} cells, but the header has {width}; a cell that holds `{}` needs quotes",
                    char::from(self.delimiter).escape_default()
                )).at(line));
            }
            let by_role = (self.positions)
                .map(|at| at.and_then(|at| cells.get(at)).map_or("", String::as_str));
            visit(line, by_role).map_err(|error| error.at(line))?;
        }
        Ok(())
    }
}

/// Looks for a header among the first lines of a file.
pub(super) struct HeaderSearch<const N: usize> {
    columns: &'static Columns<N>,
    title_lines: usize,
    title_bytes: usize,
    /// The line that came closest: how many needs it meets, its number, and a column that it lacks.
    closest: Option<(usize, u64, &'static str)>,
}

impl<const N: usize> HeaderSearch<N> {
    pub fn new(columns: &'static Columns<N>) -> Self {
        Self {
            columns,
            title_lines: 0,
            title_bytes: 0,
            closest: None,
        }
    }

    /// Reads up to and including the header.
    pub fn run(mut self, lines: &mut Lines) -> Result<Header<N>, ReadError> {
        while let Some((number, line)) = lines.next()? {
            if let Some(header) = self.inspect(number, line)? {
                return Ok(header);
            }
        }
        Err(self.failure())
    }

    /// The header, if this line is it.
    pub fn inspect(&mut self, number: u64, line: &[u8]) -> Result<Option<Header<N>>, ReadError> {
        let Columns { roles, needs, .. } = self.columns;
        for delimiter in *b",;\t|" {
            if !line.contains(&delimiter) && delimiter != b',' {
                continue;
            }
            let mut row = Row::new(delimiter);
            row.feed(line);
            let cells = row.cells();
            let headings: Vec<_> = cells.iter().map(|cell| words(cell)).collect();
            let found = roles.each_ref().map(|role| role.candidates(&headings));
            let unmet = |set: &&&[usize]| set.iter().all(|&role| found[role].is_empty());
            if let Some(set) = needs.iter().find(unmet) {
                let met = needs.len() - needs.iter().filter(unmet).count();
                if met > self.closest.map_or(0, |(most, ..)| most) {
                    self.closest = Some((met, number, roles[set[0]].name));
                }
                continue;
            }
            for (role, columns) in roles.iter().zip(&found) {
                if let [one, other, ..] = columns[..] {
                    let (one, other, name) = (quote(&cells[one]), quote(&cells[other]), role.name);
                    return Err(ReadError::new(format_args!(
                        "both {one} and {other} could be the column `{name}`; give that name to just one"
                    )).at(number));
                }
            }
            let positions = found.map(|columns| columns.first().copied());
            return Ok(Some(Header {
                delimiter,
                positions,
                width: cells.len(),
            }));
        }
        self.title_lines += 1;
        self.title_bytes += line.len();
        if self.title_lines > MAX_TITLE_LINES || self.title_bytes > MAX_LINE_BYTES {
            if self.closest.is_some() {
                return Err(self.failure());
            }
            return Err(ReadError::new(format_args!(
                "no header within the limit of {MAX_TITLE_LINES} lines and {MAX_LINE_BYTES} bytes \
                 of titles: the data must start with {}",
                self.columns.wanted
            ))
            .at(1));
        }
        Ok(None)
    }

    /// Why no header was found.
    pub fn failure(&self) -> ReadError {
        let wanted = self.columns.wanted;
        match self.closest {
            Some((_, line, name)) => ReadError::new(format_args!(
                "no column `{name}`: the header must be {wanted}"
            ))
            .at(line),
            None => {
                ReadError::new(format_args!("no header: the data must start with {wanted}")).at(1)
            }
        }
    }
}
