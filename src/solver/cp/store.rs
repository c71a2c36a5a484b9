//! What is decided so far, and the trail by which to take it back.

use super::prefix::Prefix;
use crate::solver::NONE;
use crate::solver::digraph::Digraph;
use crate::solver::rules::{END, Rules, START};
use crate::solver::watch::Halt;

/// Why propagation ended early.
pub(super) enum Failure {
    /// No route of interest agrees with the store.
    Conflict,
    Halt(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Failure::Halt(halt)
    }
}

pub(super) type Propagation = Result<(), Failure>;

/// Arcs of which a route uses some or none: the subject of a decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Group {
    /// The arcs into a node.
    Node(usize),
    /// The arcs between two nodes, either way. `START` stands for `END` too, as a tour has them in one place.
    Link(usize, usize),
    Arc(usize),
}

impl Group {
    pub fn link(tail: usize, head: usize) -> Group {
        let head = if head == END { START } else { head };
        Group::Link(tail.min(head), tail.max(head))
    }

    pub fn arcs(self, graph: &Digraph) -> Vec<usize> {
        match self {
            Group::Node(node) => graph.arcs_into(node).collect(),
            Group::Link(_, node) => {
                let around = graph.arcs_into(node).chain(graph.arcs_from(node));
                around.filter(|&arc| Group::link(graph.tail(arc), graph.head(arc)) == self).collect()
            }
            Group::Arc(arc) => vec![arc],
        }
    }
}

#[derive(Clone, Copy)]
enum Change {
    Removed(u32),
    Taken(u32),
    Required(u32),
    FarEnd { node: u32, was: u32 },
}

/// A state of the store to come back to.
#[derive(Clone)]
pub(super) struct Mark {
    trail: usize,
    links: usize,
    prefix: Prefix,
    pub bound: i64,
}

pub(super) struct Store<'a> {
    pub graph: &'a Digraph<'a>,
    /// The most that a route of interest costs. It only falls, and is not trailed.
    pub ceiling: i64,
    /// No route of interest that agrees with the store costs less.
    pub bound: i64,
    pub prefix: Prefix,
    /// The links that must be used.
    pub links: Vec<Group>,
    /// Nodes that have lost an arc or become required, and arcs newly taken, for the propagators to look at.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
    pub newly_taken: Vec<u32>,
    alive: Vec<bool>,
    nodes: Vec<Node>,
    trail: Vec<Change>,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// How many arcs are left.
    pub ins: u32,
    pub outs: u32,
    /// The arcs that are taken.
    pub taken_in: u32,
    pub taken_out: u32,
    pub required: bool,
    /// At an end of a chain of taken arcs: the other end.
    pub far_end: u32,
}

impl<'a> Store<'a> {
    pub fn new(graph: &'a Digraph, rules: &Rules) -> Self {
        let node = |node: usize| Node {
            ins: graph.arcs_into(node).len() as u32,
            outs: graph.arcs_from(node).len() as u32,
            taken_in: NONE,
            taken_out: NONE,
            required: node < rules.keys(),
            far_end: node as u32,
        };
        Store {
            graph,
            ceiling: crate::solver::INFINITE / 2,
            bound: 0,
            prefix: Prefix::new(rules),
            links: Vec::new(),
            changed: (0..graph.nodes() as u32).collect(),
            is_changed: vec![true; graph.nodes()],
            newly_taken: Vec::new(),
            alive: vec![true; graph.arcs()],
            nodes: (0..graph.nodes()).map(node).collect(),
            trail: Vec::new(),
        }
    }

    #[inline]
    pub fn node(&self, node: usize) -> &Node {
        &self.nodes[node]
    }

    #[inline]
    pub fn is_alive(&self, arc: usize) -> bool {
        self.alive[arc]
    }

    #[inline]
    pub fn is_taken(&self, arc: usize) -> bool {
        self.nodes[self.graph.head(arc)].taken_in == arc as u32
    }

    /// Whether it is decided that the route uses some arc of a group.
    pub fn uses(&self, group: Group) -> bool {
        match group {
            Group::Node(node) => self.nodes[node].required,
            Group::Link(..) => self.links.contains(&group),
            Group::Arc(arc) => self.is_taken(arc),
        }
    }

    /// Grows with every change.
    pub fn changes(&self) -> usize {
        self.trail.len()
    }

