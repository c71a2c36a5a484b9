use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Atlas, EdgeAction, EdgeNews, Time, Update};
use crate::terrain::{Edge, Graph, GraphBuilder, MetricId, Vertex};

const NOW: Time = Time(100_000_000_000);

/// Vertices 0 to 3 lie 100 m apart going east. Edge 1 joins 0 and 1, edge 2 the next two, and 3 and 4 are twins.
fn street() -> Graph {
    let edges = [Edge::new(0, 1), Edge::new(1, 2), Edge::new(2, 3).oneway(), Edge::new(3, 2).oneway()];
    graph(&[0.0, 100.0, 200.0, 300.0], edges)
}

fn graph(eastings: &[f64], edges: impl IntoIterator<Item = Edge>) -> Graph {
    let mut builder = GraphBuilder::new();
    (0..).zip(eastings).for_each(|(id, &x)| _ = builder.vertex(Vertex::new(id, x, 0.0)));
    edges.into_iter().for_each(|edge| _ = builder.edge(edge));
    builder.build().unwrap()
}

fn atlas() -> Atlas {
    let mut atlas = Atlas::default();
    atlas.publish(NOW, street());
    atlas.settle(NOW);
    atlas
}

fn news(action: EdgeAction, edge: u64) -> EdgeNews {
    EdgeNews { action, edge: Some(edge), ..EdgeNews::default() }
}

fn recost(edge: u64, metric: &'static str, value: f64) -> EdgeNews {
    EdgeNews { costs: vec![(metric.into(), value)], ..news(EdgeAction::Change, edge) }
}

fn update(edges: impl IntoIterator<Item = EdgeNews>) -> Update {
    Update { edges: edges.into_iter().collect(), ..Update::default() }
}

impl Atlas {
    fn tell(&mut self, update: Update) -> Result<(), String> {
        self.receive(NOW, update, &|_| false)
    }

    fn described(&mut self, now: Time) -> Vec<Edge> {
        self.settle(now);
        let graph = self.graph().unwrap();
        graph.edges().map(|edge| graph.describe(edge)).collect()
    }

    fn closed(&mut self, now: Time) -> Vec<u64> {
        self.described(now).into_iter().filter(|edge| edge.blocked).filter_map(|edge| edge.id).collect()
    }
}

