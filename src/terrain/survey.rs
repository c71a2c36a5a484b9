//! Looks a graph over for what is legal but probably not meant.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Components, EdgeIx, Graph, MetricId, VertexIx, Way};

/// Metres a second that no ground vehicle of ours reaches.
const TOP_SPEED: f64 = 70.0;
/// How many times longer than its line an edge may be said to be.
const MAX_DETOUR: f64 = 3.0;

pub(crate) struct Survey {
    /// The groups of vertices that no open edge joins to the largest group, from the largest down.
    pub islands: Vec<Vec<VertexIx>>,
    /// The vertices of the largest group from which there is no way back to its core.
    pub no_way_out: Vec<VertexIx>,
    /// Those that can be left for the core, but not reached from it.
    pub no_way_in: Vec<VertexIx>,
    /// Groups of vertices within the same centimetre.
    pub coincident: Vec<Vec<VertexIx>>,
    /// Edges whose costs do not fit their geometry, and how.
    pub odd_costs: Vec<(EdgeIx, String)>,
}

impl Survey {
    pub fn new(graph: &Graph) -> Survey {
        let mut islands = groups(graph, &Components::new(graph, |way| !graph.is_blocked(way.edge())));
        let mainland = if islands.is_empty() { Vec::new() } else { islands.remove(0) };
        let parts = groups(graph, &Components::new(graph, |way| graph.is_open(way)));
        let core = parts.iter().map(|part| part[0]).find(|hub| mainland.binary_search(hub).is_ok());
        let leaves = graph.reached(core, |way| graph.is_open(way.reversed()));
        let is_reached = graph.reached(core, |way| graph.is_open(way));
        let (can_leave, no_way_out): (Vec<_>, _) = mainland.iter().partition(|vertex| leaves[vertex.index()]);
        let no_way_in = can_leave.into_iter().filter(|vertex: &VertexIx| !is_reached[vertex.index()]).collect();

        let mut spots = FxHashMap::<_, Vec<_>>::default();
        for vertex in graph.vertices() {
            let centimetres: [i64; 3] = graph.point(vertex).map(|metres| (metres * 100.0).round() as i64).into();
            spots.entry(centimetres).or_default().push(vertex);
        }
        // With every vertex in one spot there is no geometry to compare costs with.
        let edges = graph.edges().filter(|_| spots.len() > 1);
        let odd = |edge: EdgeIx| [edge.forward(), edge.backward()].into_iter().find_map(|way| oddity(graph, way));
        let odd_costs = edges.filter_map(|edge| Some((edge, odd(edge)?))).collect();
        let mut coincident: Vec<_> = spots.into_values().filter(|group| group.len() > 1).collect();
        coincident.sort();
        Survey { islands, no_way_out, no_way_in, coincident, odd_costs }
    }
}

/// The vertices of each component, from the largest down.
fn groups(graph: &Graph, components: &Components) -> Vec<Vec<VertexIx>> {
    let mut groups = vec![Vec::new(); components.count];
    graph.vertices().for_each(|vertex| groups[components.of(vertex)].push(vertex));
    groups.sort_by_key(|group| (Reverse(group.len()), group[0]));
    groups
}

fn oddity(graph: &Graph, way: Way) -> Option<String> {
    if !graph.is_legal(way) {
        return None;
    }
    let [length, duration] = [MetricId::LENGTH, MetricId::DURATION].map(|metric| metric.value(graph.cost(way, metric)));
    let line = graph.polyline(way);
    let drawn: f64 = line.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
    let straight = (line[line.len() - 1] - line[0]).xy().norm();
    // The slack is for figures rounded to a tenth.
    let top_speed = graph.speed_limit(way.edge()).map_or(TOP_SPEED, |limit| 1.1 * limit);
    if length + 0.2 < 0.98 * straight {
        Some(format!("its length is {length} m, but its ends are {straight:.1} m apart"))
    } else if length > MAX_DETOUR * drawn + 1.0 {
        Some(format!("its length is {length} m, but its line is {drawn:.1} m long"))
    } else if length > top_speed * (duration + 0.05) {
        let limit = graph.speed_limit(way.edge()).map(|limit| format!(", with a speed limit of {limit} m/s"));
        Some(format!("it takes {duration} s for {length} m{}", limit.unwrap_or_default()))
    } else {
        None
    }
}
