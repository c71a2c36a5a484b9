//! Turns what a goal's search found into what its client is told, claiming only what holds on the newest graph.

use super::{Goals, Pending};
use crate::mission::{Plan, Route, Status, verify};
use crate::solver::advice::FallBack;
use crate::terrain::Graph;
use crate::tracking::job::{Advice, Question};
use crate::tracking::world::World;
use crate::tracking::{Answer, Offer, Output, TimedPlan};

/// How many routes of recent answers can be chosen.
const MAX_REMEMBERED: usize = 64;

impl Goals {
    pub(super) fn answer(
        &mut self,
        world: &mut World,
        graph: &Graph,
        pending: &Pending,
        mut plan: Plan,
        advice: Advice,
    ) -> Answer {
        let mut offer = |route: Route| {
            let id = world.number();
            self.remembered.push_front((id, route.start, route.itinerary()));
            self.remembered.truncate(MAX_REMEMBERED);
            Offer::new(id, graph, route, pending.vehicle, &world.rules)
        };
        let best = TimedPlan { offer: plan.route.take().map(&mut offer), plan };
        let alternatives = advice.alternatives.into_iter().filter_map(|route| pending.recheck(graph, route));
        let alternatives = alternatives.map(offer).collect();
        let is_unchanged = |route: &Route| {
            let then = &pending.stub.question.graph;
            let same_costs =
                |way| graph.metrics().ids().all(|metric| graph.cost(way, metric) == then.cost(way, metric));
            route.steps.iter().all(|step| graph.is_open(step.way) == then.is_open(step.way) && same_costs(step.way))
        };
        let fall_backs = advice.fall_backs.into_iter().map(|FallBack { edge, confidence, index, route, critical }| {
            let route = route.filter(is_unchanged).map(|route| Offer::new(0, graph, route, None, &world.rules));
            FallBack { edge, confidence, index, route, critical: critical && !pending.has_improved }
        });
        let explanation = advice.explanation.filter(|_| best.plan.status == Status::Infeasible);
        Answer { best, alternatives, fall_backs: fall_backs.collect(), explanation }
    }
}

impl Pending {
    fn recheck(&self, graph: &Graph, route: Route) -> Option<Route> {
        let Question { graph: then, task, .. } = &*self.stub.question;
        if std::ptr::eq(graph, &**then) { Some(route) } else { verify(graph, task, route.itinerary()).ok() }
    }

    /// The plan on the newest graph, claiming no more than is still proven; nothing if its route no longer holds.
    pub(super) fn bring_up_to_date(&self, graph: &Graph, mut plan: Plan) -> Option<Plan> {
        let cost = plan.route.as_ref().map(|route| route.objective_cost);
        if let Some(route) = plan.route.take() {
            plan.route = Some(self.recheck(graph, route)?);
        }
        if self.has_improved || plan.route.as_ref().map(|route| route.objective_cost) != cost {
            plan.status = if plan.route.is_some() { Status::Feasible } else { Status::Unknown };
            plan.bound = if self.has_improved { cost.map(|_| 0.0) } else { plan.bound };
        }
        Some(plan)
    }

    pub(super) fn tell_better(&self, world: &mut World, plan: Plan) -> Option<()> {
        let graph = world.graph()?;
        let mut plan = self.bring_up_to_date(&graph, plan)?;
        let offer = plan.route.take().map(|route| Offer::new(0, &graph, route, self.vehicle, &world.rules));
        world.outputs.push(Output::Better(self.charter.id, TimedPlan { plan, offer }.into()));
        Some(())
    }
}
