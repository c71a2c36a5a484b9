//! Every kind of event in any order, on graphs with loops, parallel and overlapping edges and edges of no length.
//! Whatever has happened, no closed edge may be driven, and the mission must be finished once all is open again.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use nalgebra::Vector2;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::rig::{Rig, news, request, rules};
use crate::mission::{Mission, Place, Waypoint};
use crate::terrain::update::{EdgeAction, EdgeNews, Update};
use crate::terrain::{Edge, Graph, GraphBuilder, Vertex};
use crate::tracking::{Edit, Request, Rules, State, Window};

const RUNS: u64 = 400;

struct Chaos {
    random: Pcg64,
    /// Metres between neighbouring points of the lattice on which everything lies.
    pitch: f64,
    /// The missions may pass no vertex twice, so they may have no route on an open graph.
    is_simple: bool,
    graph: Graph,
    rig: Rig,
    closed: BTreeSet<u64>,
    served: (u64, Vec<usize>),
}

/// A ring of two-way roads, which keeps everything within reach, and any edges across it.
fn tangle(random: &mut Pcg64, pitch: f64) -> Graph {
    let (mut builder, count) = (GraphBuilder::new(), random.random_range(2..7));
    let spot = |random: &mut Pcg64| f64::from(random.random_range(0..4)) * pitch;
    for id in 0..count {
        builder.vertex(Vertex::new(id, spot(random), spot(random)));
        let next = (id + 1) % count;
        match random.random_bool(0.3) {
            true => builder.edge(Edge::new(id, next).oneway()).edge(Edge::new(next, id).oneway()),
            false => builder.edge(Edge::new(id, next)),
        };
    }
    for _ in 0..random.random_range(0..6) {
        let edge = Edge::new(random.random_range(0..count), random.random_range(0..count));
        builder.edge(match random.random_range(0..4) {
            0 => edge.oneway(),
            1 => edge.cost("duration", 0.0),
            2 => Edge { shape: vec![(spot(random), spot(random), None)], ..edge },
            _ => Edge { confidence: 0.8, ..edge },
        });
    }
    builder.build().unwrap()
}

impl Chaos {
    fn new(seed: u64) -> Chaos {
        let mut random = Pcg64::seed_from_u64(seed);
        let pitch = [1.5, 8.0, 30.0][seed as usize % 3];
        let graph = tangle(&mut random, pitch);
        let mut rig = Rig::bare(Chaos::rules());
        rig.publish(graph.clone());
        let start = graph.point(graph.find_vertex(0).unwrap());
        rig.stand(start.x, start.y, 0.0);
        Chaos {
            random,
            pitch,
            is_simple: seed.is_multiple_of(5),
            graph,
            rig,
            closed: BTreeSet::new(),
            served: Default::default(),
        }
    }

    fn rules() -> Rules {
        Rules { leg_spacing: 1.0, ..rules() }
    }

    fn point(&mut self) -> [f64; 2] {
        [(); 2].map(|()| self.random.random_range(0.0..3.0) * self.pitch)
    }

    fn waypoint(&mut self) -> Waypoint {
        let ([x, y], id) = (self.point(), self.random.random_range(0..self.graph.vertex_count() as u64));
        let place = if self.random.random_bool(0.4) { Place::Point { x, y } } else { Place::Id(id) };
        Waypoint::at(place).dwell(if self.random.random_bool(0.3) { 1.0 } else { 0.0 })
    }

    fn set_off(&mut self) {
        let goal = Some(self.waypoint().at).filter(|_| self.random.random_bool(0.6));
        let round_trip = goal.is_none() && self.random.random_bool(0.5);
        let waypoints = (0..self.random.random_range(1..5)).map(|_| self.waypoint()).collect();
        let mission = Mission { waypoints, simple_path: self.is_simple, ..Mission::new(None, goal) };
        self.rig.send(Request { round_trip, ..request(mission) });
    }

    /// Drives up to 0.9 m along the leg, from its pose that is nearest among the first few.
    fn drive(&mut self) {
        let (here, heading) = (Vector2::new(self.rig.at.0, self.rig.at.1), self.rig.at.2);
        let reached = |pose: &crate::tracking::PathPose| (pose.point.xy().coords - here).norm() < 1e-9;
        let done = self.rig.leg.iter().take_while(|pose| reached(pose)).count();
        self.rig.leg.drain(..done.min(self.rig.leg.len().saturating_sub(1)));
        let step =
            self.rig.leg.first().map_or(Vector2::zeros(), |pose| pose.point.xy().coords - here).cap_magnitude(0.9);
        let heading = if step.norm() > 1e-6 { step.y.atan2(step.x).to_degrees() } else { heading };
        self.rig.pass(0.2);
        self.rig.stand(here.x + step.x, here.y + step.y, heading);
    }