fn any_update() -> impl Strategy<Value = Update> {
    (0..10, 1..7u64, 1..6i64, 1..4u8, any::<bool>()).prop_map(|(kind, edge, stamp, value, whole_road)| {
        let (value, change) = (f64::from(value), news(EdgeAction::Change, edge));
        let update = match kind {
            0 => update([EdgeNews { whole_road, ..news(EdgeAction::Block, edge) }]),
            1 => update([EdgeNews { duration: Some(value * 45.0), ..news(EdgeAction::Block, edge) }]),
            2 => update([EdgeNews { whole_road, ..news(EdgeAction::Reopen, edge) }]),
            3 => update([recost(edge, "energy", value)]),
            4 => update([EdgeNews { reverse_costs: vec![("energy".into(), value)], ..change }]),
            5 => update([EdgeNews { confidence: Some((value - 1.0) / 2.0), speed_limit: Some(Some(value)), ..change }]),
            6 => update([news(EdgeAction::Remove, [1, 2, 5, 6][edge as usize % 4])]),
            7 => Update { add_edges: vec![Edge::new(0, 4).id(5 + edge % 2).cost("risk", value)], ..Update::default() },
            8 => Update { add_vertices: vec![Vertex::new(4, 0.0, value)], ..Update::default() },
            _ => Update { remove_vertices: vec![4], ..Update::default() },
        };
        Update { stamp: Some(Time(stamp)), ..update }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn neither_order_nor_repeats_change_the_outcome(
        (updates, shuffled) in prop::collection::vec(any_update(), 1..20)
            .prop_flat_map(|updates| (Just(updates.clone()), Just([updates.clone(), updates].concat()).prop_shuffle()))
    ) {
        let (mut merged, mut one_by_one) = (atlas(), atlas());
        updates.into_iter().for_each(|update| _ = merged.tell(update));
        for update in shuffled {
            _ = one_by_one.tell(update);
            one_by_one.settle(NOW);
        }
        prop_assert_eq!(merged.described(NOW), one_by_one.described(NOW));
    }
}

#[test]
fn the_newest_stamp_wins_and_no_stamp_is_the_newest() {
    let mut atlas = atlas();
    let mut closed_after = |action, stamp: Option<i64>| {
        atlas.tell(Update { stamp: stamp.map(Time), ..update([news(action, 1)]) }).unwrap();
        !atlas.closed(NOW).is_empty()
    };
    assert!(closed_after(EdgeAction::Block, Some(5)));
    assert!(closed_after(EdgeAction::Reopen, Some(4)));
    assert!(closed_after(EdgeAction::Reopen, Some(5)));
    assert!(!closed_after(EdgeAction::Reopen, Some(NOW.0 * 2)));
    assert!(closed_after(EdgeAction::Block, None));
    assert!(!closed_after(EdgeAction::Reopen, None));
}

#[test]
fn an_update_with_any_fault_is_refused_whole() {
    let (block, change) = (news(EdgeAction::Block, 2), news(EdgeAction::Change, 2));
    let faults = [
        update([news(EdgeAction::Block, 99)]),
        update([recost(2, "energy", -1.0)]),
        update([recost(2, "toll", f64::NAN)]),
        update([EdgeNews { confidence: Some(1.5), ..change.clone() }]),
        update([EdgeNews { speed_limit: Some(Some(1e-300)), ..change }]),
        update([EdgeNews { position: Some([f64::NAN, 0.0]), ..block.clone() }]),
        update([EdgeNews { duration: Some(-1.0), ..block.clone() }]),
        update([EdgeNews { edge: None, position: Some([0.0, 1e4]), ..block }]),
        Update { add_edges: vec![Edge::new(0, 99).id(9)], ..Update::default() },
        Update { add_edges: vec![Edge::new(0, 1).id(9); 2], ..Update::default() },
        Update { add_vertices: vec![Vertex::new(9, f64::INFINITY, 0.0)], ..Update::default() },
        Update { add_vertices: vec![Vertex::new(1, -1e12, 1e12)], ..Update::default() },
        Update { remove_vertices: vec![99], ..Update::default() },
    ];
    for mut fault in faults {
        let mut atlas = atlas();
        let before = atlas.described(NOW);
        fault.edges.insert(0, news(EdgeAction::Block, 1));
        assert!(atlas.tell(fault.clone()).is_err(), "{fault:?}");
        assert_eq!(atlas.described(NOW), before);
    }
}

#[test]
fn a_new_cost_holds_both_ways_and_leaves_the_others() {
    let mut atlas = atlas();
    atlas.tell(update([recost(1, "Duration", 7.0), recost(2, "toll", 3.0)])).unwrap();
    atlas.settle(NOW);
    let graph = atlas.graph().unwrap();
    let cost = |edge, metric: MetricId| metric.value(graph.cost(graph.find_edge(edge).unwrap().backward(), metric));
    let toll = graph.metrics().find("toll").unwrap();
    assert_eq!(
        [cost(1, MetricId::DURATION), cost(1, MetricId::LENGTH), cost(1, toll), cost(2, toll)],
        [7.0, 100.0, 0.0, 3.0]
    );
}

#[test]
fn an_obstacle_closes_both_twins_until_it_lapses_or_is_lifted() {
    let mut atlas = atlas();
    atlas.tell(update([news(EdgeAction::Block, 3)])).unwrap();
    assert_eq!(atlas.closed(NOW), [3]);
    let obstacle = EdgeNews { position: Some([250.0, 1.0]), duration: Some(10.0), ..news(EdgeAction::Block, 3) };
    atlas.tell(update([obstacle.clone()])).unwrap();
    assert_eq!(atlas.closed(NOW), [3, 4]);
    atlas.tell(update([news(EdgeAction::Reopen, 3)])).unwrap();
    assert_eq!(atlas.closed(NOW), [0; 0]);
    atlas.tell(update([EdgeNews { edge: None, ..obstacle }])).unwrap();
    assert_eq!((atlas.closed(NOW.plus(9.9)), atlas.closed(NOW.plus(10.0))), (vec![3, 4], vec![]));
}

#[test]
fn a_closure_stays_with_its_road_on_a_new_graph() {
    let mut atlas = atlas();
    atlas.tell(update([news(EdgeAction::Block, 2)])).unwrap();
    atlas.settle(NOW);
    let mut closed_on = |graph| {
        atlas.publish(NOW, graph);
        atlas.closed(NOW)
    };
    assert_eq!(closed_on(street()), [2]);
    // Other ids and the other direction; then gone; then cut in two; then one with the road before.
    assert_eq!(closed_on(graph(&[200.0, 100.0, 0.0], [Edge::new(0, 1), Edge::new(1, 2)])), [1]);
    assert_eq!(closed_on(graph(&[0.0, 100.0, 0.0], [Edge::new(2, 1)])), [0; 0]);
    let halves = [Edge::new(3, 2), Edge::new(2, 1), Edge::new(1, 0)];
    assert_eq!(closed_on(graph(&[0.0, 100.0, 150.0, 200.0], halves)), [1, 2]);
    assert_eq!(closed_on(graph(&[0.0, 200.0, 300.0], [Edge::new(1, 2), Edge::new(0, 1)])), [2]);
}

#[test]
fn the_closure_of_a_removed_edge_holds_when_a_new_graph_brings_it_back() {
    let mut atlas = atlas();
    atlas.tell(update([news(EdgeAction::Remove, 2), news(EdgeAction::Block, 2)])).unwrap();
    atlas.settle(NOW);
    atlas.publish(NOW, street());
    assert_eq!(atlas.closed(NOW), [2]);
}

#[test]
fn an_update_from_before_the_graph_is_kept_and_repeated_to_a_late_joiner() {
    let mut first = Atlas::default();
    first.tell(update([EdgeNews { duration: Some(50.0), ..news(EdgeAction::Block, 2) }])).unwrap();
    first.publish(NOW.plus(20.0), street());
    first.settle(NOW.plus(20.0));
    assert_eq!(first.retry(NOW.plus(20.0)), [""; 0]);
    let (mut repeat, mut late) = (first.repeat(NOW).unwrap(), atlas());
    repeat.edges.push(news(EdgeAction::Block, 99));
    late.tell(repeat).unwrap();
    assert_eq!((late.closed(NOW.plus(49.0)), late.closed(NOW.plus(51.0))), (vec![2], vec![]));
}

#[test]
fn what_is_remembered_does_not_grow_with_the_number_of_updates() {
    let mut atlas = atlas();
    for id in 10..3 * super::atlas::MAX_GHOSTS as u64 {
        let (add_vertices, add_edges) = (vec![Vertex::new(id, 0.0, 9.0)], vec![Edge::new(0, id).id(id)]);
        atlas.tell(Update { add_vertices, add_edges, ..update([news(EdgeAction::Block, id)]) }).unwrap();
        atlas.tell(Update { remove_vertices: vec![id], ..Update::default() }).unwrap();
    }
    assert_eq!(atlas.described(NOW).len(), 4);
    assert_eq!([atlas.edges.len(), atlas.vertices.len(), atlas.closures.len()], [super::atlas::MAX_GHOSTS; 3]);
}

/// The edges that are closed on the next graph, after this news of the street.
fn closed_on(next: Graph, reports: impl IntoIterator<Item = EdgeNews>, seconds_later: f64) -> Vec<u64> {
    let mut atlas = atlas();
    reports.into_iter().for_each(|report| atlas.tell(update([report])).unwrap());
    atlas.settle(NOW);
    atlas.publish(NOW, next);
    atlas.closed(NOW.plus(seconds_later))
}

fn chain(eastings: &[f64]) -> Graph {
    graph(eastings, (1..eastings.len() as u64).map(|to| Edge::new(to - 1, to)))
}

#[test]
fn a_closure_holds_on_a_merged_road_whatever_was_said_of_the_other_part() {
    let brief = EdgeNews { duration: Some(5.0), ..news(EdgeAction::Block, 2) };
    for later in [news(EdgeAction::Reopen, 2), brief] {
        assert_eq!(closed_on(chain(&[0.0, 200.0]), [news(EdgeAction::Block, 1), later], 10.0), [1]);
    }
}

#[test]
fn a_closure_covers_every_piece_of_a_split_road_and_not_the_heir_of_its_id() {
    let closed = |eastings: &[f64]| closed_on(chain(eastings), [news(EdgeAction::Block, 2)], 0.0);
    // Edge 2 joins vertices 1 and 2 on each of these graphs. It was closed from x = 100 to 200.
    assert_eq!(closed(&[0.0, 50.0, 100.0, 150.0, 200.0, 250.0]), [3, 4]);
    assert_eq!(closed(&[0.0, 100.0, 105.0, 152.0, 157.0, 200.0, 203.0]), [2, 3, 4, 5]);
    assert_eq!(closed(&[1000.0, 1100.0, 1200.0]), [2]);
}

#[test]
fn a_closure_of_both_directions_holds_however_the_next_graph_stores_them() {
    let twins = graph(&[0.0, 100.0], [Edge::new(0, 1).oneway(), Edge::new(1, 0).oneway()]);
    assert_eq!(closed_on(twins, [news(EdgeAction::Block, 1)], 0.0), [1, 2]);
    let westwards = || graph(&[200.0, 300.0], [Edge::new(1, 0).oneway()]);
    assert_eq!(closed_on(westwards(), [EdgeNews { whole_road: true, ..news(EdgeAction::Block, 3) }], 0.0), [1]);
    assert_eq!(closed_on(westwards(), [news(EdgeAction::Block, 3)], 0.0), [0; 0]);
}

#[test]
fn a_closure_holds_when_an_update_brings_its_road_back() {
    let mut atlas = atlas();
    let spur = |id| Update { add_edges: vec![Edge::new(0, 1).id(id)], ..Update::default() };
    let mut closed_after = |update| {
        atlas.publish(NOW, graph(&[0.0, 100.0], []));
        atlas.settle(NOW);
        atlas.tell(update).unwrap();
        atlas.closed(NOW)
    };
    assert_eq!(closed_after(Update { edges: vec![news(EdgeAction::Block, 7)], ..spur(7) }), [7]);
    assert_eq!(closed_after(spur(8)), [8]);
    assert_eq!(closed_after(Update { edges: vec![news(EdgeAction::Reopen, 9)], ..spur(9) }), [0; 0]);
}

#[test]
fn a_twin_stays_closed_when_the_edge_that_was_named_is_blocked_again_or_removed() {
    for (action, closed) in [(EdgeAction::Block, vec![3, 4]), (EdgeAction::Remove, vec![4])] {
        let mut atlas = atlas();
        atlas.tell(update([EdgeNews { whole_road: true, ..news(EdgeAction::Block, 3) }])).unwrap();
        atlas.tell(update([news(action, 3)])).unwrap();
        assert_eq!(atlas.closed(NOW), closed);
        atlas.tell(update([news(EdgeAction::Reopen, 3)])).unwrap();
        assert_eq!(atlas.closed(NOW), [0; 0]);
    }
}

#[test]
fn the_reverse_costs_of_a_whole_road_fall_on_the_twin() {
    let mut atlas = atlas();
    let uphill = vec![("Energy".into(), 40.0)];
    atlas.tell(update([EdgeNews { whole_road: true, reverse_costs: uphill, ..recost(3, "energy", 1.0) }])).unwrap();
    atlas.settle(NOW);
    let graph = atlas.graph().unwrap();
    let energy = |id| MetricId::ENERGY.value(graph.cost(graph.find_edge(id).unwrap().forward(), MetricId::ENERGY));
    assert_eq!([energy(3), energy(4)], [1.0, 40.0]);
}

#[test]
fn the_stamp_of_a_waiting_update_moves_back_with_the_clock() {
    let (mut atlas, then) = (atlas(), NOW.plus(-90.0));
    atlas.tell(update([news(EdgeAction::Reopen, 9)])).unwrap_err();
    atlas.shift(-90.0);
    let add_edges = vec![Edge::new(0, 2).id(9)];
    let closed = Update { stamp: Some(then.plus(1.0)), add_edges, ..update([news(EdgeAction::Block, 9)]) };
    atlas.receive(then, closed, &|_| false).unwrap();
    assert_eq!(atlas.closed(then), [9]);
}
