//! A graph over open ground: a grid in which each cell is joined to its eight neighbours where the slope allows.

use super::Elevation;
use crate::formats::draft::{Draft, Job, millimetres};
use crate::formats::{Area, FileError, Result};
use crate::terrain::{Edge, Vertex};

const MAX_CELLS: f64 = 2e6;
/// The risk of a kilometre on the steepest slope that the vehicle can take. It grows with the square of the slope.
const RISK_PER_KM: f64 = 10.0;
/// The share of its speed that the vehicle loses on that slope.
const SLOWING: f64 = 0.6;

struct Grid {
    columns: usize,
    cell_size: f64,
    /// By row from the south, then by column from the west.
    heights: Vec<Option<f64>>,
}

impl Grid {
    /// The cell some columns east and rows north of another, and its height.
    fn beside(&self, cell: usize, east: isize, north: isize) -> Option<(usize, f64)> {
        let column = (cell % self.columns).checked_add_signed(east).filter(|&column| column < self.columns)?;
        let other = (cell / self.columns).checked_add_signed(north)? * self.columns + column;
        Some((other, (*self.heights.get(other)?)?))
    }

    /// Rise over run in the steepest direction, which is also what would tip a vehicle that drives across it.
    fn steepness(&self, cell: usize) -> Option<f64> {
        let here = self.heights[cell]?;
        let along = |east: isize, north: isize| {
            let [behind, ahead] = [-1, 1].map(|sign| self.beside(cell, sign * east, sign * north).map(|(_, z)| z));
            let run = self.cell_size * if behind.is_some() && ahead.is_some() { 2.0 } else { 1.0 };
            (ahead.unwrap_or(here) - behind.unwrap_or(here)) / run
        };
        Some(along(1, 0).hypot(along(0, 1)))
    }
}

pub(in crate::formats) fn open_ground(area: Area, elevation: &mut Elevation, job: &Job) -> Result<Draft> {
    let (options, datum) = (job.options, area.middle());
    let (projection, size) = (datum.projection(), options.cell_size);
    let half = [projection.to_local(datum.lat, area.east).0, projection.to_local(area.north, datum.lon).1];
    let half = half.map(|metres| (metres.abs() / size).ceil());
    let cells = (2.0 * half[0] + 1.0) * (2.0 * half[1] + 1.0);
    if cells > MAX_CELLS {
        let advice = "give a smaller --bbox or a larger --cell-size";
        return Err(FileError::new(format!("the area has {cells} cells, and the most is {MAX_CELLS}; {advice}")));
    }
    let columns = 2 * half[0] as usize + 1;
    let point = |cell: usize| {
        millimetres((((cell % columns) as f64 - half[0]) * size, ((cell / columns) as f64 - half[1]) * size))
    };
    let heights = (0..cells as usize).map(|cell| {
        (job.progress)(cell as f64 / cells);
        let (lat, lon) = projection.to_lat_lon(point(cell).0, point(cell).1);
        // The outermost cells may lie just beyond the area, and so beyond its tiles.
        elevation.height(lat.clamp(area.south, area.north), lon.clamp(area.west, area.east))
    });
    let grid = Grid { columns, cell_size: size, heights: heights.collect::<Result<_>>()? };
    if grid.heights.iter().all(Option::is_none) {
        let lack = elevation.lack();
        return Err(FileError::new(format!(
            "no tile covers the area; check that it is WEST,SOUTH,EAST,NORTH, or {lack}"
        )));
    }

    let most = options.max_slope.to_radians().tan();
    let slopes: Vec<_> =
        (0..grid.heights.len()).map(|cell| grid.steepness(cell).filter(|&slope| slope <= most)).collect();
    if slopes.iter().all(Option::is_none) {
        return Err(FileError::new(format!("the whole area is steeper than max_slope, {} degrees", options.max_slope)));
    }
    let mut draft = Draft::default();
    draft.builder.datum(datum);
    for (cell, (height, slope)) in grid.heights.iter().zip(&slopes).enumerate() {
        let (Some(z), Some(slope)) = (height, slope) else { continue };
        draft.vertex(Vertex::new(cell as u64, point(cell).0, point(cell).1).height(*z), None);
        for (east, north) in [(1, 0), (-1, 1), (0, 1), (1, 1)] {
            let Some((other, other_z)) = grid.beside(cell, east, north) else { continue };
            let run = size * (east as f64).hypot(north as f64);
            let grade = (other_z - z).abs() / run;
            let Some(other_slope) = slopes[other].filter(|_| grade <= most) else { continue };
            let strain = grade.max((slope + other_slope) / 2.0) / most;
            let speed = (options.vehicle.speed * (1.0 - SLOWING * strain) * 1e3).ceil() / 1e3;
            let edge = Edge::new(cell as u64, other as u64).speed_limit(speed);
            draft.edge(edge.cost("risk", RISK_PER_KM * strain * strain * run / 1000.0), None);
        }
    }
    if grid.heights.contains(&None) {
        draft.warnings.push(format!("a part of the area has no heights and is left out; {}", elevation.lack()));
    }
    Ok(draft)
}
