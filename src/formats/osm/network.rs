//! Makes vertices and edges of an extract's chains.

use rustc_hash::FxHashSet;

use super::chains::{Chain, Links};
use super::{Extract, Feature};
use crate::formats::counted;
use crate::formats::draft::{Draft, flat_length, millimetres};
use crate::terrain::{Datum, Edge, Projection, Vertex};

/// The far sides of barriers get ids from here up, well above those of OpenStreetMap.
const FIRST_FRESH_ID: u64 = 1_000_000_000_000;

impl Extract {
    /// None if no way is left.
    pub(super) fn into_draft(mut self) -> Option<Draft> {
        self.nodes.sort_by_key(|node| node.id);
        self.nodes.dedup_by_key(|node| node.id);
        let links = Links::new(&self);
        let chains = links.chains();
        let spots = chains.iter().flat_map(|chain| &chain.nodes).map(|&node| self.nodes[node as usize].degrees());
        let datum = Datum::amid(spots)?;
        let highest = self.nodes.last().map_or(0, |node| node.id.max(0) as u64);
        let mut network = Network {
            extract: &self,
            projection: datum.projection(),
            draft: Draft::default(),
            added: FxHashSet::default(),
            fresh_id: FIRST_FRESH_ID.max(highest + 1),
        };
        chains.into_iter().for_each(|chain| network.add(chain));

        let mut draft = network.draft;
        draft.builder.datum(datum);
        draft.aloft.cut_ends = links.cut_ends.iter().map(|&node| self.nodes[node as usize].id as u64).collect();
        if self.restrictions > 0 {
            let count = counted(self.restrictions, "turn restriction");
            draft.warnings.push(format!("it holds {count}, which antroute does not apply"));
        }
        if links.missing > 0 && self.area.is_none() {
            draft
                .warnings
                .push(format!("the file lacks nodes of {}; roads end at those gaps", counted(links.missing, "way")));
        }
        Some(draft)
    }
}

struct Network<'a> {
    extract: &'a Extract,
    projection: Projection,
    draft: Draft,
    added: FxHashSet<u32>,
    fresh_id: u64,
}

impl Network<'_> {
    fn point(&self, node: u32) -> (f64, f64) {
        let (lat, lon) = self.extract.nodes[node as usize].degrees();
        millimetres(self.projection.to_local(lat, lon))
    }

    fn feature(&self, node: u32) -> Option<&Feature> {
        self.extract.features.get(&self.extract.nodes[node as usize].id)
    }

    /// The id of the vertex at a chain's end. Each side of a barrier gets a vertex of its own.
    fn vertex(&mut self, node: u32) -> u64 {
        let (id, (x, y)) = (self.extract.nodes[node as usize].id as u64, self.point(node));
        if self.added.insert(node) {
            let name = self.feature(node).and_then(|feature| feature.name.clone());
            self.draft.vertex(Vertex { name, ..Vertex::new(id, x, y) }, None);
        } else if self.feature(node).is_some_and(|feature| feature.is_barred) {
            self.draft.vertex(Vertex::new(self.fresh_id, x, y), None);
            self.fresh_id += 1;
            return self.fresh_id - 1;
        }
        id
    }

    fn add(&mut self, Chain { nodes, road }: Chain) {
        let (mut line, last): (Vec<_>, _) = (nodes.iter().map(|&node| self.point(node)).collect(), nodes.len() - 1);
        let mut ends = [self.vertex(nodes[0]), self.vertex(nodes[last])];
        // Of a ford at a junction, half is on the way in and half on the way out.
        let is_ford = |index: &usize| self.feature(nodes[*index]).is_some_and(|feature| feature.is_ford);
        let fords: f64 = (0..=last).filter(is_ford).map(|index| if index % last == 0 { 0.5 } else { 1.0 }).sum();
        let fords = fords.max(f64::from(road.is_ford));
        let risk = road.risk_per_km * flat_length(&line) / 1000.0 + fords * self.extract.profile.ford_risk;
        // An edge has one speed limit, so a road with two becomes twin one-way edges.
        let oneway = road.speeds[0] != road.speeds[1];
        for speed in &road.speeds[..1 + usize::from(oneway)] {
            if let Some(speed) = speed {
                let speed_limit = Some((speed * 1e3).round().max(1.0) / 1e3).filter(|limit| limit.is_finite());
                let costs = if risk > 0.0 { vec![("risk".into(), risk)] } else { Vec::new() };
                let edge = Edge { oneway, speed_limit, costs, ..Edge::new(ends[0], ends[1]) };
                self.draft.edge(edge.shape(line[1..last].iter().copied()), None);
                self.draft.aloft.edges.push(road.off_ground);
            }
            line.reverse();
            ends.reverse();
        }
    }
}
