//! The sheets of a workbook as lines of text, so that one reader serves them and CSV alike.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, Dimensions, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::limits::{Format, MAX_CELLS, MAX_UNPACKED_BYTES, require};
use super::{ReadError, damaged};
use crate::io::read::currency::Currency;
use crate::io::read::records::{NO_VALUE, SHEET_DELIMITER, TYPED};
use crate::io::read::remarks::Tally;

/// The most rows and columns of a sheet in any of the formats.
const MAX_POSITION: Position = (1 << 20, 1 << 14);
/// Number formats below this are built in, and show the currency of whoever opens the file.
const FIRST_OWN_FORMAT: u32 = 164;

type Position = (u32, u32);
type Bytes<'a> = Cursor<&'a [u8]>;

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// A line for each row, up to the last that holds anything.
    pub text: Vec<u8>,
    /// The rows that take a number from a merged cell above them.
    pub merged: Tally,
}

/// The cells of one sheet that are not empty, and what the whole workbook has used of its limits.
#[derive(Default)]
struct Cells {
    text: String,
    list: Vec<(Position, Range<u32>)>,
    earlier_cells: u64,
    earlier_bytes: u64,
}

/// A number as a spreadsheet shows it at most: 0.1 + 0.2 is 0.3.
fn shown(number: f64) -> f64 {
    if number.fract() == 0.0 {
        return number;
    }
    format!("{number:.14e}").parse().unwrap_or(number)
}

impl Cells {
    fn add(
        &mut self,
        position: Position,
        value: &Data,
        currency: Option<&str>,
    ) -> Result<(), ReadError> {
        let start = self.text.len() as u32;
        let text = &mut self.text;
        let _ = match value {
            Data::Empty => return Ok(()),
            Data::Int(number) => write!(text, "{TYPED}{number}"),
            Data::Float(number) => write!(text, "{TYPED}{}", shown(*number)),
            Data::DateTime(date) => {
                let (year, month, day, hour, minute, ..) = date.to_ymd_hms_milli();
                write!(text, "{year}-{month:02}-{day:02}").and_then(|()| match (hour, minute) {
                    (0, 0) => Ok(()),
                    _ => write!(text, " {hour:02}:{minute:02}"),
                })
            }
            other => text.write_str(&other.to_string().replace(char::is_control, " ")),
        };
        if let (Data::Float(_), Some(currency)) = (value, currency) {
            let _ = write!(text, " {currency}");
        }
        self.push(position, start..self.text.len() as u32)
    }

    fn push(&mut self, position: Position, text: Range<u32>) -> Result<(), ReadError> {
        if position.0 >= MAX_POSITION.0 || position.1 >= MAX_POSITION.1 {
            return Err(damaged("a cell lies outside its sheet"));
        }
        self.list.push((position, text));
        require(
            "cells",
            self.earlier_cells + self.list.len() as u64,
            MAX_CELLS,
        )?;
        self.require_bytes(self.text.len())
    }

    fn require_bytes(&self, bytes: usize) -> Result<(), ReadError> {
        require(
            "bytes when unpacked",
            self.earlier_bytes + bytes as u64,
            MAX_UNPACKED_BYTES,
        )
    }

    /// Gives the value of a cell that is merged downwards to each row of it that holds anything.
    fn fill(&mut self, merges: &[Dimensions]) -> Result<Tally, ReadError> {
        let mut rows: Vec<u32> = self.list.iter().map(|((row, _), _)| *row).collect();
        rows.dedup();
        let (own, mut merged) = (self.list.len(), Tally::default());
        for &Dimensions { start, end } in merges {
            let Ok(at) = self.list[..own].binary_search_by_key(&start, |(position, _)| *position)
            else {
                continue;
            };
            let text = self.list[at].1.clone();
            let below = &rows[rows.partition_point(|&row| row <= start.0)..];
            for &row in below.iter().take_while(|&&row| row <= end.0) {
                self.push((row, start.1), text.clone())?;
                if self.text[text.start as usize..].starts_with(TYPED) {
                    merged.add(u64::from(row) + 1);
                }
            }
        }
        Ok(merged)
    }

    /// Turns the cells into lines, and makes room for those of the next sheet.
    fn take(&mut self, merges: &[Dimensions]) -> Result<(Vec<u8>, Tally), ReadError> {
        self.list.sort_by_key(|(position, _)| *position);
        let merged = self.fill(merges)?;
        self.list.sort_by_key(|(position, _)| *position);
        self.list.dedup_by_key(|(position, _)| *position);
        let (mut lines, mut here) = (Vec::new(), (0, 0));
        for &((row, column), ref text) in &self.list {
            if row > here.0 {
                lines.resize(lines.len() + (row - here.0) as usize, b'\n');
                here.1 = 0;
            }
            lines.resize(lines.len() + (column - here.1) as usize, SHEET_DELIMITER);
            lines.extend(&self.text.as_bytes()[text.start as usize..text.end as usize]);
            here = (row, column);
            self.require_bytes(lines.len())?;
        }
        self.earlier_cells += self.list.len() as u64;
        self.earlier_bytes += lines.len() as u64;
        self.list.clear();
        self.text.clear();
        Ok((lines, merged))
    }
}

