//! Plans, for each doubtful edge of a route, how to finish the mission if that edge turns out to be closed.

use super::Adviser;
use super::trial::{Trials, with_stops};
use crate::mission::{Departure, Route, Status, Task};
use crate::terrain::{Cost, MetricId};

/// What to do if a doubtful edge turns out to be closed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FallBack<R = Route> {
    pub edge: u64,
    pub confidence: f64,
    /// The position of the edge's near end in the plan's vertices.
    pub index: usize,
    /// Finishes the mission from the edge's near end without it. Its times count from leaving that point, and its visits
    /// number the waypoints as the whole task does.
    pub route: Option<R>,
    /// It is proven that there is no such route. With neither this nor a route, time ran out.
    pub critical: bool,
}

impl Adviser<'_> {
    /// One for each doubtful edge of the route, in driving order.
    pub fn fall_backs(&self, route: &Route) -> Vec<FallBack> {
        let trials = Trials::begin(self);
        // The graph as it will be known on the way, when the edges behind are certain.
        let mut known = self.graph.clone();
        let mut fall_backs = Vec::new();
        for (index, step) in route.steps.iter().enumerate() {
            let doubt = known.cost(step.way, MetricId::UNCERTAINTY);
            if doubt == Cost::ZERO {
                continue;
            }
            let edge = step.way.edge();
            let mut left: Vec<usize> = route.services.iter().filter(|s| s.index > index).map(|s| s.stop).collect();
            left.sort_unstable();
            let plan = trials.has_time().then(|| trials.solve(&known, &self.rest(route, index, &left))).flatten();
            let critical = plan.as_ref().is_some_and(|plan| plan.status == Status::Infeasible);
            let mut detour = plan.and_then(|plan| plan.route);
            detour.iter_mut().flat_map(|detour| &mut detour.services).for_each(|visit| visit.stop = left[visit.stop]);
            let given = Some(known.confidence(edge)).filter(|chance| *chance < 1.0);
            let confidence = given.unwrap_or((-MetricId::UNCERTAINTY.value(doubt)).exp());
            fall_backs.push(FallBack { edge: known.edge_id(edge), confidence, index, route: detour, critical });
            known.make_certain(edge);
        }
        fall_backs
    }

    /// What is left of the task on finding the step at `index` closed.
    fn rest(&self, route: &Route, index: usize, left: &[usize]) -> Task {
        let (graph, step) = (self.graph, route.steps[index]);
        let cost = |steps: &[_], metric| steps.iter().map(|&step| graph.step_cost(step, metric)).sum::<Cost>();
        let clock = match route.services.iter().rfind(|service| service.index <= index) {
            Some(last) => last.departure + cost(&route.steps[last.index..index], MetricId::DURATION),
            None => {
                let turn = self.task.turn(graph).filter(|&(way, _)| index > 0 && way == route.steps[0].way);
                turn.map_or(Cost::ZERO, |(_, time)| time) + cost(&route.steps[..index], MetricId::DURATION)
            }
        };
        let mut task = with_stops(self.task, |stop| left.binary_search(&stop).is_ok());
        task.start = graph.position(step.way, step.from);
        task.departure = Departure {
            escape: (step.from > 0.0).then(|| graph.opposite(step.way)),
            ..if index == 0 { self.task.departure } else { Departure::default() }
        };
        task.avoid.extend(std::iter::once(step.way.edge()).chain(graph.twin(step.way.edge())));
        task.avoid.sort_unstable();
        for (metric, most) in &mut task.limits {
            *most = *most - if *metric == MetricId::DURATION { clock } else { cost(&route.steps[..index], *metric) };
        }
        for stop in &mut task.stops {
            (stop.earliest, stop.latest) = (stop.earliest - clock, stop.latest.map(|latest| latest - clock));
        }
        task
    }
}
