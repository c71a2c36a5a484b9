//! Draws a graph with routes and places on it, as SVG.

mod view;

use std::fmt::{self, Write};
use std::path::Path;

use view::{MARGIN, Pixel, View};

use super::xml::escaped;
use super::{Result, write_atomically};
use crate::mission::{Route, Task};
use crate::terrain::{EdgeIx, Graph, Point, Position};

const INK: &str = "#1f2933";
const ROAD: &str = "#b8c0c8";
const DOUBTFUL: &str = "#e0a526";
const CLOSED: &str = "#d1322b";
/// Pixels between the arrows on a route.
const ARROW_SPACING: f64 = 110.0;
/// A graph with more vertices is drawn without dots and names.
const MAX_DOTS: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stroke {
    /// Broad, with arrows along it.
    Route,
    Dashed,
    Thin,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// For the legend; an empty one is left out of it.
    pub label: String,
    pub colour: &'static str,
    pub stroke: Stroke,
    pub points: Vec<Point>,
}

/// A disc with a number or a letter in it, and a label beside it.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub at: Point,
    pub symbol: String,
    pub label: String,
    pub colour: &'static str,
}

/// Its [`Display`](fmt::Display) is the SVG. On a large map it shows only the surroundings of what is drawn.
pub(crate) struct Picture<'a> {
    pub graph: &'a Graph,
    pub title: String,
    pub caption: String,
    /// From the bottom up.
    pub lines: Vec<Line>,
    pub marks: Vec<Mark>,
    /// Closures.
    pub crosses: Vec<Point>,
    /// The outlines of obstacles.
    pub polygons: Vec<Vec<Point>>,
}

impl<'a> Picture<'a> {
    pub fn new(graph: &'a Graph, title: &str) -> Self {
        let (title, caption) = (title.into(), String::new());
        Picture { graph, title, caption, lines: vec![], marks: vec![], crosses: vec![], polygons: vec![] }
    }

    /// Marks the start, the goal, and the stops: numbered from 1 in the order of service or, with no route, from 0 in
    /// the task's order, as explanations name them. A stop without a label gets the name of its vertex.
    pub fn mark_task(&mut self, task: &Task, route: Option<&Route>, labels: &[String]) {
        let graph = self.graph;
        let mut mark = |position: Position, symbol: String, label: Option<&String>, colour| {
            let name =
                if let Position::Vertex(vertex) = position { graph.vertex(vertex).name.as_deref() } else { None };
            let label = label.map(String::as_str).filter(|label| !label.is_empty()).or(name).unwrap_or_default();
            self.marks.push(Mark { at: graph.locate(position), symbol, label: label.into(), colour });
        };
        mark(task.start, "S".into(), None, "#1b7f4b");
        let numbered: Vec<_> = match route {
            Some(route) => (1..).zip(route.visits().map(|visit| visit.waypoint)).collect(),
            None => (0..task.stops.len()).enumerate().collect(),
        };
        for (number, stop) in numbered {
            mark(task.stops[stop].at, format!("{number}"), labels.get(stop), INK);
        }
        if let Some(goal) = task.goal.filter(|&goal| goal != task.start) {
            mark(goal, "G".into(), None, "#7a3db8");
        }
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        write_atomically(path, |out| write!(out, "{self}"))
    }

    fn view(&self) -> View {
        let roads = self.graph.edges().flat_map(|edge| self.graph.shape(edge)).map(|&(x, y, _)| Point::new(x, y, 0.0));
        let whole = self.graph.vertices().map(|vertex| self.graph.point(vertex)).chain(roads);
        let drawn = self.lines.iter().flat_map(|line| &line.points).chain(self.marks.iter().map(|mark| &mark.at));
        let drawn = drawn.chain(&self.crosses).chain(self.polygons.iter().flatten()).copied();
        View::new(whole, drawn, self.graph.vertex_count() > MAX_DOTS)
    }

