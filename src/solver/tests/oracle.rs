//! The slow and obvious answer: every state of a vehicle, move by move, dropping only those that another state in the
//! same place, with the same past, matches in everything.

use std::collections::{HashMap, VecDeque};

use crate::mission::Task;
use crate::terrain::{Cost, Graph, MetricId, Position, Step};

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    place: usize,
    served: u64,
    /// The places passed, on a simple path only.
    passed: u64,
    has_moved: bool,
}

/// The surcharges, the clock, and each metric that the task looks at.
type Spent = Vec<Cost>;

struct Moves {
    places: Vec<Position>,
    steps: Vec<(usize, Step, usize)>,
}

fn moves(graph: &Graph, task: &Task) -> Moves {
    let mut places: Vec<Position> = graph.vertices().map(Position::Vertex).collect();
    for place in task.stops.iter().map(|stop| stop.at).chain(task.goal).chain([task.start]) {
        places.extend((!places.contains(&place)).then_some(place));
    }
    let mut steps = Vec::new();
    for way in graph.edges().flat_map(|edge| [edge.forward(), edge.backward()]).filter(|&way| graph.is_legal(way)) {
        // Every place of a case lies on a fifth of its edge.
        let fifth = |fifth: u8| (f64::from(fifth) * 0.2 * 2f64.powi(40)).round() / 2f64.powi(40);
        let mark =
            |fraction| Some((fraction, places.iter().position(|&place| place == graph.position(way, fraction))?));
        let marks: Vec<(f64, usize)> = (0..=5).map(fifth).filter_map(mark).collect();
        let mut is_open = graph.is_open(way) && !task.avoid.contains(&way.edge());
        for pair in marks.windows(2) {
            is_open |= task.departure.escape == Some(way) && pair[0].0 > 0.0 && places[pair[0].1] == task.start;
            steps.extend(is_open.then_some((pair[0].1, Step { way, from: pair[0].0, to: pair[1].0 }, pair[1].1)));
        }
    }
    Moves { places, steps }
}

/// The least cost of a route.
pub fn best_cost(graph: &Graph, task: &Task) -> Option<Cost> {
    let Moves { places, steps } = moves(graph, task);
    let metrics: Vec<MetricId> = task.limits.iter().map(|limit| limit.0).chain([task.objective]).collect();
    let total = |spent: &Spent, index: usize| spent[if metrics[index] == MetricId::DURATION { 1 } else { 2 + index }];
    let is_timed = metrics.contains(&MetricId::DURATION) || task.stops.iter().any(|stop| stop.latest.is_some());
    let start = places.iter().position(|&place| place == task.start).unwrap();
    let is_round_trip = task.goal == Some(task.start);

    let first = State {
        place: start,
        served: 0,
        passed: u64::from(task.simple_path && !is_round_trip) << start,
        has_moved: false,
    };
    let mut queue = VecDeque::from([(first, vec![Cost::ZERO; 2 + metrics.len()])]);
    let (mut known, mut best) = (HashMap::<State, Vec<Spent>>::new(), None::<Cost>);
    while let Some((state, mut spent)) = queue.pop_front() {
        spent[1] = if is_timed { spent[1] } else { Cost::ZERO };
        let others = known.entry(state.clone()).or_default();
        let is_beaten = others.iter().any(|other| other.iter().zip(&spent).all(|(other, own)| other <= own));
        if is_beaten || task.limits.iter().enumerate().any(|(index, limit)| total(&spent, index) > limit.1) {
            continue;
        }
        others.push(spent.clone());
        if state.served.count_ones() as usize == task.stops.len()
            && task.goal.is_none_or(|goal| goal == places[state.place])
        {
            best = best.into_iter().chain([total(&spent, task.limits.len()) + spent[0]]).min();
            continue;
        }
        for (index, stop) in task.stops.iter().enumerate() {
            let begins = spent[1].max(stop.earliest);
            let is_ready =
                state.served >> index & 1 == 0 && stop.after.iter().all(|other| state.served >> other & 1 == 1);
            if is_ready && stop.at == places[state.place] && stop.latest.is_none_or(|latest| begins <= latest) {
                let mut spent = spent.clone();
                spent[1] = begins + stop.dwell;
                queue.push_back((State { served: state.served | 1 << index, ..state }, spent));
            }
        }
        let is_back = task.simple_path && state.has_moved && state.place == start;
        for &(_, step, to) in
            steps.iter().filter(|step| step.0 == state.place && state.passed >> step.2 & 1 == 0 && !is_back)
        {
            let turn = task
                .turn(graph)
                .filter(|turn| turn.0 == step.way && !state.has_moved)
                .map_or(Cost::ZERO, |turn| turn.1);
            let own = [task.surcharge(graph, step), graph.step_cost(step, MetricId::DURATION) + turn];
            let costs = own.into_iter().chain(metrics.iter().map(|&metric| graph.step_cost(step, metric)));
            let passed = state.passed | u64::from(task.simple_path) << to;
            let spent = spent.iter().zip(costs).map(|(&so_far, cost)| so_far + cost).collect();
            queue.push_back((State { place: to, served: state.served, passed, has_moved: true }, spent));
        }
    }
    best
}
