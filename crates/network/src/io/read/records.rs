//! The cells of a table's rows.
//!
//! Quotes are followed here and not by a CSV library, since those forgive what must be reported: a
//! quote that is left open takes the rows after it into one cell.

use std::collections::VecDeque;
use std::ops::Range;

use super::ReadError;
use super::text::{Lines, MAX_LINE_BYTES, is_blank, to_text, too_long};

/// Separates the cells in the lines that are made of a sheet. These have no quotes.
pub(super) const SHEET_DELIMITER: u8 = 0x1f;
/// In those lines, starts a cell that the workbook holds as a number. A space and the
/// currency of its format may follow the number.
pub(super) const TYPED: char = '\u{1e}';
/// In those lines, stands for a formula that the program which saved it did not work out.
pub(super) const NO_VALUE: &str = "=(formula saved without its value)";

/// A trimmed cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    /// Whether a workbook holds it as a number, so that a point in it is a decimal point.
    pub is_typed: bool,
}

/// One row, split at one delimiter.
pub(super) struct Record {
    pub delimiter: u8,
    /// The first and the last line of the row.
    pub lines: (u64, u64),
    /// Whether more than blanks follow a closing quote within a cell.
    pub has_stray_quote: bool,
    text: String,
    cells: Vec<Range<usize>>,
    /// Where in `text` the cell starts whose quote is still open.
    open: Option<usize>,
}

/// The place of an ASCII character. Cells are short, so a plain loop is quickest.
fn find(text: &str, ascii: u8) -> Option<usize> {
    text.bytes().position(|byte| byte == ascii)
}

/// Whether the quote that starts `text` is closed at the end of a cell.
fn is_closed(text: &str, delimiter: char) -> bool {
    let mut pieces = text[1..].split('"').skip(1);
    while let Some(after) = pieces.next() {
        if !after.is_empty() || pieces.next().is_none() {
            let rest = after.split(delimiter).next().unwrap_or_default();
            return rest.chars().all(is_blank);
        }
    }
    false
}

impl Record {
    pub fn new(delimiter: u8) -> Self {
        Self {
            delimiter,
            lines: (0, 0),
            has_stray_quote: false,
            text: String::new(),
            cells: Vec::new(),
            open: None,
        }
    }

    /// Starts a row with this line, or goes on with one in which a quote is open. Says whether the
    /// row is complete.
    pub fn feed(&mut self, number: u64, line: &[u8]) -> bool {
        if self.open.is_some() {
            self.text.push('\n');
        } else {
            self.text.clear();
            self.cells.clear();
            (self.lines.0, self.has_stray_quote) = (number, false);
        }
        self.lines.1 = number;
        let text = to_text(line);
        if self.open.is_some() || self.delimiter != SHEET_DELIMITER && line.contains(&b'"') {
            return self.split_quoted(&text);
        }
        self.text.push_str(&text);
        let mut start = 0;
        for (at, byte) in text.bytes().enumerate() {
            if byte == self.delimiter {
                self.cells.push(start..at);
                start = at + 1;
            }
        }
        self.cells.push(start..text.len());
        true
    }

    fn split_quoted(&mut self, mut rest: &str) -> bool {
        let delimiter = char::from(self.delimiter);
        loop {
            let start = self.open.unwrap_or(self.text.len());
            let unpadded = rest.trim_start_matches(|c| c != delimiter && is_blank(c));
            if self.open.is_none()
                && unpadded.starts_with('"')
                && (unpadded.len() == rest.len() || is_closed(unpadded, delimiter))
            {
                (self.open, rest) = (Some(start), &unpadded[1..]);
            }
            let is_quoted = self.open.is_some();
            while self.open.is_some() {
                let Some((inside, after)) =
                    find(rest, b'"').map(|at| (&rest[..at], &rest[at + 1..]))
                else {
                    self.text.push_str(rest);
                    return false;
                };
                self.text.push_str(inside);
                rest = after;
                match after.strip_prefix('"') {
                    Some(after) => {
                        self.text.push('"');
                        rest = after;
                    }
                    None => self.open = None,
                }
            }
            let end = find(rest, self.delimiter);
            let tail = &rest[..end.unwrap_or(rest.len())];
            self.has_stray_quote |= is_quoted && !tail.chars().all(is_blank);
            self.text.push_str(tail);
            self.cells.push(start..self.text.len());
            match end {
                Some(end) => rest = &rest[end + 1..],
                None => return true,
            }
        }
    }

    /// How many cells there are, empty ones included.
    pub fn width(&self) -> usize {
        self.cells.len()
    }

    /// A cell past the end of the row is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> Cell<'_> {
        let text = (self.cells.get(column)).map_or("", |range| &self.text[range.clone()]);
        let is_plain = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
        if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
            return Cell {
                text,
                is_typed: false,
            };
        }
        match text.strip_prefix(TYPED) {
            Some(text) if self.delimiter == SHEET_DELIMITER => Cell {
                text,
                is_typed: true,
            },
            _ => Cell {
                text: text.trim_matches(is_blank),
                is_typed: false,
            },
        }
    }

    pub fn texts(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.width()).map(|column| self.cell(column).text)
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(&self) -> usize {
        (self.texts().rposition(|text| !text.is_empty())).map_or(0, |last| last + 1)
    }
}

/// A line that was read while the header was sought, with its number.
pub(super) type HeldLine = (u64, Vec<u8>);

/// The rows of a table: first those in the lines that were held, then the rest of the input.
pub(super) struct Rows<'a> {
    held: VecDeque<HeldLine>,
    lines: Lines<'a>,
    record: Record,
}

impl<'a> Rows<'a> {
    pub fn new(held: VecDeque<HeldLine>, lines: Lines<'a>, delimiter: u8) -> Self {
        Self {
            held,
            lines,
            record: Record::new(delimiter),
        }
    }

    /// Feeds the next line to the record. Returns its length and whether it completes the row.
    fn feed(&mut self) -> Result<Option<(usize, bool)>, ReadError> {
        if let Some((number, line)) = self.held.pop_front() {
            return Ok(Some((line.len(), self.record.feed(number, &line))));
        }
        let line = self.lines.next()?;
        Ok(line.map(|(number, line)| (line.len(), self.record.feed(number, line))))
    }

    /// The next row that is not empty.
    pub fn next(&mut self) -> Result<Option<&Record>, ReadError> {
        let mut bytes = 0;
        while let Some((length, is_complete)) = self.feed()? {
            let (first, last) = self.record.lines;
            bytes += length + 1;
            if first < last && bytes > MAX_LINE_BYTES {
                return Err(too_long("row, in which a quote stays open,").at(first));
            } else if first < last && self.record.has_stray_quote {
                return Err(ReadError::new(format_args!(
                    "a quote is left open, and takes in the rows up to the next quote, on line {last}"
                ))
                .at(first));
            } else if is_complete && self.record.filled() > 0 {
                return Ok(Some(&self.record));
            } else if is_complete {
                bytes = 0;
            }
        }
        match self.record.open {
            Some(_) => Err(ReadError::new("a quote is never closed").at(self.record.lines.0)),
            None => Ok(None),
        }
    }
}
