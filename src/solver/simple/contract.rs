//! Takes optional nodes out of a simple-path model, where that changes no route: each way through the node becomes
//! one arc. It is safe when no simple path can use two of those arcs, because they share a tail, share a head, or are
//! each other's reverse. One-way streets lose about half their junctions so.

use smallvec::SmallVec;

use crate::solver::digraph::{ArcList, Digraph};
use crate::solver::rules::{Rules, Totals};
use crate::solver::watch::{Halt, Watch};

/// A node with more arcs than this on one side is not looked at.
const MOST_ARCS: usize = 8;

/// What the tags of contracted arcs stand for. Tags below `first` stand for themselves.
pub(super) struct Joins {
    pub first: u32,
    pub parts: Vec<[u32; 2]>,
}

impl Joins {
    /// The plain tags that make up a tag, in order.
    pub fn unfold(&self, tag: u32) -> impl Iterator<Item = u32> {
        let mut stack: SmallVec<[u32; 16]> = smallvec::smallvec![tag];
        std::iter::from_fn(move || {
            let mut tag = stack.pop()?;
            while let Some(&[first, second]) = tag.checked_sub(self.first).map(|join| &self.parts[join as usize]) {
                stack.push(second);
                tag = first;
            }
            Some(tag)
        })
    }
}

struct Arc {
    tail: usize,
    head: usize,
    costs: Totals,
    tag: u32,
}

type List = SmallVec<[u32; 4]>;

struct Editor {
    arcs: Vec<Arc>,
    ins: Vec<List>,
    outs: Vec<List>,
}

/// Returns the smaller graph, and the old number of each of its nodes. Only the arcs that are `alive` count.
pub(super) fn contract<'a>(
    graph: &Digraph,
    alive: &[bool],
    rules: &Rules,
    joins: &mut Joins,
    watch: &'a Watch,
) -> Result<(Digraph<'a>, Vec<usize>), Halt> {
    let _lease = watch.lease(2 * size_of::<Arc>() * graph.arcs() + 64 * graph.nodes())?;
    let mut editor = Editor {
        arcs: Vec::with_capacity(2 * graph.arcs()),
        ins: vec![List::new(); graph.nodes()],
        outs: vec![List::new(); graph.nodes()],
    };
    for arc in (0..graph.arcs()).filter(|&arc| alive[arc]) {
        watch.tick(editor.arcs.len())?;
        let (tail, head) = (graph.tail(arc), graph.head(arc));
        editor.add(Arc { tail, head, costs: Totals::from_slice(graph.costs(arc)), tag: graph.tag(arc) });
    }
    let mut waiting: Vec<usize> = (rules.keys()..graph.nodes()).collect();
    for turn in 0.. {
        watch.tick(turn)?;
        let Some(node) = waiting.pop() else { break };
        let Some(ways) = editor.ways_through(node) else { continue };
        for arc in editor.ins[node].clone().into_iter().chain(editor.outs[node].clone()) {
            let Arc { tail, head, .. } = editor.arcs[arc as usize];
            waiting.extend(Some(tail + head - node).filter(|&other| other >= rules.keys()));
            editor.remove(arc);
        }
        for (first, second) in ways {
            let (first, second) = (&editor.arcs[first as usize], &editor.arcs[second as usize]);
            let (tail, head) = (first.tail, second.head);
            if tail.max(head) >= rules.keys() || rules.may_follow(tail, head) {
                let costs = first.costs.iter().zip(&second.costs).map(|(first, second)| first + second).collect();
                joins.parts.push([first.tag, second.tag]);
                editor.add(Arc { tail, head, costs, tag: joins.first + joins.parts.len() as u32 - 1 });
            }
        }
    }

    let kept: Vec<usize> = (0..graph.nodes())
        .filter(|&node| node < rules.keys() || editor.ins[node].len() + editor.outs[node].len() > 0)
        .collect();
    let mut numbers = vec![0; graph.nodes()];
    kept.iter().enumerate().for_each(|(number, &node)| numbers[node] = number);
    let mut list = ArcList::new(rules.dims(), watch)?;
    for arc in editor.ins.iter().flatten().map(|&arc| &editor.arcs[arc as usize]) {
        list.push(numbers[arc.tail], numbers[arc.head], &arc.costs, arc.tag)?;
    }
    Ok((list.finish(kept.len())?, kept))
}

impl Editor {
    /// Adds an arc, and of it and those beside it keeps only the ones that no other matches in every dimension.
    fn add(&mut self, new: Arc) {
        let matches = |a: &Arc, b: &Arc| a.head == b.head && a.costs.iter().zip(&b.costs).all(|(a, b)| a <= b);
        let beside = self.outs[new.tail].iter().rev().take(2 * MOST_ARCS).copied();
        if beside.clone().any(|arc| matches(&self.arcs[arc as usize], &new)) {
            return;
        }
        let beaten: List = beside.filter(|&arc| matches(&new, &self.arcs[arc as usize])).collect();
        beaten.into_iter().for_each(|arc| self.remove(arc));
        self.outs[new.tail].push(self.arcs.len() as u32);
        self.ins[new.head].push(self.arcs.len() as u32);
        self.arcs.push(new);
    }

    fn remove(&mut self, arc: u32) {
        let Arc { tail, head, .. } = self.arcs[arc as usize];
        self.outs[tail].retain(|other| *other != arc);
        self.ins[head].retain(|other| *other != arc);
    }

    /// The pairs of arcs by which a route can pass a node, if it is safe to join them and they are not more.
    fn ways_through(&self, node: usize) -> Option<SmallVec<[(u32, u32); 16]>> {
        let (ins, outs) = (&self.ins[node], &self.outs[node]);
        if ins.len() + outs.len() == 0 || (ins.len().max(outs.len()) > MOST_ARCS && ins.len().min(outs.len()) > 0) {
            return None;
        }
        let ends = |&(first, second): &(u32, u32)| (self.arcs[first as usize].tail, self.arcs[second as usize].head);
        let mut ways: SmallVec<[(u32, u32); 16]> = SmallVec::new();
        for way in ins.iter().flat_map(|&first| outs.iter().map(move |&second| (first, second))) {
            let (tail, head) = ends(&way);
            let excludes = |other: (usize, usize)| other.0 == tail || other.1 == head || other == (head, tail);
            if tail != head {
                if ways.len() == ins.len() + outs.len() || !ways.iter().map(ends).all(excludes) {
                    return None;
                }
                ways.push(way);
            }
        }
        Some(ways)
    }
}
