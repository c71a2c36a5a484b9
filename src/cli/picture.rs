//! An answer as a picture.

use super::report::Report;
use crate::formats::Answer;
use crate::formats::svg::{Line, Picture, Stroke};
use crate::mission::{Route, Status};

const ROUTE_COLOUR: &str = "#1565c0";
const ALTERNATIVE_COLOURS: [&str; 4] = ["#00897b", "#ad4bb8", "#8d6e3f", "#5c6b1f"];
const FALL_BACK_COLOUR: &str = "#e8710a";

impl Report<'_> {
    pub fn picture(&self) -> Picture<'_> {
        let (Answer { plan, alternatives, fall_backs, .. }, graph) = (self.answer, self.graph);
        let mut picture = Picture::new(graph, &format!("No route: {}", plan.status));
        picture.caption = plan.reason.clone().unwrap_or_default();
        let line = |label, colour, stroke, route: &Route| Line { label, colour, stroke, points: route.polyline(graph) };
        for (index, route) in fall_backs.iter().flatten().filter_map(|fall_back| fall_back.route.as_ref()).enumerate() {
            let label = if index == 0 { "fall-backs" } else { "" };
            picture.lines.push(line(label.into(), FALL_BACK_COLOUR, Stroke::Thin, route));
        }
        for ((number, route), colour) in
            (1..).zip(alternatives.iter().flatten()).zip(ALTERNATIVE_COLOURS.iter().cycle())
        {
            picture.lines.push(line(
                format!("alternative {number}: {}", self.in_brief(route)),
                colour,
                Stroke::Dashed,
                route,
            ));
        }
        if let Some(route) = &plan.route {
            let metric = graph.metrics().name(self.task.objective);
            picture.title = match plan.status {
                Status::Optimal => format!("The route of least {metric}, proven"),
                _ => format!("The best route found for {metric}, not proven"),
            };
            picture.caption = self.in_brief(route);
            picture.lines.push(line("route".into(), ROUTE_COLOUR, Stroke::Route, route));
        }
        picture.mark_task(self.task, plan.route.as_ref(), &self.request.labels);
        if !self.request.start_label.is_empty() {
            picture.marks[0].label.clone_from(&self.request.start_label);
        }
        picture
    }
}
