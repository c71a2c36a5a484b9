//! The cheapest order of the stops under one table of legs, with no regard to limits or windows.

use super::Bounds;
use super::linear::relax;
use crate::solver::INFINITE;
use crate::solver::digraph::ArcList;
use crate::solver::hops::Matrix;
use crate::solver::model::Model;
use crate::solver::rules::{END, FIRST_STOP, START};
use crate::solver::run::Context;
use crate::solver::subsets::{Subsets, members};
use crate::solver::watch::Halt;

/// Up to here the order is found exactly; beyond, a linear relaxation is quicker.
const EXACT_STOPS: usize = 13;

pub(in crate::solver) struct Tour {
    /// No route weighs less.
    pub weight: i64,
    /// The legs that reach that weight: a whole tour in order, or shares of several.
    pub shares: Vec<(usize, usize, f64)>,
    pub is_whole: bool,
    /// By leg: what the other legs of a route that uses it weigh at least.
    pub others: Matrix,
}

impl Tour {
    pub fn new(context: Context, legs: &Matrix) -> Result<Tour, Halt> {
        if Tour::is_exact(context) { Tour::exact(context, legs) } else { Tour::relaxed(context, legs) }
    }

    pub fn is_exact(context: Context) -> bool {
        context.rules.stop_count() <= EXACT_STOPS && context.forced != Some(Bounds::Linear)
    }

    fn relaxed(context: Context, legs: &Matrix) -> Result<Tour, Halt> {
        let (rules, mut arcs) = (context.rules, ArcList::new(1, context.watch)?);
        let pairs = (0..legs.size).flat_map(|to| (0..legs.size).map(move |from| (from, to)));
        for (from, to) in pairs.filter(|&(from, to)| legs.get(from, to) < INFINITE) {
            arcs.push(from, to, &[legs.get(from, to)], 0)?;
        }
        let (graph, expand) = (arcs.finish(legs.size)?, |_, _: &mut Vec<_>| Ok(()));
        let model =
            Model { graph, rules, vertices: Vec::new(), weights: Vec::new(), complete_to: None, expand: &expand };
        let relaxed = relax(context, &model)?;
        let (mut shares, mut others) = (Vec::new(), Matrix::new(legs.size, |_, _| INFINITE));
        for (arc, &(share, through)) in relaxed.arcs.iter().enumerate() {
            let (from, to) = (model.graph.tail(arc), model.graph.head(arc));
            others.set(from, to, if through < INFINITE { (through - legs.get(from, to)).max(0) } else { INFINITE });
            shares.extend((share > 1e-9).then_some((from, to, share)));
        }
        Ok(Tour { weight: relaxed.bound, shares, is_whole: false, others })
    }

    fn exact(context: Context, legs: &Matrix) -> Result<Tour, Halt> {
        let Context { rules, watch, .. } = context;
        let (ahead, behind) = (Subsets::to_end(legs, rules, watch)?, Subsets::from_start(legs, rules, watch)?);
        let all = (1usize << rules.stop_count()) - 1;
        let weight = ahead.finish(all, |to| legs.get(START, to)).0;

        let (mut shares, mut from, mut left) = (Vec::new(), START, all);
        while weight < INFINITE && from != END {
            let to = ahead.finish(left, |to| legs.get(from, to)).1;
            shares.push((from, to, 1.0));
            (from, left) = (to, if to == END { 0 } else { left ^ 1 << (to - FIRST_STOP) });
        }

        let mut others = Matrix::new(legs.size, |from, to| match (from, to) {
            (START, END) => 0,
            (START, FIRST_STOP..) => ahead.get(all ^ 1 << (to - FIRST_STOP), to - FIRST_STOP),
            (FIRST_STOP.., END) => behind.get(all ^ 1 << (from - FIRST_STOP), from - FIRST_STOP),
            _ => INFINITE,
        });
        let mut onward = Vec::new();
        for done in 1..all {
            watch.tick(done)?;
            let left = all ^ done;
            onward.clear();
            onward.extend(members(left).map(|to| (to + FIRST_STOP, ahead.get(left ^ 1 << to, to))));
            for from in members(done) {
                let so_far = behind.get(done ^ 1 << from, from);
                let row = &mut others.cells_mut()[(from + FIRST_STOP) * legs.size..];
                onward.iter().for_each(|&(to, rest)| row[to] = row[to].min(so_far + rest));
            }
        }
        Ok(Tour { weight, shares, is_whole: weight < INFINITE, others })
    }
}
