//! Cuts ways into links between neighbouring nodes, and merges the links into chains from junction to junction.

use super::{Extract, Road};

/// From one node to the next, both by position in the extract.
#[derive(Clone, Copy)]
struct Link {
    ends: [u32; 2],
    way: u32,
}

/// A stretch of road that is the same all along, with nothing on it but bends and fords.
pub(super) struct Chain {
    pub nodes: Vec<u32>,
    pub road: Road,
}

pub(super) struct Links<'a> {
    extract: &'a Extract,
    links: Vec<Link>,
    /// For each node, how many links end at it, and the first two.
    meeting: Vec<(u32, [u32; 2])>,
    /// The nodes next to one that the file lacks.
    pub cut_ends: Vec<u32>,
    pub missing: usize,
}

impl<'a> Links<'a> {
    /// The extract's nodes must be sorted by id.
    pub fn new(extract: &'a Extract) -> Self {
        let meeting = vec![(0, [0; 2]); extract.nodes.len()];
        let mut all = Links { extract, links: Vec::new(), meeting, cut_ends: Vec::new(), missing: 0 };
        let find = |id: &i64| extract.nodes.binary_search_by_key(id, |node| node.id).ok().map(|index| index as u32);
        for (way, (_, refs)) in extract.ways.iter().enumerate() {
            let nodes: Vec<_> = extract.refs[refs.clone()].iter().map(find).collect();
            all.missing += usize::from(nodes.contains(&None));
            for pair in nodes.windows(2) {
                match *pair {
                    [Some(from), Some(to)] if from != to => all.add(Link { ends: [from, to], way: way as u32 }),
                    [Some(end), None] | [None, Some(end)] => all.cut_ends.push(end),
                    _ => {}
                }
            }
        }
        all
    }

    fn add(&mut self, link: Link) {
        for end in link.ends {
            let (count, first) = &mut self.meeting[end as usize];
            if let Some(slot) = first.get_mut(*count as usize) {
                *slot = self.links.len() as u32;
            }
            *count += 1;
        }
        self.links.push(link);
    }

    /// A link's far end and its road, as seen from one of its ends.
    fn leaving(&self, node: u32, link: u32) -> (u32, Road) {
        let Link { ends, way } = self.links[link as usize];
        let road = self.extract.ways[way as usize].0;
        if ends[0] == node { (ends[1], road) } else { (ends[0], road.reversed()) }
    }

    /// The link by which a chain that comes along `link` goes on from `node`, if it does.
    fn onward(&self, node: u32, link: u32) -> Option<u32> {
        let (2, [a, b]) = self.meeting[node as usize] else { return None };
        let feature = self.extract.features.get(&self.extract.nodes[node as usize].id);
        let is_plain = feature.is_none_or(|feature| !feature.is_barred && feature.name.is_none());
        (is_plain && self.leaving(node, a).1 == self.leaving(node, b).1.reversed()).then_some(if link == a {
            b
        } else {
            a
        })
    }

    /// Every link lies in one chain. A ring with no junction begins and ends at its way's first node.
    pub fn chains(&self) -> Vec<Chain> {
        let (mut used, mut chains) = (vec![false; self.links.len()], Vec::new());
        for rings in [false, true] {
            for (first, ends) in (0..).zip(self.links.iter().map(|link| link.ends)) {
                let start = || ends.into_iter().find(|&end| rings || self.onward(end, first).is_none());
                let Some(mut node) = (!used[first as usize]).then(start).flatten() else { continue };
                let mut chain = Chain { nodes: vec![node], road: self.leaving(node, first).1 };
                let mut next = Some(first);
                while let Some(link) = next.filter(|&link| !used[link as usize]) {
                    used[link as usize] = true;
                    node = self.leaving(node, link).0;
                    chain.nodes.push(node);
                    next = self.onward(node, link);
                }
                chains.push(chain);
            }
        }
        chains
    }
}

impl Road {
    fn reversed(self) -> Road {
        Road { speeds: [self.speeds[1], self.speeds[0]], ..self }
    }
}
