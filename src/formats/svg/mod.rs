//! Draws a graph with routes and places on it, as SVG.

mod layers;
mod view;

use std::fmt;
use std::path::Path;

use layers::pen;
use view::View;

use super::xml::escaped;
use super::{Result, write_atomically};
use crate::mission::{Route, Task};
use crate::terrain::{Graph, Point, Position};

const INK: &str = "#1f2933";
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
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let view = self.view();
        let mut map = String::new();
        let states = self.layers(&view, &mut map)?;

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
