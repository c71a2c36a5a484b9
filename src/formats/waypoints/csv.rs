//! Waypoints from a table. The row that names the columns settles the delimiter, and rows above it are a title.

use csv::StringRecord;

use super::numbers::Numbers;
use super::{Listed, check_count};
use crate::formats::document::is_misspelt;
use crate::formats::{FileError, Result, quoted};
use crate::mission::{Place, Waypoint};

/// The names of each column; the first is ours. Those from `lat` to `dwell` hold numbers.
const COLUMNS: [&[&str]; 9] = [
    &["name", "label", "waypoint", "place"],
    &["lat", "latitude"],
    &["lon", "longitude", "lng", "long"],
    &["x"],
    &["y"],
    &["earliest"],
    &["latest"],
    &["dwell"],
    &["after"],
];
const NAME: usize = 0;
const AFTER: usize = 8;
const MAX_TITLE_ROWS: usize = 30;

struct Header {
    delimiter: u8,
    /// How many rows come before the first waypoint.
    rows: usize,
    titles: StringRecord,
    /// Where each of `COLUMNS` is.
    at: [Option<usize>; COLUMNS.len()],
}

/// Each row that is not blank, with its line.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    // The text is valid and in memory, and rows may differ in length, so no row can fail.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    records.filter(|row| row.iter().any(|cell| !cell.is_empty())).map(|row| {
        // A row's position is that of the line ends before it.
        let (line, byte) = row.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let ends = text.as_bytes().iter().skip(byte).take_while(|byte| b"\r\n".contains(byte));
        (line + ends.filter(|&&byte| byte == b'\n').count(), row)
    })
}

/// A title in lower case, without a unit that is ours anyway.
fn plain(title: &str) -> String {
    let title = title.trim_matches(['#', '"', ' ']).to_lowercase().replace('[', "(").replace(']', ")");
    let bare = ["(s)", "(m)", "(deg)", "(°)", "_s", "_m", "_deg"].iter().find_map(|unit| title.strip_suffix(unit));
    bare.unwrap_or(&title).trim().into()
}

impl Header {
    fn find(text: &str) -> Option<Header> {
        let with = |delimiter: u8| {
            rows(text, delimiter).take(MAX_TITLE_ROWS).enumerate().find_map(|(above, (_, titles))| {
                let column = |name: &&str| titles.iter().position(|title| plain(title) == *name);
                let at = COLUMNS.map(|names| names.iter().find_map(column));
                let has_places = at[1].and(at[2]).or(at[3].and(at[4])).is_some();
                has_places.then(|| Header { delimiter, rows: above + 1, titles: titles.clone(), at })
            })
        };
        b",;\t|".iter().copied().find_map(with)
    }

    /// A column that is nearly a rule must not be ignored like any other.
    fn check(&self, warnings: &mut Vec<String>) -> Result<()> {
        let unused =
            self.titles.iter().enumerate().filter(|(at, title)| !(title.is_empty() || self.at.contains(&Some(*at))));
        let mut ignored = Vec::new();
        for (_, title) in unused {
            let name = plain(title);
            if COLUMNS.iter().any(|names| names[0] == name) {
                return Err(FileError::new(format!("the column {} is given twice; keep one", quoted(title))));
            }
            let mut rules = COLUMNS[5..].iter().map(|names| names[0]);
            if let Some(rule) =
                rules.find(|rule| name.starts_with(rule) || (name.len() > 4 && is_misspelt(&name, rule)))
            {
                let title = quoted(title);
                return Err(FileError::new(format!(
                    "unknown column {title}; did you mean {rule:?}? Times are seconds"
                )));
            }
            ignored.push(quoted(title));
        }
        if !ignored.is_empty() {
            warnings.push(format!("ignored the columns {}", ignored[..ignored.len().min(10)].join(", ")));
        }
        Ok(())
    }

    fn cell<'a>(&self, row: &'a StringRecord, column: usize) -> Option<&'a str> {
        row.get(self.at[column]?).filter(|cell| !cell.is_empty())
    }

    fn waypoint(&self, row: &StringRecord, numbers: &Numbers) -> Result<Waypoint> {
        let named = self.titles.iter().collect::<Vec<_>>().iter().rposition(|title| !title.is_empty());
        if row.iter().skip(named.map_or(0, |last| last + 1)).any(|cell| !cell.is_empty()) {
            return Err(FileError::new("the row has more values than there are columns; put commas within quotes"));
        }
        let number = |column: usize| {
            let value = self.cell(row, column).map(|cell| numbers.read(cell, column <= 2)).transpose();
            value.map_err(|error| error.within(COLUMNS[column][0]))
        };
        let at = match (number(1)?, number(2)?, number(3)?, number(4)?, self.cell(row, NAME)) {
            (Some(lat), Some(lon), ..) => Place::LatLon { lat, lon },
            (None, None, Some(x), Some(y), _) => Place::Point { x, y },
            (None, None, None, None, Some(name)) => Place::from(name),
            _ => return Err(FileError::new("give both coordinates, or only the name of a vertex")),
        };
        let after = self.cell(row, AFTER).into_iter().flat_map(|names| names.split('|')).map(|name| name.trim().into());
        let (earliest, latest, dwell) = (number(5)?.unwrap_or(0.0), number(6)?, number(7)?.unwrap_or(0.0));
        Ok(Waypoint { at, earliest, latest, dwell, after: after.collect() })
    }
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Listed>> {
    let no_header = "no row names the columns; begin with `name,lat,lon` for degrees or `name,x,y` for metres";
    let header = Header::find(text).ok_or_else(|| FileError::new(no_header))?;
    let mut all = rows(text, header.delimiter).skip(header.rows - 1);
    let line = all.next().map_or(1, |(line, _)| line);
    header.check(warnings).map_err(|error| error.at(line))?;
    let counted = all.enumerate().map(|(count, (line, row))| check_count(count + 1).map(|()| (line, row)));
    let rows = counted.collect::<Result<Vec<_>>>()?;
    let cells = rows.iter().flat_map(|(_, row)| (1..AFTER).filter_map(|column| header.cell(row, column)));
    let numbers = Numbers::new(cells, header.delimiter);
    let entry = |(line, row): &(usize, StringRecord)| {
        let (name, waypoint) = (header.cell(row, NAME).unwrap_or_default().into(), header.waypoint(row, &numbers));
        Ok(Listed { name, waypoint: waypoint.map_err(|error| error.at(*line))?, line: *line })
    };
    let mut entries = rows.iter().map(entry).collect::<Result<Vec<_>>>()?;
    link_names(&mut entries)?;
    Ok(entries)
}

/// Turns each name under `after` that is a row's into that row's place. Others stay names of vertices.
fn link_names(entries: &mut [Listed]) -> Result<()> {
    let places: Vec<_> = entries.iter().map(|entry| (entry.name.to_lowercase(), entry.waypoint.at.clone())).collect();
    for entry in entries {
        for earlier in &mut entry.waypoint.after {
            let Place::Name(name) = &*earlier else { continue };
            let wanted = name.to_lowercase();
            match places.iter().filter(|(name, _)| *name == wanted).collect::<Vec<_>>()[..] {
                [] => {}
                [(_, place)] => *earlier = place.clone(),
                _ => {
                    return Err(
                        FileError::new(format!("after: several rows are named {}", quoted(name))).at(entry.line)
                    );
                }
            }
        }
    }
    Ok(())
}
