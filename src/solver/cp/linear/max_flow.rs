//! Small maximum flows in the support of a fractional solution, to find its thinnest cuts.

use crate::solver::NONE;

const NOTHING: f64 = 1e-7;
/// In place of the entry by which a search came to a node: it began there.
const SINK: u32 = NONE - 1;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Plain,
    Source,
    /// No flow may pass.
    Barred,
}

#[derive(Default)]
pub(super) struct MaxFlow {
    pub roles: Vec<Role>,
    /// An arc is two entries, itself and its reverse: the node that each comes from, and what more it can carry.
    entries: Vec<(u32, f64)>,
    into: Vec<Vec<u32>>,
    /// By node: the entry by which the search came to it.
    via: Vec<u32>,
    reached: Vec<usize>,
    pushed: Vec<(u32, f64)>,
}

impl MaxFlow {
    pub fn reset(&mut self, nodes: usize, arcs: impl Iterator<Item = (usize, usize, f64)>) {
        self.roles.resize(nodes, Role::Plain);
        self.via.resize(nodes, NONE);
        self.into.resize(nodes, Vec::new());
        self.into.iter_mut().for_each(Vec::clear);
        self.entries.clear();
        for (tail, head, capacity) in arcs {
            self.into[head].push(self.entries.len() as u32);
            self.into[tail].push(self.entries.len() as u32 + 1);
            self.entries.extend([(tail as u32, capacity), (head as u32, 0.0)]);
        }
    }

    /// If less than `wanted` can flow from the sources to the sinks: the smallest set round the sinks that shows it.
    pub fn bottleneck(&mut self, sinks: &[usize], mut wanted: f64) -> Option<Vec<usize>> {
        while wanted > NOTHING {
            let Some(source) = self.search(sinks) else { break };
            let first = self.pushed.len();
            let mut node = source;
            while self.via[node] != SINK {
                self.pushed.push((self.via[node], 0.0));
                node = self.entries[self.via[node] as usize ^ 1].0 as usize;
            }
            let flow = self.pushed[first..].iter().map(|push| self.entries[push.0 as usize].1).fold(wanted, f64::min);
            for (entry, amount) in &mut self.pushed[first..] {
                *amount = flow;
                self.entries[*entry as usize].1 -= flow;
                self.entries[*entry as usize ^ 1].1 += flow;
            }
            wanted -= flow;
        }
        for (entry, flow) in self.pushed.drain(..) {
            self.entries[entry as usize].1 += flow;
            self.entries[entry as usize ^ 1].1 -= flow;
        }
        (wanted > NOTHING).then(|| self.reached.clone())
    }

    /// Searches backwards from the sinks for the nearest source.
    fn search(&mut self, sinks: &[usize]) -> Option<usize> {
        self.reached.drain(..).for_each(|node| self.via[node] = NONE);
        self.reached.extend(sinks);
        sinks.iter().for_each(|&sink| self.via[sink] = SINK);
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for &entry in &self.into[node] {
                let (from, room) = (self.entries[entry as usize].0 as usize, self.entries[entry as usize].1);
                if room > NOTHING && self.via[from] == NONE && self.roles[from] != Role::Barred {
                    self.via[from] = entry;
                    self.reached.push(from);
                    if self.roles[from] == Role::Source {
                        return Some(from);
                    }
                }
            }
        }
        None
    }
}