pub fn read(bytes: &[u8], format: Format) -> Result<Vec<Sheet>, ReadError> {
    let bytes = Cursor::new(bytes);
    match format {
        Format::Xlsx => each_sheet(Xlsx::new(bytes).map_err(damaged)?, stream),
        Format::Xls => each_sheet(Xls::new(bytes).map_err(damaged)?, |book, name, cells| {
            copy(book, name, cells)?;
            book.merge_cells_by_sheet_name(name).map_err(damaged)
        }),
        Format::Ods => each_sheet(Ods::new(bytes).map_err(damaged)?, |book, name, cells| {
            copy(book, name, cells).map(|()| Vec::new())
        }),
    }
}

/// `collect` adds the cells of a sheet, and returns the regions that are merged.
fn each_sheet<'a, Book: Reader<Bytes<'a>>>(
    mut book: Book,
    collect: impl Fn(&mut Book, &str, &mut Cells) -> Result<Vec<Dimensions>, ReadError>,
) -> Result<Vec<Sheet>, ReadError> {
    let (all, mut cells) = (book.sheets_metadata().to_vec(), Cells::default());
    let sheets = (all
        .into_iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet))
    .map(|sheet| {
        let merges = collect(&mut book, &sheet.name, &mut cells)?;
        let (text, merged) = cells.take(&merges)?;
        Ok(Sheet {
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            text,
            merged,
        })
    });
    sheets.collect()
}

/// For the formats that are read whole when they are opened.
fn copy<'a, Book>(book: &mut Book, name: &str, cells: &mut Cells) -> Result<(), ReadError>
where
    Book: Reader<Bytes<'a>, Error: std::fmt::Display>,
{
    let values = book.worksheet_range(name).map_err(damaged)?;
    let (top, left) = values.start().unwrap_or_default();
    for (row, column, value) in values.used_cells() {
        cells.add((top + row as u32, left + column as u32), value, None)?;
    }
    let formulas = book.worksheet_formula(name).map_err(damaged)?;
    let (top, left) = formulas.start().unwrap_or_default();
    for (row, column, _) in formulas.used_cells() {
        let position = (top + row as u32, left + column as u32);
        if values
            .get_value(position)
            .is_none_or(|value| *value == Data::Empty)
        {
            cells.add(position, &Data::String(NO_VALUE.into()), None)?;
        }
    }
    Ok(())
}

fn stream(
    book: &mut Xlsx<Bytes>,
    name: &str,
    cells: &mut Cells,
) -> Result<Vec<Dimensions>, ReadError> {
    let currencies = currencies(book, name)?;
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let value = match Data::from(cell.value) {
            Data::Empty if cell.formula.is_some() => Data::String(NO_VALUE.into()),
            value => value,
        };
        cells.add(cell.pos, &value, currencies.get(&cell.pos).copied())?;
    }
    drop(reader);
    book.merge_cells_by_sheet_name(name).map_err(damaged)
}

/// The currency that each cell's format shows, if the workbook's formats show more than one.
fn currencies(
    book: &mut Xlsx<Bytes>,
    name: &str,
) -> Result<HashMap<Position, &'static str>, ReadError> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let shown = reader.styles().iter().map(|style| {
        let format = style.number_format.as_ref()?;
        let is_own = format.format_id.is_none_or(|id| id >= FIRST_OWN_FORMAT);
        // `[$€-407]` is a sign and a country, and `[$-407]` a country alone.
        let code = format
            .format_code
            .replace("[$", " ")
            .replace(['0', '#'], " ");
        Currency::in_heading(&code)
            .filter(|_| is_own)
            .map(Currency::name)
    });
    let (shown, mut cells) = (Vec::from_iter(shown), HashMap::new());
    if shown.iter().flatten().collect::<HashSet<_>>().len() > 1 {
        while let Some((row, column, style)) = reader.next_style_id().map_err(damaged)? {
            cells.extend(
                shown
                    .get(style)
                    .copied()
                    .flatten()
                    .map(|it| ((row, column), it)),
            );
            require("cells", cells.len() as u64, MAX_CELLS)?;
        }
    }
    Ok(cells)
}
