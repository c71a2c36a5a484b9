//! Lays a graph on the ground. Bridges and tunnels run evenly between the points where they meet it.

use super::Elevation;
use crate::formats::draft::{Aloft, Draft, millimetres};
use crate::formats::{FileError, Result, counted};
use crate::terrain::{Edge, EdgeIx, Graph, MetricId, Point, Projection, Vertex, VertexIx};

/// A straight piece gets more points until they are at most this many metres apart, about one to a sample of SRTM.
const SPACING: f64 = 100.0;
const MAX_PIECES: f64 = 1000.0;
/// Rounds of averaging for junctions within bridges and tunnels; they end sooner once nothing moves a millimetre.
const MAX_ROUNDS: usize = 2000;

pub(in crate::formats) fn drape(graph: &Graph, aloft: &Aloft, elevation: &mut Elevation) -> Result<Draft> {
    let no_datum = || FileError::new("the map has no datum, so --dem cannot tell where on Earth it lies");
    let datum = graph.datum().ok_or_else(no_datum)?;
    let mut ground = Ground { elevation, projection: datum.projection() };
    let is_aloft = |edge: EdgeIx| aloft.edges.get(edge.index()) == Some(&true);
    let mut heights = graph.vertices().map(|at| ground.height(&graph.point(at))).collect::<Result<Vec<_>>>()?;
    let bare = heights.iter().filter(|height| height.is_none()).count();
    if bare == heights.len() {
        return Err(FileError::new(format!("no tile covers the map; {}", ground.elevation.lack())));
    }
    let floats = |vertex: &VertexIx| {
        let ways = graph.ways_from(*vertex);
        let goes_on = ways.iter().any(|&way| graph.head(way) != graph.head(ways[0]));
        ways.iter().all(|way| is_aloft(way.edge())) && (goes_on || aloft.cut_ends.contains(&graph.vertex(*vertex).id))
    };
    level(graph, &graph.vertices().filter(floats).collect::<Vec<_>>(), &mut heights);

    let mut draft = Draft::default();
    draft.builder.frame(graph.frame()).datum(datum);
    for (vertex, z) in graph.vertices().map(|at| graph.vertex(at)).zip(heights) {
        draft.vertex(Vertex { z: z.or(vertex.z), ..vertex.clone() }, None);
    }
    let mut fixed = 0;
    for edge in graph.edges() {
        let described = graph.describe(edge);
        fixed += usize::from(described.costs.iter().any(|(name, _)| name == "energy"));
        let shape = match is_aloft(edge) {
            true => described.shape.iter().map(|&(x, y, _)| (x, y, None)).collect(),
            false => ground.shape(&graph.polyline(edge.forward()))?,
        };
        draft.edge(Edge { shape, ..described }, None);
    }
    if bare > 0 {
        let (count, lack) = (counted(bare, "vertex"), ground.elevation.lack());
        draft.warnings.push(format!("found no height for {count}, so climbs there cost nothing; {lack}"));
    }
    if fixed > 0 {
        draft
            .warnings
            .push(format!("the map gives the energy of {}, which heights do not change", counted(fixed, "edge")));
    }
    Ok(draft)
}

/// Gives each floating vertex the mean of its neighbours' heights, the nearer counting for more.
fn level(graph: &Graph, floating: &[VertexIx], heights: &mut [Option<f64>]) {
    for _ in 0..MAX_ROUNDS {
        let mut moved = 0f64;
        for &vertex in floating {
            let neighbours = graph.ways_from(vertex).iter().filter_map(|&way| {
                let length = MetricId::LENGTH.value(graph.cost(way, MetricId::LENGTH));
                Some((heights[graph.head(way).index()]?, 1.0 / length.max(1.0)))
            });
            let (sum, weights) =
                neighbours.fold((0.0, 0.0), |(sum, all), (z, weight)| (sum + z * weight, all + weight));
            if weights > 0.0 {
                let before = heights[vertex.index()].replace(sum / weights);
                moved = moved.max(before.map_or(f64::MAX, |before| (before - sum / weights).abs()));
            }
        }
        if moved < 0.001 {
            return;
        }
    }
}

struct Ground<'a> {
    elevation: &'a mut Elevation,
    projection: Projection,
}

impl Ground<'_> {
    fn height(&mut self, point: &Point) -> Result<Option<f64>> {
        let (lat, lon) = self.projection.to_lat_lon(point.x, point.y);
        self.elevation.height(lat, lon)
    }

    /// The points between a line's ends, with heights.
    fn shape(&mut self, line: &[Point]) -> Result<Vec<(f64, f64, Option<f64>)>> {
        let mut shape = Vec::with_capacity(line.len());
        for pair in line.windows(2) {
            let pieces = ((pair[1] - pair[0]).xy().norm() / SPACING).ceil().clamp(1.0, MAX_PIECES);
            for point in (1..pieces as u32).map(|piece| pair[0].lerp(&pair[1], f64::from(piece) / pieces)) {
                let (x, y) = millimetres((point.x, point.y));
                shape.extend(self.height(&point)?.map(|z| (x, y, Some(z))));
            }
            shape.push((pair[1].x, pair[1].y, self.height(&pair[1])?));
        }
        shape.pop();
        Ok(shape)
    }
}
