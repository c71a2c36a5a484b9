//! Goals and edits of the mission.

use r2r::antroute::action::PlanMission::Goal;
use r2r::antroute::msg;
use r2r::antroute::srv::EditMission;

use super::{Reader, optional, time};
use crate::mission::{Mission, Place, Task, Waypoint};
use crate::ros::node::write::code;
use crate::solver::Settings;
use crate::terrain::Point;
use crate::tracking::{Edit, Mode, Request, Window};

const MAX_ORDER_RULES: usize = 10_000;
const MAX_LIMITS: usize = 256;
const MAX_NAME: usize = 1000;

const AUTO: u8 = msg::Place::AUTO as u8;
const ID: u8 = msg::Place::ID as u8;
const NAME: u8 = msg::Place::NAME as u8;
const POINT: u8 = msg::Place::POINT as u8;
const LATLON: u8 = msg::Place::LATLON as u8;
const ZERO_HINT: &str = "vertex 0 needs kind ID, and the point (0, 0) kind POINT";

/// Why a goal never reached the tracker.
pub(in crate::ros::node) struct Refusal {
    pub code: u16,
    pub message: String,
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Refusal { code: code::INVALID_GOAL, message }
    }
}

fn at_most(most: usize, count: usize, what: &str) -> Result<(), String> {
    if count > most { Err(format!("{count} {what} are too many; the most is {most}")) } else { Ok(()) }
}

fn name(name: &str) -> Result<String, String> {
    at_most(MAX_NAME, name.len(), "bytes in a name").map(|()| name.into())
}

impl Reader<'_> {
    /// What the goal leaves open is taken from `defaults`.
    pub fn request(&self, goal: &Goal, defaults: &Settings) -> Result<Request, Refusal> {
        let modes = [
            (Goal::ACTIVATE as u8, Mode::Activate),
            (Goal::TRACK as u8, Mode::Track),
            (Goal::PREVIEW as u8, Mode::Preview),
        ];
        let Some(&(_, mode)) = modes.iter().find(|(number, _)| *number == goal.mode) else {
            return Err(format!("there is no mode {}; use ACTIVATE (0), TRACK (1) or PREVIEW (2)", goal.mode).into());
        };
        if let Some(extra) = goal.extras.first() {
            return Err(format!("this planner does not know the key {:?} in extras", name(&extra.key)?).into());
        }
        at_most(MAX_LIMITS, goal.limits.len(), "limits")?;
        let mut mission = Mission::new(self.place(&goal.start, "the start")?, self.place(&goal.goal, "the goal")?);
        let windows;
        (mission.waypoints, windows) = self.waypoints(&goal.waypoints)?.into_iter().unzip();
        if mission.goal.is_none() && mission.waypoints.is_empty() {
            return Err(format!("the mission has neither a goal nor a waypoint ({ZERO_HINT})").into());
        }
        if mission.goal.is_some() && goal.round_trip {
            return Err("a round trip ends where it began; give either a goal or round_trip".to_owned().into());
        }
        if !goal.minimize.is_empty() {
            mission.minimize = name(&goal.minimize)?;
        }
        for limit in &goal.limits {
            mission.limits.push((name(&limit.name)?, limit.value));
        }
        mission.min_confidence = optional(goal.min_confidence, false);
        mission.simple_path = goal.simple_path;
        Ok(Request {
            mode,
            round_trip: goal.round_trip,
            windows,
            alternatives: goal.alternatives as usize,
            fall_backs: goal.fallbacks,
            route_id: Some(goal.route_id).filter(|&id| id != 0),
            ..Request::new(mission, settings(goal, defaults)?)
        })
    }

    pub fn edit(&self, request: &EditMission::Request) -> Result<Edit, Refusal> {
        Ok(Edit {
            add: self.waypoints(&request.add)?,
            remove: request.remove.iter().map(|&index| index as usize).collect(),
        })
    }

    fn waypoints(&self, waypoints: &[msg::Waypoint]) -> Result<Vec<(Waypoint, Window)>, Refusal> {
        at_most(Task::MAX_STOPS, waypoints.len(), "waypoints")?;
        at_most(MAX_ORDER_RULES, waypoints.iter().map(|waypoint| waypoint.after.len()).sum(), "order rules")?;
        let read = |(index, waypoint): (usize, &msg::Waypoint)| {
            let given = |place, what: String| {
                self.place(place, &what)?.ok_or_else(|| Refusal::from(format!("{what} names no place ({ZERO_HINT})")))
            };
            let after = waypoint.after.iter().map(|place| given(place, format!("an order rule of waypoints[{index}]")));
            let stop = Waypoint {
                at: given(&waypoint.place, format!("waypoints[{index}]"))?,
                earliest: waypoint.earliest,
                latest: optional(waypoint.latest, waypoint.has_latest),
                dwell: waypoint.dwell,
                after: after.collect::<Result<_, _>>()?,
            };
            Ok((stop, Window { earliest: time(&waypoint.earliest_time), latest: time(&waypoint.latest_time) }))
        };
        waypoints.iter().enumerate().map(read).collect()
    }

    /// None if it is not given.
    fn place(&self, place: &msg::Place, what: &str) -> Result<Option<Place>, Refusal> {
        let filled = [
            (ID, place.id != 0),
            (NAME, !place.name.is_empty()),
            (POINT, place.x != 0.0 || place.y != 0.0 || !place.frame_id.is_empty()),
            (LATLON, place.latitude != 0.0 || place.longitude != 0.0),
        ];
        let filled: Vec<u8> = filled.into_iter().filter_map(|(kind, is_filled)| is_filled.then_some(kind)).collect();
        let kind = match (place.kind, &filled[..]) {
            (AUTO, []) => return Ok(None),
            (AUTO, &[kind]) => kind,
            (AUTO, _) => {
                return Err(format!("{what} is given in several ways; set its kind to say which counts").into());
            }
            (kind @ ID..=LATLON, [_, ..]) if !filled.contains(&kind) => {
                return Err(format!("{what} has the kind {kind}, but only fields of another kind are filled in").into());
            }
            (kind, _) => kind,
        };
        Ok(Some(match kind {
            ID => Place::Id(place.id),
            NAME => Place::Name(name(&place.name)?),
            LATLON => Place::LatLon { lat: place.latitude, lon: place.longitude },
            POINT => {
                let unknown =
                    |fault| Refusal { code: code::UNKNOWN_FRAME, message: format!("{what} cannot be placed: {fault}") };
                let point = self.point(&name(&place.frame_id)?, Point::new(place.x, place.y, 0.0)).map_err(unknown)?;
                Place::Point { x: point.x, y: point.y }
            }
            _ => {
                return Err(format!("{what} has the kind {kind}; use ID (1), NAME (2), POINT (3) or LATLON (4)").into());
            }
        }))
    }
}

fn settings(goal: &Goal, defaults: &Settings) -> Result<Settings, String> {
    let mut settings = defaults.clone();
    if !goal.strategy.is_empty() {
        settings.strategy = name(&goal.strategy)?.parse()?;
    }
    if goal.has_seed || goal.seed != 0 {
        settings.seed = goal.seed;
    }
    settings.time_limit = optional(goal.time_limit, false).unwrap_or(settings.time_limit);
    settings.check().map(|()| settings)
}