    fn disturb(&mut self) {
        let edge = self.random.random_range(1..=self.graph.edge_count() as u64);
        let (now, [x, y]) = (self.rig.now, self.point());
        let mut update = Update::default();
        match self.random.random_range(0..14) {
            0 | 1 => {
                let position = self.random.random_bool(0.5).then_some([x, y]);
                update.edges.push(EdgeNews { position, ..news(EdgeAction::Block, edge) });
                self.closed.insert(edge);
            }
            2 | 3 => {
                update.edges.push(news(EdgeAction::Reopen, edge));
                self.closed.remove(&edge);
            }
            4 => update.edges.push(news(EdgeAction::Remove, edge)),
            5 => update.edges.push(EdgeNews { costs: vec![("duration".into(), x)], ..news(EdgeAction::Change, edge) }),
            6 => update.add_edges.push(Edge::new(0, 1).id(100 + edge).cost("toll", 1.0)),
            7 => self.rig.publish(self.graph.clone()),
            8 => {
                let add = vec![(self.waypoint(), Window::default())];
                self.rig.tracker.edit(now, Edit { add, remove: Vec::new() }).ok();
            }
            9 => drop(self.rig.tracker.edit(now, Edit { add: Vec::new(), remove: vec![edge as usize % 4] })),
            10 => (0..2).for_each(|_| self.rig.stand(x, y, 100.0 * x)),
            11 => self.rig.charge(x / 30.0),
            12 => self.restart(),
            _ => self.set_off(),
        }
        self.rig.tracker.update(now, update).unwrap();
        self.rig.poll();
    }

    fn restart(&mut self) {
        self.rig.restart();
        self.rig.tracker.set_rules(Chaos::rules());
        self.rig.publish(self.graph.clone());
        assert!(self.rig.leg.is_empty(), "it moved before it was resumed");
        self.rig.tracker.resume(self.rig.now).ok();
    }

    fn check(&mut self) {
        let progress = self.rig.progress();
        let (mission, served) = std::mem::replace(&mut self.served, (progress.mission_id, progress.served.clone()));
        assert!(mission != progress.mission_id || progress.served.starts_with(&served), "it forgot a waypoint");
        assert_eq!(BTreeSet::from_iter(&progress.served).len(), progress.served.len(), "it repeated a waypoint");
        if self.rig.jobs.is_empty() {
            assert_ne!(progress.state, State::Planning, "it is planning with no search");
            // The edge under the vehicle may be one that it is leaving.
            let mut entered = progress.edges_ahead.iter().skip_while(|id| **id == progress.edges_ahead[0]);
            assert!(!entered.any(|id| self.closed.contains(id)), "{:?} meets {:?}", progress.edges_ahead, self.closed);
        }
    }

    fn run(&mut self) {
        self.set_off();
        for _ in 0..150 {
            self.rig.is_slow = self.random.random_bool(0.4);
            self.drive();
            if self.random.random_bool(0.15) {
                self.disturb();
            }
            self.check();
        }
        self.rig.is_slow = false;
        self.rig.publish(self.graph.clone());
        (1..=self.graph.edge_count() as u64).for_each(|edge| self.rig.reopen(edge));
        self.closed.clear();
        self.rig.charge(1e6);
        for _ in 0..2000 {
            self.drive();
            self.check();
            match self.rig.progress().state {
                State::Done | State::Idle => return,
                State::NoRoute if self.is_simple => return,
                State::NoRoute => panic!("it stands still on an open graph: {}", self.rig.reason()),
                _ => {}
            }
        }
        panic!("the mission never ended: {:?}", self.rig.progress());
    }
}

#[test]
fn no_order_of_events_leads_over_a_closed_edge_or_strands_the_mission() {
    let fails = |&seed: &u64| {
        let has_failed = catch_unwind(AssertUnwindSafe(|| Chaos::new(seed).run())).is_err();
        has_failed.then(|| println!("that was seed {seed}")).is_some()
    };
    assert_eq!((0..RUNS).filter(fails).collect::<Vec<_>>(), [0; 0], "these seeds failed");
}
