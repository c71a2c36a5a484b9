//! Draws a run: the first plan, what replaced it, and the track driven.

use super::record::{Plan, Record};
use crate::formats::svg::{Line, Picture, Stroke};
use crate::gazebo::Scenario;
use crate::terrain::Point;

/// Poses nearer than this to the last one drawn, as a share of the whole track, would not show.
const FINEST_SHARE: f64 = 1.0 / 2000.0;
/// A new plan that the search bettered within this many seconds was hardly driven, and is left out.
const FLEETING: f64 = 3.0;

pub(super) fn draw<'a>(scenario: &'a Scenario, record: &Record) -> Picture<'a> {
    let mut picture = Picture::new(&scenario.graph, "A mission, as planned and as driven");
    picture.caption =
        "Waypoints are numbered in the order of service. A cross is a road that closed on the way.".into();
    let mut line = |label: &str, colour, stroke, plan: &Plan| {
        let points = plan.points.iter().copied().map(ground).collect();
        picture.lines.push(Line { label: label.into(), colour, stroke, points });
    };
    if let Some(plan) = &record.beyond_limits {
        line("better, but over a limit", "#9b7fc7", Stroke::Dashed, plan);
    }
    let lasted = |&index: &usize| {
        index == 0 || record.plans.get(index + 1).is_none_or(|next| next.time - record.plans[index].time > FLEETING)
    };
    for (count, index) in (0..record.plans.len()).filter(lasted).enumerate() {
        let label = ["first plan", "new plan"].get(count).unwrap_or(&"");
        line(label, if count == 0 { "#8fb8e8" } else { "#f2994a" }, Stroke::Route, &record.plans[index]);
    }
    let mut points: Vec<_> = record.poses.iter().map(|&[_, x, y, _]| ground([x, y])).collect();
    let finest = FINEST_SHARE * record.distance_driven();
    points.dedup_by(|next, last| (*next - *last).norm() < finest);
    picture.lines.push(Line { label: "track driven".into(), colour: "#111111", stroke: Stroke::Thin, points });

    picture.crosses = record.closures.iter().map(|closure| ground(closure.at)).collect();
    let outline = |corners: [_; 4]| corners.map(|corner: nalgebra::Point2<f64>| ground(corner.into())).to_vec();
    picture.polygons = scenario.barriers.iter().map(|barrier| outline(barrier.corners())).collect();
    picture.mark_task(&scenario.task, None, &[]);
    // The start's mark comes first, and then one for each waypoint.
    for (waypoint, mark) in (0..scenario.task.stops.len() as u32).zip(&mut picture.marks[1..]) {
        let turn = record.served.iter().position(|&served| served == waypoint);
        mark.symbol = turn.map_or("?".into(), |turn| (turn + 1).to_string());
    }
    picture
}

fn ground([x, y]: [f64; 2]) -> Point {
    Point::new(x, y, 0.0)
}
