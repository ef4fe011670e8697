//! The cells of a table's rows.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

use super::ReadError;
use super::text::{Lines, MAX_LINE_BYTES, is_blank, to_text, too_long};

/// Splits rows at one delimiter. It is fed a line at a time, so that errors name the true line.
pub(super) struct Row {
    parser: Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How much of `bytes` and `ends` the present row fills.
    filled: (usize, usize),
}

impl Row {
    pub fn new(delimiter: u8) -> Self {
        Self {
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
            bytes: vec![0; 256],
            ends: vec![0; 16],
            filled: (0, 0),
        }
    }

    /// Adds a line to the row, and says whether that completes it: a quoted cell may span lines.
    pub fn feed(&mut self, line: &[u8]) -> bool {
        for mut input in [line, b"\n"] {
            while !input.is_empty() {
                let (bytes, ends) = &mut self.filled;
                let (result, read, new_bytes, new_ends) = (self.parser).read_record(
                    input,
                    &mut self.bytes[*bytes..],
                    &mut self.ends[*ends..],
                );
                input = &input[read..];
                *bytes += new_bytes;
                *ends += new_ends;
                match result {
                    ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                    ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                    ReadRecordResult::Record => return true,
                    ReadRecordResult::InputEmpty | ReadRecordResult::End => {}
                }
            }
        }
        false
    }

    /// Moves to the next row that is not an empty line, and returns its first line's number.
    pub fn advance(&mut self, lines: &mut Lines) -> Result<Option<u64>, ReadError> {
        self.filled = (0, 0);
        let mut first = None;
        while let Some((number, line)) = lines.next()? {
            if line.is_empty() && first.is_none() {
                continue;
            }
            let start = *first.get_or_insert(number);
            if self.feed(line) {
                return Ok(first);
            }
            if self.filled.0 + self.filled.1 > MAX_LINE_BYTES {
                return Err(too_long("row, in which a quote stays open,").at(start));
            }
        }
        match first {
            Some(start) => Err(ReadError::new("a quote is never closed").at(start)),
            None => Ok(None),
        }
    }

    /// The cells, trimmed.
    pub fn cells(&self) -> Vec<String> {
        let ends = &self.ends[..self.filled.1];
        let cell = |(&start, &end)| {
            let text = to_text(&self.bytes[start..end]);
            let trimmed = text.trim_matches(is_blank);
            // The parser takes a quote that follows a space for text.
            let quoted = trimmed
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'));
            quoted
                .filter(|_| text.starts_with(is_blank))
                .unwrap_or(trimmed)
                .to_owned()
        };
        [0].iter().chain(ends).zip(ends).map(cell).collect()
    }
}
