//! One SRTM tile: a square of big-endian heights over one degree, in rows from the north.

use std::fmt;

use crate::formats::{FileError, Result};

/// Where the radar saw nothing.
const VOID: i16 = i16::MIN;

/// A tile's south-west corner, in whole degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Corner {
    pub lat: i32,
    pub lon: i32,
}

impl Corner {
    pub fn under(lat: f64, lon: f64) -> Corner {
        Corner { lat: lat.floor() as i32, lon: lon.floor() as i32 }
    }

    /// From a path whose last part begins like `N42E001`.
    pub fn named(path: &str) -> Option<Corner> {
        let name = path.rsplit(['/', '\\']).next()?.to_ascii_uppercase();
        let degrees = |text: &str, plus: char, minus: char| match text.strip_prefix(plus) {
            Some(digits) => digits.parse::<u8>().ok().map(i32::from),
            None => text.strip_prefix(minus)?.parse::<u8>().ok().map(|degrees| -i32::from(degrees)),
        };
        Some(Corner { lat: degrees(name.get(..3)?, 'N', 'S')?, lon: degrees(name.get(3..7)?, 'E', 'W')? })
    }
}

impl fmt::Display for Corner {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (north, east) = (if self.lat < 0 { 'S' } else { 'N' }, if self.lon < 0 { 'W' } else { 'E' });
        write!(formatter, "{north}{:02}{east}{:03}", self.lat.abs(), self.lon.abs())
    }
}

pub(in crate::formats) struct Tile {
    side: usize,
    heights: Vec<i16>,
}

impl Tile {
    /// The finest tiles, of 3601 by 3601, take 25 MB.
    pub const MAX_BYTES: u64 = 32 << 20;

    pub fn new(bytes: &[u8]) -> Result<Tile> {
        let side = (bytes.len() / 2).isqrt();
        if side < 2 || side * side * 2 != bytes.len() {
            let size = bytes.len();
            return Err(FileError::new(format!(
                "{size} bytes are no square of heights; the tile seems to be cut short"
            )));
        }
        let heights = bytes.chunks_exact(2).map(|pair| i16::from_be_bytes([pair[0], pair[1]])).collect();
        let mut tile = Tile { side, heights };
        // A cell whose row and column are both wholly void is filled by the second round.
        for _ in 0..2 {
            if tile.heights.contains(&VOID) {
                tile.fill_voids();
            }
        }
        Ok(tile)
    }

    /// Bridges each void along its row and its column, trusting the shorter bridge more.
    fn fill_voids(&mut self) {
        let (side, heights) = (self.side, &self.heights);
        let mut sums = vec![[0f32; 2]; heights.len()];
        for (first, stride) in (0..side).flat_map(|line| [(line * side, 1), (line, side)]) {
            let height = |at: usize| heights[first + at * stride];
            let mut at = 0;
            while let Some(begin) = (at..side).find(|&at| height(at) == VOID) {
                at = (begin..side).find(|&at| height(at) != VOID).unwrap_or(side);
                let (before, after) = (begin.checked_sub(1).map(height), (at < side).then(|| height(at)));
                let (Some(low), Some(high)) = (before.or(after), after.or(before)) else { break };
                let span = (at + 1 - begin) as f32;
                let weight = if before.is_some() && after.is_some() { 1.0 } else { 0.01 } / span;
                for void in begin..at {
                    let guess = f32::from(low) + (f32::from(high) - f32::from(low)) * (void + 1 - begin) as f32 / span;
                    let sum = &mut sums[first + void * stride];
                    *sum = [sum[0] + guess * weight, sum[1] + weight];
                }
            }
        }
        for (height, [sum, weight]) in self.heights.iter_mut().zip(sums).filter(|(_, [_, weight])| *weight > 0.0) {
            *height = (sum / weight).round() as i16;
        }
    }

    /// The height at some shares of a degree from the corner, between the four nearest samples.
    pub fn height(&self, north: f64, east: f64) -> Option<f64> {
        let cell = |share: f64| {
            let at = share.clamp(0.0, 1.0) * (self.side - 1) as f64;
            let index = (at as usize).min(self.side - 2);
            (index, at - index as f64)
        };
        let ((row, down), (column, right)) = (cell(1.0 - north), cell(east));
        let across = |row: usize| match self.heights[row * self.side + column..][..2] {
            [west, east] if west != VOID && east != VOID => {
                Some(f64::from(west) * (1.0 - right) + f64::from(east) * right)
            }
            _ => None,
        };
        Some(across(row)? * (1.0 - down) + across(row + 1)? * down)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_void_takes_the_slope_around_it() {
        let heights = [100, 200, 300, 100, VOID, 300, VOID, 200, 300];
        let tile = Tile::new(&heights.map(i16::to_be_bytes).concat()).unwrap();
        assert_eq!([tile.height(0.5, 0.5), tile.height(0.75, 0.25)], [Some(200.0), Some(150.0)]);
        assert!((100.0..=200.0).contains(&tile.height(0.0, 0.0).unwrap()));
    }

    #[test]
    fn names_give_the_south_west_corner() {
        assert_eq!(Corner::named("dem/s17w180.SRTMGL1.hgt.zip"), Some(Corner::under(-16.5, -179.5)));
        assert_eq!(Corner::under(-0.5, 1.5).to_string(), "S01E001");
        assert_eq!(Corner::named("höhen.hgt"), None);
    }
}
