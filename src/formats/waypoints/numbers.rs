//! Numbers as spreadsheets write them, with a decimal point or a decimal comma and perhaps marks for thousands.

use crate::formats::{FileError, Result, quoted};

/// Reads the numbers of one file, which must agree on what the decimal mark is.
pub(super) struct Numbers {
    /// Whether some number proves that the point is the decimal mark; and that the comma is.
    proven: [bool; 2],
    delimiter: u8,
}

const MARKS: [char; 2] = ['.', ','];

fn tidy(text: &str) -> String {
    let signed = text.trim().trim_end_matches('°').replace('−', "-");
    signed.replace(|letter: char| letter.is_whitespace() || matches!(letter, '\'' | '’'), "")
}

/// The value if `MARKS[decimal]` is the decimal mark and the other one marks thousands.
fn value(text: &str, decimal: usize) -> Option<f64> {
    let (whole, fraction) = text.split_once(MARKS[decimal]).unwrap_or((text, ""));
    let groups: Vec<_> = whole.trim_start_matches(['-', '+']).split(MARKS[1 - decimal]).collect();
    let is_grouped = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
    if groups.len() > 1 && !(is_grouped && groups[1..].iter().all(|group| group.len() == 3)) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", whole.replace(MARKS[1 - decimal], "")).parse().ok()
}

impl Numbers {
    pub fn new<'a>(all: impl Iterator<Item = &'a str>, delimiter: u8) -> Numbers {
        let mut proven = [false; 2];
        for text in all.map(tidy) {
            match [0, 1].map(|decimal| value(&text, decimal).is_some()) {
                [true, false] => proven[0] = true,
                [false, true] => proven[1] = true,
                _ => {}
            }
        }
        Numbers { proven, delimiter }
    }

    /// Degrees never reach a thousand, so in them any mark is the decimal one.
    pub fn read(&self, written: &str, is_degrees: bool) -> Result<f64> {
        let text = tidy(written);
        match [0, 1].map(|decimal| value(&text, decimal)) {
            [None, None] => Err(FileError::new(format!("{} is not a number", quoted(written)))),
            [Some(only), None] | [None, Some(only)] => Ok(only),
            [Some(point), Some(_)] if !text.contains(MARKS) => Ok(point),
            [Some(point), Some(comma)] => match self.proven {
                _ if is_degrees => Ok(if text.contains('.') { point } else { comma }),
                [true, false] => Ok(point),
                [false, true] => Ok(comma),
                [false, false] if text.contains('.') && self.delimiter != b';' => Ok(point),
                _ => Err(FileError::new(format!(
                    "{} may be {point} or {comma}; write it without a mark for thousands, or with a fourth decimal",
                    quoted(written)
                ))),
            },
        }
    }
}
