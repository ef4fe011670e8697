//! Names and numbers, made fit to print.

use aggarwal::Number;
use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

/// A name wraps at this many columns, and is cut after this many lines.
const NAME_COLUMNS: usize = 20;
const NAME_LINES: usize = 4;
/// A number longer than this is cut to this many significant digits.
const NUMBER_COLUMNS: usize = 12;
const DIGITS: usize = 6;

/// Replaces the characters that XML forbids or that would break a line.
pub fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || "\u{2028}\u{2029}".contains(c),
        " ",
    )
    .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

pub fn wrap(text: &str, columns: usize) -> Vec<String> {
    let options = Options::new(columns).word_splitter(WordSplitter::HyphenSplitter);
    let lines = textwrap::wrap(text, options);
    lines.into_iter().map(String::from).collect()
}

/// A name in a few short lines. A very long one loses its middle, as names often differ at the end.
pub fn name_lines(name: &str) -> Vec<String> {
    let mut lines = wrap(name, NAME_COLUMNS);
    if lines.len() > NAME_LINES {
        lines.drain(NAME_LINES - 2..lines.len() - 2);
        lines[NAME_LINES - 3].push('…');
    }
    lines
}

/// A number in a few characters. An ellipsis stands for dropped digits; nothing is rounded.
pub fn short(number: &Number) -> String {
    let sign = if number.is_negative() { "−" } else { "" };
    let text = number.abs().to_string();
    if text.len() <= NUMBER_COLUMNS {
        return format!("{sign}{text}");
    }
    let point = text.find('.').unwrap_or(text.len());
    let all = text.replace('.', "");
    let zeros = all.len() - all.trim_start_matches('0').len();
    let exponent = point as isize - zeros as isize - 1;
    if (-3..DIGITS as isize).contains(&exponent) {
        let end = (zeros + DIGITS + 1).max(point + 2);
        return format!("{sign}{}…", &text[..end]);
    }
    let digits = all.trim_matches('0');
    let (first, rest) = digits[..digits.len().min(DIGITS)].split_at(1);
    let point = if rest.is_empty() { "" } else { "." };
    let more = if digits.len() > DIGITS { "…" } else { "" };
    format!("{sign}{first}{point}{rest}{more}e{exponent}")
}

/// The widths of the printable ASCII characters, in hundredths of the font size. Each is the greater of
/// those in bold Helvetica and in bold DejaVu Sans, the wide font that most systems without Helvetica use.
const ASCII_WIDTHS: [u8; 95] = [
    35, 46, 53, 84, 70, 101, 88, 31, 46, 46, 53, 84, 38, 42, 38, 37, 70, 70, 70, 70, 70, 70, 70,
    70, 70, 70, 40, 40, 84, 84, 84, 62, 100, 78, 77, 74, 84, 69, 69, 83, 84, 38, 56, 78, 64, 100,
    84, 86, 74, 86, 78, 73, 69, 82, 78, 111, 78, 73, 73, 46, 37, 46, 84, 50, 50, 68, 72, 60, 72,
    68, 44, 72, 72, 35, 35, 67, 35, 105, 72, 69, 72, 72, 50, 60, 48, 72, 66, 93, 65, 66, 59, 72,
    37, 72, 84,
];
/// The Latin, Greek and Cyrillic letters that are much wider than the rest of their case.
const WIDE_LETTERS: &str =
    "æŉŒœŴŵƕƣǄǅǆǊǋǌǣǱǲǳǶǽȸȹɯɰɱɶʉʍʣʤʥʦʨʩЉЊЖШЩЮжфшщыюљњѨѩѬѭѱѸѹѼѽҖҗҤҦҧҴҵӁӂӍӎӕӜӝӹԂԃԄԅԈԉԊԋԔԕԗԙԜԝԠԡԢԣ";

/// The width of a line, erring on the wide side: the viewer picks the font.
pub fn width(text: &str, font_size: i32) -> i32 {
    let hundredths = |c: char| match c {
        ' '..='~' => ASCII_WIDTHS[c as usize - 32].into(),
        '−' | '≤' | '∞' => 84,
        _ if WIDE_LETTERS.contains(c) => 135,
        _ => match display_width(c.encode_utf8(&mut [0; 4])) {
            0 => 0,
            1 if c.is_lowercase() => 88,
            1 => 110,
            _ => 125,
        },
    };
    (text.chars().map(hundredths).sum::<i32>() * font_size + 99) / 100
}

#[test]
fn a_line_has_room_in_bold_dejavu_sans_and_not_much_more() {
    // The sums of that font's advances at 14 pixels.
    for (line, needed) in [
        ("1000 / 2000", 93),
        ("Wm. Wood & Sons <W+>", 201),
        ("Щёлково-Южный", 145),
        ("Æbeløgade, Œuvre", 151),
        ("−0.25 ≤ ∞ …", 99),
    ] {
        let given = width(line, 14);
        assert!((needed..needed * 4 / 3).contains(&given), "{line}: {given}");
    }
}

#[test]
fn long_numbers_are_cut_and_say_so() {
    for (number, shown) in [
        ("-2.25", "−2.25"),
        ("123456789012", "123456789012"),
        ("1e30", "1e30"),
        ("-1.5e-20", "−1.5e-20"),
        ("9223372036854775807", "9.22337…e18"),
        ("0.6666666666666666", "0.666666…"),
        ("0.0012345678901", "0.00123456…"),
        ("122451.5500028", "122451.5…"),
    ] {
        assert_eq!(short(&number.parse().unwrap()), shown);
    }
}
