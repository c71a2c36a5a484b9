//! Draws what lies within a picture's frame.

use std::fmt::{self, Write};

use super::view::{MARGIN, Pixel, View};
use super::{INK, Line, MAX_DOTS, Mark, Picture, Stroke};
use crate::formats::xml::escaped;
use crate::terrain::EdgeIx;

const ROAD: &str = "#b8c0c8";
const DOUBTFUL: &str = "#e0a526";
const CLOSED: &str = "#d1322b";
/// Pixels between the arrows on a route.
const ARROW_SPACING: f64 = 110.0;

impl Picture<'_> {
    /// Draws from the bottom up, and returns the legend's entries for doubtful and closed roads.
    pub(super) fn layers(&self, view: &View, out: &mut impl Write) -> Result<Vec<Line>, fmt::Error> {
        let graph = self.graph;
        let state = |edge: EdgeIx| if graph.is_blocked(edge) { 2 } else { usize::from(graph.confidence(edge) < 1.0) };
        let mut paths = [const { Vec::new() }; 3];
        graph.edges().for_each(|edge| paths[state(edge)].push(view.path(&graph.polyline(edge.forward()))));
        paths.iter_mut().for_each(|paths| paths.retain(|path| !path.is_empty()));
        let width = if graph.vertex_count() > MAX_DOTS { 1.0 } else { 2.0 };
        roads(out, &paths[0], &format!(r#"stroke="{ROAD}" stroke-width="{width}""#))?;
        for polygon in &self.polygons {
            let path = view.path(polygon);
            if !path.is_empty() {
                writeln!(out, r#"<path d="{path}z" fill="{CLOSED}" fill-opacity="0.5" stroke="{CLOSED}"/>"#)?;
            }
        }
        for line in &self.lines {
            writeln!(out, r#"<path d="{}" {}/>"#, view.path(&line.points), pen(line.colour, line.stroke))?;
            if line.stroke == Stroke::Route {
                arrows(out, view, line)?;
            }
        }
        let mut legend = Vec::new();
        for (paths, (label, colour)) in paths[1..].iter().zip([("doubtful", DOUBTFUL), ("closed", CLOSED)]) {
            roads(out, paths, &pen(colour, Stroke::Dashed))?;
            let entry = Line { label: label.into(), colour, stroke: Stroke::Dashed, points: Vec::new() };
            legend.extend((!paths.is_empty()).then_some(entry));
        }
        self.vertices(view, out)?;
        self.places(view, out).map(|()| legend)
    }

    fn vertices(&self, view: &View, out: &mut impl Write) -> fmt::Result {
        let graph = self.graph;
        for vertex in graph.vertices().filter(|_| graph.vertex_count() <= MAX_DOTS) {
            let (at, point) = (view.pixel(&graph.point(vertex)), graph.point(vertex));
            writeln!(out, r#"<circle cx="{:.1}" cy="{:.1}" r="3" fill="{ROAD}"/>"#, at.x, at.y)?;
            if let Some(name) = graph.vertex(vertex).name.as_ref().filter(|_| self.marks.iter().all(|m| m.at != point))
            {
                label(out, view, at, 8.0, name, r##"font-size="11" fill="#55606b""##)?;
            }
        }
        Ok(())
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

/// XML parsers refuse an attribute of many megabytes, so a large map takes several elements.
fn roads(out: &mut impl Write, paths: &[String], pen: &str) -> fmt::Result {
    paths.chunks(2000).try_for_each(|some| writeln!(out, r#"<path d="{}" {pen}/>"#, some.concat()))
}

pub(super) fn pen(colour: &str, stroke: Stroke) -> String {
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
