//! Adds waypoints to the active mission and removes others, all or nothing.

use super::Active;
use crate::mission::resolve::resolve;
use crate::mission::{Mission, Place, Stop, Task, Waypoint};
use crate::terrain::{Graph, Position};
use crate::tracking::Edit;
use crate::tracking::world::World;

/// The most waypoints that a mission may ever have had, those served and removed included.
const MAX_CALLS: usize = 10 * Task::MAX_STOPS;

impl Active {
    pub fn edit(&mut self, world: &mut World, graph: &Graph, edit: &Edit) -> Result<String, String> {
        let (due, first) = (self.charter.unserved(), self.charter.calls.len());
        let mut removed = edit.remove.clone();
        removed.sort_unstable();
        removed.dedup();
        if let Some(waypoint) = removed.iter().find(|waypoint| due.binary_search(waypoint).is_err()) {
            let is_served = self.charter.served.contains(waypoint);
            let fault = if is_served { "has been served already" } else { "is not part of the mission" };
            return Err(format!("waypoint {waypoint} {fault}; nothing was changed"));
        }
        if removed.is_empty() && edit.add.is_empty() {
            return Err("name a waypoint to add or to remove".into());
        }
        if due.len() - removed.len() + edit.add.len() > Task::MAX_STOPS || first + edit.add.len() > MAX_CALLS {
            return Err(format!("a mission may have {} waypoints to serve, and {MAX_CALLS} in all", Task::MAX_STOPS));
        }
        for (stop, (_, window)) in self.resolve(graph, edit, &removed)?.iter().zip(&edit.add) {
            self.charter.add(graph, &mut self.places, stop, *window);
        }
        let added: Vec<usize> = (first..self.charter.calls.len()).collect();
        self.replans.interrupt();
        self.replans.insists = true;
        self.hope("the waypoints were changed");
        for &waypoint in &removed {
            (self.charter.calls[waypoint], self.places.calls[waypoint]) = (None, None);
            self.strike(world, waypoint);
        }
        (self.checked, self.serial) = (None, world.number());
        let told = [("added", added), ("removed", removed)].into_iter().filter(|(_, numbers)| !numbers.is_empty());
        Ok(told.map(|(verb, numbers)| format!("{verb} waypoints {numbers:?}")).collect::<Vec<_>>().join(" and "))
    }

    /// The stops to add. Their order rules may name the waypoints that the mission has already.
    fn resolve(&self, graph: &Graph, edit: &Edit, removed: &[usize]) -> Result<Vec<Stop>, String> {
        let Some(anywhere) = graph.vertices().next().filter(|_| !edit.add.is_empty()) else {
            return if edit.add.is_empty() { Ok(Vec::new()) } else { Err("the graph is empty".into()) };
        };
        let has_rules = edit.add.iter().any(|(waypoint, _)| !waypoint.after.is_empty());
        let known = self.places.calls.iter().enumerate().filter(|(number, _)| has_rules && !removed.contains(number));
        let known: Vec<(usize, Position)> = known.filter_map(|(number, place)| Some((number, (*place)?))).collect();
        let named = |place: Position| match place {
            Position::Vertex(vertex) => Place::Id(graph.vertex(vertex).id),
            Position::Edge { .. } => Place::Point { x: graph.locate(place).x, y: graph.locate(place).y },
        };
        let added = edit.add.iter().map(|(waypoint, _)| waypoint.clone());
        let waypoints = added.chain(known.iter().map(|&(_, place)| Waypoint::at(named(place)))).collect();
        let start = self.whereabouts(graph).map_or(Position::Vertex(anywhere), |(place, _)| place);
        let reach = self.charter.settings.max_snap_distance;
        let task = resolve(graph, &Mission { waypoints, ..Mission::new(None, None) }, Some(start), reach);
        let mut stops = task.map_err(|error| error.to_string())?.stops;
        stops.truncate(edit.add.len());
        for earlier in stops.iter_mut().flat_map(|stop| &mut stop.after) {
            let old = earlier.checked_sub(edit.add.len());
            *earlier = old.map_or(self.charter.calls.len() + *earlier, |old| known[old].0);
        }
        Ok(stops)
    }
}