    /// Draws the roads, and returns the legend's entries for the unusual ones.
    fn roads(&self, view: &View, out: &mut impl Write) -> std::result::Result<Vec<Line>, fmt::Error> {
        let graph = self.graph;
        let state = |edge: EdgeIx| if graph.is_blocked(edge) { 2 } else { usize::from(graph.confidence(edge) < 1.0) };
        let mut paths = [const { String::new() }; 3];
        graph.edges().for_each(|edge| paths[state(edge)].push_str(&view.path(&graph.polyline(edge.forward()))));
        let width = if graph.vertex_count() > MAX_DOTS { 1.0 } else { 2.0 };
        writeln!(out, r#"<path d="{}" stroke="{ROAD}" stroke-width="{width}"/>"#, paths[0])?;
        let mut legend = Vec::new();
        for (path, (label, colour)) in paths[1..].iter().zip([("doubtful", DOUBTFUL), ("closed", CLOSED)]) {
            if !path.is_empty() {
                writeln!(out, r#"<path d="{path}" {}/>"#, pen(colour, Stroke::Dashed))?;
                legend.push(Line { label: label.into(), colour, stroke: Stroke::Dashed, points: Vec::new() });
            }
        }
        for vertex in graph.vertices().filter(|_| graph.vertex_count() <= MAX_DOTS) {
            let (at, point) = (view.pixel(&graph.point(vertex)), graph.point(vertex));
            writeln!(out, r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{ROAD}"/>"#, at.x, at.y)?;
            if let Some(name) = graph.vertex(vertex).name.as_ref().filter(|_| self.marks.iter().all(|m| m.at != point))
            {
                label(out, view, at, 6.0, name, r##"font-size="11" fill="#66717c""##)?;
            }
        }
        Ok(legend)
    }

    fn places(&self, view: &View, out: &mut impl Write) -> fmt::Result {
        for cross in self.crosses.iter().map(|cross| view.pixel(cross)) {
            let (x, y) = (cross.x - 8.0, cross.y - 8.0);
            writeln!(out, r#"<path d="M{x:.1} {y:.1}l16 16m0 -16l-16 16" stroke="{CLOSED}" stroke-width="4"/>"#)?;
        }
        let mut taken: Vec<Pixel> = Vec::new();
        for Mark { at, symbol, label: name, colour } in &self.marks {
            // A mark that would hide another steps down until it is free.
            let is_free = |at: &Pixel| taken.iter().all(|other| (other - at).norm() > 12.0);
            let mut tries = (0..4).map(|step| view.pixel(at) + nalgebra::Vector2::new(0.0, f64::from(step) * 20.0));
            let at = tries.find(is_free).unwrap_or(view.pixel(at));
            let (x, y) = (at.x, at.y);
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="11" fill="{colour}" stroke="white" stroke-width="2"/>"#
            )?;
            let style = r#"text-anchor="middle" font-size="12" font-weight="bold" fill="white""#;
            writeln!(out, r#"<text x="{x:.1}" y="{:.1}" {style}>{}</text>"#, y + 4.0, escaped(symbol))?;
            label(out, view, at, 13.0, name, &format!(r#"font-weight="bold" fill="{INK}""#))?;
            taken.push(at);
        }
        Ok(())
    }
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let view = self.view();
        let mut map = String::new();
        let states = self.roads(&view, &mut map)?;
        for polygon in &self.polygons {
            let path = view.path(polygon);
            writeln!(map, r#"<path d="{path}z" fill="{CLOSED}" fill-opacity="0.5" stroke="{CLOSED}"/>"#)?;
        }
        for line in &self.lines {
            writeln!(map, r#"<path d="{}" {}/>"#, view.path(&line.points), pen(line.colour, line.stroke))?;
            if line.stroke == Stroke::Route {
                arrows(&mut map, &view, line)?;
            }
        }
        self.places(&view, &mut map)?;

        let legend: Vec<_> = self.lines.iter().chain(&states).filter(|line| !line.label.is_empty()).collect();
        let (width, top) = (view.width, if self.caption.is_empty() { 44.0 } else { 64.0 });
        let bottom = top + view.height;
        let height = bottom + 24.0 + 20.0 * legend.len().max(1) as f64;
        let size = format!(r#"width="{width}" height="{height}""#);
        let style = r#"font-family="sans-serif" font-size="13" stroke-linecap="round" stroke-linejoin="round""#;
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}" {style}>"#)?;
        writeln!(out, r#"<title>{}</title><rect {size} fill="white"/>"#, escaped(&self.title))?;
        writeln!(out, r#"<text x="16" y="28" font-size="18" fill="{INK}">{}</text>"#, escaped(&self.title))?;
        writeln!(out, r#"<text x="16" y="50" fill="{INK}">{}</text>"#, escaped(&self.caption))?;
        let size = format!(r#"width="{width}" height="{}""#, view.height);
        writeln!(out, r##"<svg y="{top}" {size} fill="none"><rect {size} fill="#f7f8f5"/>{map}</svg>"##)?;
        for (row, line) in (1..).zip(legend) {
            let y = bottom + 20.0 * f64::from(row);
            writeln!(out, r#"<path d="M18 {y}h32" {}/>"#, pen(line.colour, line.stroke))?;
            writeln!(out, r#"<text x="60" y="{}" fill="{INK}">{}</text>"#, y + 4.0, escaped(&line.label))?;
        }
        let ((pixels, length), right, y) = (view.scale_bar(), width - 18.0, bottom + 18.0);
        writeln!(out, r#"<path d="M{right} {y}v6h-{pixels:.1}v-6" fill="none" stroke="{INK}" stroke-width="2"/>"#)?;
        let (x, y) = (right - pixels - 8.0, y + 7.0);
        writeln!(out, r#"<text x="{x:.1}" y="{y}" text-anchor="end" fill="{INK}">{length}</text></svg>"#)
    }
}

fn pen(colour: &str, stroke: Stroke) -> String {
    let style = match stroke {
        Stroke::Route => r#"stroke-width="4""#,
        Stroke::Dashed => r#"stroke-width="2.5" stroke-dasharray="6 6""#,
        Stroke::Thin => r#"stroke-width="1.5""#,
    };
    format!(r#"stroke="{colour}" {style}"#)
}

/// Text beside a point, on the side where it has room, with a pale rim that keeps it legible over lines.
fn label(out: &mut impl Write, view: &View, at: Pixel, gap: f64, text: &str, style: &str) -> fmt::Result {
    if text.is_empty() {
        return Ok(());
    }
    let text: String = text.chars().take(40).collect();
    let fits = at.x + gap + 8.0 * (text.chars().count() as f64) < view.width - MARGIN / 4.0;
    let (x, anchor) = if fits { (at.x + gap, "start") } else { (at.x - gap, "end") };
    let rim = r#"stroke="white" stroke-width="3" paint-order="stroke""#;
    let (y, text) = (at.y - gap / 2.0, escaped(&text));
    writeln!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" {style} {rim}>{text}</text>"#)
}

fn arrows(out: &mut impl Write, view: &View, line: &Line) -> fmt::Result {
    let mut ahead = ARROW_SPACING / 2.0;
    for pair in line.points.windows(2) {
        let (from, span) = (view.pixel(&pair[0]), view.pixel(&pair[1]) - view.pixel(&pair[0]));
        while ahead < span.norm() {
            let (at, degrees) = (from + span.normalize() * ahead, span.y.atan2(span.x).to_degrees());
            let place = format!("translate({:.1} {:.1}) rotate({degrees:.0})", at.x, at.y);
            writeln!(out, r#"<path d="M8 0l-13 6.5v-13z" fill="{}" transform="{place}"/>"#, line.colour)?;
            ahead += ARROW_SPACING;
        }
        ahead -= span.norm();
    }
    Ok(())
}
