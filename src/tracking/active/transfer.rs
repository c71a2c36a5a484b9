//! Moves the mission onto a graph with another layout.

use super::Active;
use crate::mission::Itinerary;
use crate::solver::advice::Explanation;
use crate::terrain::Graph;
use crate::terrain::update::PlaceMark;
use crate::tracking::splice::carry_over;
use crate::tracking::world::World;

impl Active {
    /// The course stays only if all of it still holds.
    pub fn move_to(&mut self, world: &mut World, before: Option<&Graph>, graph: &Graph) {
        let reach = world.rules.off_route_distance;
        let place = before.and_then(|before| PlaceMark::new(before, self.whereabouts(before)?.0).find(graph, reach));
        self.places = self.charter.place(graph, reach);
        (self.escaping, self.entered, self.checked) = (None, None, None);
        self.perch_at(world, graph, place);
        let carried = before.zip(self.course.take()).and_then(|(before, course)| {
            let rest = course.rest();
            let steps = carry_over(before, graph, &rest.steps)?;
            let origin = steps.first().map(|step| graph.position(step.way, step.from)).or(place)?;
            Some((origin, Itinerary { steps, ..rest }))
        });
        if let Some((origin, itinerary)) = carried.filter(|_| self.done.is_none()) {
            self.lay(world, graph, origin, itinerary);
        }
        let holds =
            self.task(world, graph).is_ok_and(|(task, terms)| matches!(self.rest(graph, &task, &terms), Some(Ok(_))));
        if !holds {
            self.abandon(world, graph);
            if !self.is_assumed {
                self.find_perch(world, graph);
            }
        }
        // The ids in an explanation may now mean other things.
        let reason = "there was no route before the graph changed";
        self.halted = self.halted.take().map(|_| Explanation { reason: reason.into(), ..Explanation::default() });
        self.replans.explaining = None;
        self.replans.interrupt();
        self.hope("the graph has changed");
    }
}
