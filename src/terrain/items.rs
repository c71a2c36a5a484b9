//! Vertices and edges as users describe them.

use std::borrow::Cow;

/// A junction or a named place. Coordinates are metres in the graph's frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub(crate) id: u64,
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) z: Option<f64>,
    pub(crate) name: Option<Box<str>>,
}

impl Vertex {
    /// A vertex with any id, 0 included.
    pub fn new(id: u64, x: f64, y: f64) -> Self {
        Vertex { id, x, y, z: None, name: None }
    }

    /// Sets the height, from which climbs cost energy.
    #[must_use]
    pub fn height(mut self, z: f64) -> Self {
        self.z = Some(z);
        self
    }

    /// Sets a name by which missions can refer to the vertex.
    #[must_use]
    pub fn name(mut self, name: &str) -> Self {
        self.name = Some(name.into());
        self
    }
}

/// Costs by metric name, in the user's units. Readers borrow the built-in names to save allocations.
pub(crate) type NamedCosts = Vec<(Cow<'static, str>, f64)>;

/// A road between two vertices. A built-in cost that is not given is derived from the geometry and the vehicle.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub(crate) id: Option<u64>,
    pub(crate) from: u64,
    pub(crate) to: u64,
    pub(crate) oneway: bool,
    pub(crate) costs: NamedCosts,
    pub(crate) reverse_costs: NamedCosts,
    pub(crate) speed_limit: Option<f64>,
    pub(crate) confidence: f64,
    pub(crate) blocked: bool,
    /// The points between the two ends: x, y and perhaps a height.
    pub(crate) shape: Vec<(f64, f64, Option<f64>)>,
}

impl Edge {
    /// A straight two-way road between two vertex ids.
    pub fn new(from: u64, to: u64) -> Self {
        Edge {
            id: None,
            from,
            to,
            oneway: false,
            costs: Vec::new(),
            reverse_costs: Vec::new(),
            speed_limit: None,
            confidence: 1.0,
            blocked: false,
            shape: Vec::new(),
        }
    }

    /// Sets the id. The default is the edge's position among the edges, from 1.
    #[must_use]
    pub fn id(self, id: u64) -> Self {
        Edge { id: Some(id), ..self }
    }

    /// Allows driving only from the first vertex to the second.
    #[must_use]
    pub fn oneway(self) -> Self {
        Edge { oneway: true, ..self }
    }

    /// Gives a cost. A name that is not built in makes a new metric.
    #[must_use]
    pub fn cost(mut self, metric: &str, value: f64) -> Self {
        self.costs.push((metric.to_owned().into(), value));
        self
    }

    /// Gives a cost that differs when the edge is driven from the second vertex to the first.
    #[must_use]
    pub fn reverse_cost(mut self, metric: &str, value: f64) -> Self {
        self.reverse_costs.push((metric.to_owned().into(), value));
        self
    }

    /// Sets the speed limit in m/s.
    #[must_use]
    pub fn speed_limit(self, limit: f64) -> Self {
        Edge { speed_limit: Some(limit), ..self }
    }

    /// Sets the chance that the road is passable, from 0 to 1.
    #[must_use]
    pub fn confidence(self, confidence: f64) -> Self {
        Edge { confidence, ..self }
    }

    /// Closes the road.
    #[must_use]
    pub fn blocked(self) -> Self {
        Edge { blocked: true, ..self }
    }

    /// Sets the points between the two ends.
    #[must_use]
    pub fn shape(self, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Edge { shape: points.into_iter().map(|(x, y)| (x, y, None)).collect(), ..self }
    }
}