    pub fn next_changed(&mut self) -> Option<usize> {
        self.changed.pop().map(|node| node as usize).inspect(|&node| self.is_changed[node] = false)
    }

    #[inline]
    fn touch(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_changed[node], true) {
            self.changed.push(node as u32);
        }
    }

    #[inline]
    pub fn remove(&mut self, arc: usize) -> Propagation {
        if !self.alive[arc] {
            return Ok(());
        }
        if self.is_taken(arc) {
            return Err(Failure::Conflict);
        }
        let (tail, head) = (self.graph.tail(arc), self.graph.head(arc));
        self.alive[arc] = false;
        self.trail.push(Change::Removed(arc as u32));
        self.nodes[tail].outs -= 1;
        self.nodes[head].ins -= 1;
        if self.nodes[tail].outs <= 1 {
            self.touch(tail);
        }
        if self.nodes[head].ins <= 1 {
            self.touch(head);
        }
        Ok(())
    }

    /// Puts an arc on the route, and removes its rivals at both ends.
    pub fn take(&mut self, arc: usize) -> Propagation {
        if self.is_taken(arc) {
            return Ok(());
        }
        if !self.alive[arc] {
            return Err(Failure::Conflict);
        }
        let (graph, tail, head) = (self.graph, self.graph.tail(arc), self.graph.head(arc));
        graph
            .arcs_from(tail)
            .chain(graph.arcs_into(head))
            .filter(|&rival| rival != arc)
            .try_for_each(|rival| self.remove(rival))?;
        (self.nodes[tail].taken_out, self.nodes[head].taken_in) = (arc as u32, arc as u32);
        self.trail.push(Change::Taken(arc as u32));
        self.newly_taken.push(arc as u32);
        self.require(tail);
        self.require(head);
        Ok(())
    }

    pub fn require(&mut self, node: usize) {
        if !std::mem::replace(&mut self.nodes[node].required, true) {
            self.trail.push(Change::Required(node as u32));
            self.touch(node);
        }
    }

    /// Keeps the route off a node.
    pub fn skip(&mut self, node: usize) -> Propagation {
        let Node { ins, outs, required, .. } = self.nodes[node];
        match (required, ins + outs) {
            (true, _) => Err(Failure::Conflict),
            (false, 0) => Ok(()),
            _ => self.graph.arcs_from(node).chain(self.graph.arcs_into(node)).try_for_each(|arc| self.remove(arc)),
        }
    }

    /// Decides that the route uses some arc of a group, or none.
    pub fn decide(&mut self, group: Group, used: bool) -> Propagation {
        match (group, used) {
            (Group::Arc(arc), true) => return self.take(arc),
            (Group::Node(node), true) => self.require(node),
            (Group::Link(..), true) => self.links.push(group),
            (_, false) => return group.arcs(self.graph).into_iter().try_for_each(|arc| self.remove(arc)),
        }
        Ok(())
    }

    pub fn set_far_end(&mut self, node: usize, far_end: usize) {
        let was = std::mem::replace(&mut self.nodes[node].far_end, far_end as u32);
        self.trail.push(Change::FarEnd { node: node as u32, was });
    }

    pub fn raise_bound(&mut self, bound: i64) -> Propagation {
        self.bound = self.bound.max(bound);
        if self.bound > self.ceiling { Err(Failure::Conflict) } else { Ok(()) }
    }

    /// Call only when propagation has nothing left to look at.
    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), links: self.links.len(), prefix: self.prefix.clone(), bound: self.bound }
    }

    pub fn undo(&mut self, mark: &Mark) {
        for change in self.trail.drain(mark.trail..).rev() {
            match change {
                Change::Removed(arc) => {
                    self.alive[arc as usize] = true;
                    self.nodes[self.graph.tail(arc as usize)].outs += 1;
                    self.nodes[self.graph.head(arc as usize)].ins += 1;
                }
                Change::Taken(arc) => {
                    self.nodes[self.graph.tail(arc as usize)].taken_out = NONE;
                    self.nodes[self.graph.head(arc as usize)].taken_in = NONE;
                }
                Change::Required(node) => self.nodes[node as usize].required = false,
                Change::FarEnd { node, was } => self.nodes[node as usize].far_end = was,
            }
        }
        self.changed.drain(..).for_each(|node| self.is_changed[node as usize] = false);
        self.newly_taken.clear();
        self.links.truncate(mark.links);
        (self.prefix, self.bound) = (mark.prefix.clone(), mark.bound);
    }
}
