//! A mission as a user states it: places by name or coordinates, limits by metric name.

/// Somewhere on the terrain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// A vertex id.
    Id(u64),
    /// A vertex name or, failing that, an id in digits.
    Name(String),
    /// The point on an edge that is nearest to these coordinates.
    Point {
        /// Metres east in the graph's frame.
        x: f64,
        /// Metres north in the graph's frame.
        y: f64,
    },
    /// The point on an edge that is nearest to this spot on Earth. The graph needs a datum.
    LatLon {
        /// Degrees north.
        lat: f64,
        /// Degrees east.
        lon: f64,
    },
}

impl From<u64> for Place {
    fn from(id: u64) -> Self {
        Place::Id(id)
    }
}

impl From<&str> for Place {
    fn from(name: &str) -> Self {
        Place::Name(name.into())
    }
}

/// A place that must be served once. Times are seconds from departure.
#[derive(Clone, Debug, PartialEq)]
pub struct Waypoint {
    pub(crate) at: Place,
    pub(crate) earliest: f64,
    pub(crate) latest: Option<f64>,
    pub(crate) dwell: f64,
    pub(crate) after: Vec<Place>,
}

impl Waypoint {
    /// A waypoint that may be served at any time, and takes none.
    pub fn at(place: impl Into<Place>) -> Self {
        Waypoint { at: place.into(), earliest: 0.0, latest: None, dwell: 0.0, after: Vec::new() }
    }

    /// Makes a vehicle that comes sooner wait until then.
    #[must_use]
    pub fn earliest(self, earliest: f64) -> Self {
        Waypoint { earliest, ..self }
    }

    /// Sets when service must have begun.
    #[must_use]
    pub fn latest(self, latest: f64) -> Self {
        Waypoint { latest: Some(latest), ..self }
    }

    /// Sets how long service lasts.
    #[must_use]
    pub fn dwell(self, dwell: f64) -> Self {
        Waypoint { dwell, ..self }
    }

    /// Requires that the one waypoint at `place` is served first.
    #[must_use]
    pub fn after(mut self, place: impl Into<Place>) -> Self {
        self.after.push(place.into());
        self
    }
}

/// Where to go, through which waypoints, at the least of what, and within which limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    /// Left out only where a live vehicle supplies it.
    pub(crate) start: Option<Place>,
    pub(crate) goal: Option<Place>,
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) minimize: String,
    pub(crate) limits: Vec<(String, f64)>,
    pub(crate) min_confidence: Option<f64>,
    pub(crate) simple_path: bool,
}

impl Mission {
    pub(crate) fn new(start: Option<Place>, goal: Option<Place>) -> Self {
        Mission {
            start,
            goal,
            waypoints: Vec::new(),
            minimize: "duration".into(),
            limits: Vec::new(),
            min_confidence: None,
            simple_path: false,
        }
    }

    /// The fastest route from one place to another, or a round trip if they are the same.
    pub fn between(start: impl Into<Place>, goal: impl Into<Place>) -> Self {
        Mission::new(Some(start.into()), Some(goal.into()))
    }

    /// The fastest route that ends at whichever waypoint is served last.
    pub fn starting_at(start: impl Into<Place>) -> Self {
        Mission::new(Some(start.into()), None)
    }

    /// Adds a waypoint with no rules of its own.
    #[must_use]
    pub fn via(self, place: impl Into<Place>) -> Self {
        self.waypoint(Waypoint::at(place))
    }

    /// Adds a waypoint.
    #[must_use]
    pub fn waypoint(mut self, waypoint: Waypoint) -> Self {
        self.waypoints.push(waypoint);
        self
    }

    /// Chooses the metric to minimise in place of `duration`.
    #[must_use]
    pub fn minimize(self, metric: &str) -> Self {
        Mission { minimize: metric.into(), ..self }
    }

    /// Adds a hard, inclusive upper limit on a metric's total.
    #[must_use]
    pub fn limit(mut self, metric: &str, most: f64) -> Self {
        self.limits.push((metric.into(), most));
        self
    }

    /// Requires at least this chance that every edge of the route is passable.
    #[must_use]
    pub fn min_confidence(self, chance: f64) -> Self {
        Mission { min_confidence: Some(chance), ..self }
    }

    /// Forbids passing any vertex twice, except that a round trip ends where it began.
    #[must_use]
    pub fn simple_path(self) -> Self {
        Mission { simple_path: true, ..self }
    }
}

/// Why a mission could not be planned at all. That it has no route is no error, but a [`Status`](super::Status).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MissionError {
    /// A place is unknown, ambiguous or too far from every road.
    #[error("{0}")]
    Place(String),
    /// A metric, a number or a rule makes no sense, or the mission is beyond the planner's limits.
    #[error("{0}")]
    Invalid(String),
    /// The verifier refused the search's route. This is a bug in antroute.
    #[error("the planner made a route that fails verification ({0}); please report this")]
    Internal(String),
}
