//! From a line of data to its fields.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// Blanks separate the fields.
    Free,
    /// The fields have set places, so names may hold blanks or be left out.
    Fixed,
}

const PLACES: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];
/// Punched cards had their sequence numbers from here on.
const CARD_WIDTH: usize = 72;

impl Layout {
    /// The fields that are not empty, up to any `$` comment.
    pub fn split(self, line: &str) -> Result<Vec<String>, String> {
        let mut fields: Vec<String> = match self {
            Self::Free => line.split_whitespace().map(String::from).collect(),
            Self::Fixed => {
                let mut card: Vec<char> = line.chars().take(CARD_WIDTH).collect();
                card.resize(CARD_WIDTH, ' ');
                if let Some(comment) = [&PLACES[2], &PLACES[4]]
                    .into_iter()
                    .find(|place| card[place.start] == '$')
                {
                    card[comment.start..].fill(' ');
                }
                let is_gap = |at: usize| !PLACES.iter().any(|place| place.contains(&at));
                if let Some(at) = (0..CARD_WIDTH).find(|&at| card[at] != ' ' && is_gap(at)) {
                    return Err(format!(
                        "character {} is outside the fields of fixed MPS, which earlier lines need",
                        at + 1
                    ));
                }
                let text = |place: Range<usize>| String::from_iter(&card[place]).trim().to_owned();
                PLACES
                    .into_iter()
                    .map(text)
                    .filter(|field| !field.is_empty())
                    .collect()
            }
        };
        if let Some(comment) = fields.iter().position(|field| field == "$") {
            fields.truncate(comment);
        }
        Ok(fields)
    }
}
