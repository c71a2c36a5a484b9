//! The first programme of a model: a column for each arc, and rows for the flow equations and the limits.

use super::cuts::{Cut, Cuts};
use super::{JITTER, Linear, MOST_ROWS, Row};
use crate::solver::cp::store::Store;
use crate::solver::lp::Simplex;
use crate::solver::model::Model;
use crate::solver::rules::{END, START};
use crate::solver::run::Context;
use crate::solver::watch::Halt;
use crate::solver::weights::Weights;

impl<'a> Linear<'a> {
    /// The programme for the arcs that are left before any decision; none if it would be too large.
    pub fn new(context: Context<'a>, model: &'a Model, store: &Store) -> Result<Option<Self>, Halt> {
        let (graph, rules) = (&model.graph, model.rules);
        let Some(mut linear) = Self::of_paths(context, model, store, &Weights::objective(rules), model.grain())? else {
            return Ok(None);
        };
        for dim in rules.limited().filter(|_| rules.dims() > 1) {
            // Scaled by a power of two, which is exact. The limit gives way for the rounding of huge costs.
            let size = (rules.limits[dim].max(1) as u64).next_power_of_two() as f64;
            let arcs = linear.arcs.iter().map(|&arc| (arc as usize, graph.costs(arc as usize)[dim] as f64 / size));
            let arcs = arcs.filter(|entry| entry.1 > 0.0).collect();
            linear.add(Row::Lasting, Cut { arcs, bounds: (0.0, rules.limits[dim] as f64 / size * (1.0 + 1e-15)) });
        }
        Ok(Some(linear))
    }

    pub(super) fn of_paths(
        context: Context<'a>,
        model: &'a Model,
        store: &Store,
        weights: &Weights,
        grain: i64,
    ) -> Result<Option<Self>, Halt> {
        let (graph, watch) = (&model.graph, context.watch);
        let nodes: Vec<usize> =
            (0..graph.nodes()).filter(|&node| store.node(node).outs > 0 || node < model.rules.keys()).collect();
        let arcs: Vec<u32> = (0..graph.arcs() as u32).filter(|&arc| store.is_alive(arc as usize)).collect();
        let rows = nodes.len() + nodes.iter().filter(|&&node| store.node(node).required).count();
        let bytes = Simplex::bytes(rows + rows / 4, arcs.len(), 3 * arcs.len());
        let Some(lease) = watch.lease(bytes).ok().filter(|_| rows <= MOST_ROWS) else { return Ok(None) };
        watch.check()?;

        let weight = |&arc: &u32| weights.of(graph.costs(arc as usize)) as f64;
        let unit = (arcs.iter().map(weight).fold(0.0, f64::max) / 1e8).max(grain as f64);
        let noise = |&arc: &u32| {
            0.5 + f64::from(arc.wrapping_mul(0x9E37_79B9).rotate_left(15).wrapping_mul(0x85EB_CA6B)) / 2f64.powi(33)
        };
        let costs = arcs.iter().map(|arc| weight(arc) / unit + noise(arc) * JITTER / nodes.len() as f64).collect();
        let mut linear = Linear {
            simplex: Simplex::new(costs),
            support: Vec::new(),
            inflows: vec![0.0; graph.nodes()],
            model,
            watch,
            arcs,
            columns: Vec::new(),
            rows: Vec::new(),
            cuts: Cuts::new((0..graph.nodes()).map(|node| store.node(node).required).collect()),
            unit,
            grain,
            certified: 0.0,
            reduced: Vec::new(),
            lease,
        };
        linear.number_columns();
        for node in nodes {
            watch.check()?;
            let ins = graph.arcs_into(node).map(|arc| (arc, 1.0));
            let outs = |sign: f64| graph.arcs_from(node).map(move |arc| (arc, sign));
            if !store.node(node).required {
                linear.add(Row::Lasting, Cut { arcs: ins.chain(outs(-1.0)).collect(), bounds: (0.0, 0.0) });
                continue;
            }
            for arcs in
                (node != START).then(|| ins.collect()).into_iter().chain((node != END).then(|| outs(1.0).collect()))
            {
                linear.add(Row::Lasting, Cut { arcs, bounds: (1.0, 1.0) });
            }
        }
        Ok(Some(linear))
    }
}
