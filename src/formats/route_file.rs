//! Saves a route for other programs, as GeoJSON or GPX.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Map, Value, json};

use super::draft::millimetres;
use super::graph_file::write_json_lines;
use super::output::extension;
use super::xml::escaped;
use super::{FileError, Result, write_atomically};
use crate::mission::{Route, Task};
use crate::terrain::{Graph, Point, Projection};

/// Where and how to save a route on one graph.
pub(crate) struct RouteFile<'a> {
    path: &'a Path,
    graph: &'a Graph,
    is_gpx: bool,
    projection: Option<Projection>,
    has_heights: bool,
}

impl<'a> RouteFile<'a> {
    /// Fails at once if the route could not be saved under this name.
    pub fn new(path: &'a Path, graph: &'a Graph) -> Result<Self> {
        let projection = graph.datum().map(|datum| datum.projection());
        let is_gpx = match extension(path).as_str() {
            "gpx" if projection.is_none() => Err("GPX needs latitudes and longitudes, and the graph has no datum"),
            "gpx" => Ok(true),
            "geojson" | "json" => Ok(false),
            _ => Err("end the name with .geojson or .gpx to choose a format"),
        };
        let is_gpx = is_gpx.map_err(|fault| FileError::new(fault).in_file(path))?;
        let has_heights = graph.vertices().any(|vertex| graph.vertex(vertex).z.is_some());
        Ok(RouteFile { path, graph, is_gpx, projection, has_heights })
    }

    /// `names` are those of the task's stops.
    pub fn write(&self, task: &Task, route: &Route, names: &[String]) -> Result<()> {
        let write = if self.is_gpx { Self::gpx } else { Self::geojson };
        write_atomically(self.path, |out| write(self, task, route, names, out))
    }

    /// Longitude and latitude, or x and y on a graph without a datum; and the height if the graph has any.
    fn position(&self, point: &Point) -> Vec<f64> {
        let degrees = self.projection.as_ref().map(|projection| projection.to_lat_lon(point.x, point.y));
        let round = |degrees: f64| (degrees * 1e8).round() / 1e8;
        let (first, second) = degrees.map_or(millimetres((point.x, point.y)), |(lat, lon)| (round(lon), round(lat)));
        [first, second].into_iter().chain(self.has_heights.then_some((point.z * 100.0).round() / 100.0)).collect()
    }

    fn geojson(&self, task: &Task, route: &Route, names: &[String], out: &mut dyn Write) -> io::Result<()> {
        let feature = |kind: &str, coordinates: Value, properties: Value| json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}});
        let mut line: Vec<_> = route.polyline(self.graph).iter().map(|point| self.position(point)).collect();
        // A LineString has at least two positions, even if the vehicle need not move.
        line.resize(line.len().max(2), line[0].clone());
        let mut totals: Map<_, _> = route.totals().map(|(name, total)| (name.into(), json!(total))).collect();
        totals.insert("confidence".into(), json!(route.confidence()));
        let visits = (1..).zip(route.visits()).map(|(order, visit)| {
            let properties = json!({
                "order": order, "waypoint": visit.waypoint, "name": names[visit.waypoint],
                "arrival": visit.arrival, "departure": visit.departure,
            });
            feature("Point", json!(self.position(&self.graph.locate(task.stops[visit.waypoint].at))), properties)
        });
        write!(out, r#"{{"type":"FeatureCollection","features":"#)?;
        write_json_lines(std::iter::once(feature("LineString", json!(line), totals.into())).chain(visits), out)?;
        writeln!(out, "}}")
    }

    fn gpx(&self, task: &Task, route: &Route, names: &[String], out: &mut dyn Write) -> io::Result<()> {
        let element = |tag: &str, point: &Point, more: &str| {
            let position = self.position(point);
            let height = position.get(2).map(|height| format!("<ele>{height}</ele>")).unwrap_or_default();
            format!(r#"<{tag} lat="{}" lon="{}">{height}{more}</{tag}>"#, position[1], position[0])
        };
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<gpx version="1.1" creator="antroute" xmlns="http://www.topografix.com/GPX/1/1">"#)?;
        for (order, visit) in (1..).zip(route.visits()) {
            let name = escaped(&names[visit.waypoint]);
            let about = format!("<name>{name}</name><desc>stop {order}, reached after {} s</desc>", visit.arrival);
            writeln!(out, "{}", element("wpt", &self.graph.locate(task.stops[visit.waypoint].at), &about))?;
        }
        writeln!(out, "<trk><name>route</name><trkseg>")?;
        route.polyline(self.graph).iter().try_for_each(|point| writeln!(out, "{}", element("trkpt", point, "")))?;
        writeln!(out, "</trkseg></trk></gpx>")
    }
}
