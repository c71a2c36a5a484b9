//! A set of legs, and the model that they make.

use std::collections::hash_map::Entry;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::table::Table;
use crate::solver::INFINITE;
use crate::solver::digraph::ArcList;
use crate::solver::dijkstra::Dijkstra;
use crate::solver::model::Model;
use crate::solver::reduce::Network;
use crate::solver::run::Context;
use crate::solver::watch::{Halt, Lease};
use crate::solver::weights::Weights;
use crate::terrain::Step;

/// Where to find a leg's roads.
enum Roads<'a> {
    Shortest(&'a Table<'a>, u32, u32),
    Listed(Box<[u32]>),
}

pub(super) struct Legs<'a> {
    context: Context<'a>,
    network: &'a Network<'a>,
    arcs: ArcList<'a>,
    /// By tag.
    roads: Vec<Roads<'a>>,
    bytes: usize,
    lease: Lease<'a>,
}

impl<'a> Legs<'a> {
    pub fn new(context: Context<'a>, network: &'a Network<'a>) -> Result<Self, Halt> {
        let (arcs, lease) = (ArcList::new(context.rules.dims(), context.watch)?, context.watch.lease(0)?);
        Ok(Legs { context, network, arcs, roads: Vec::new(), bytes: 0, lease })
    }

    /// The distinct legs of some tables.
    pub fn shortest(context: Context<'a>, network: &'a Network<'a>, tables: &[&'a Table<'a>]) -> Result<Self, Halt> {
        let (mut legs, keys) = (Legs::new(context, network)?, context.rules.keys());
        for (to, from) in (0..keys).flat_map(|to| (0..keys).map(move |from| (to, from))) {
            for (index, table) in tables.iter().enumerate().filter(|(_, table)| table.legs.get(from, to) < INFINITE) {
                let costs = table.costs(from, to);
                if tables[..index].iter().all(|earlier| earlier.costs(from, to) != costs) {
                    legs.add(from, to, costs, Roads::Shortest(table, from as u32, to as u32), 0)?;
                }
            }
        }
        Ok(legs)
    }

    pub fn add_listed(&mut self, from: usize, to: usize, costs: &[i64], roads: Box<[u32]>) -> Result<(), Halt> {
        let bytes = size_of_val(&*roads);
        self.add(from, to, costs, Roads::Listed(roads), bytes)
    }

    fn add(&mut self, from: usize, to: usize, costs: &[i64], roads: Roads<'a>, bytes: usize) -> Result<(), Halt> {
        self.arcs.push(from, to, costs, self.roads.len() as u32)?;
        self.roads.push(roads);
        self.bytes += bytes + size_of::<Roads>();
        if self.roads.len().is_multiple_of(64) { self.lease.resize(self.bytes) } else { Ok(()) }
    }

    /// Lends out the model of these legs. See [`Model`] for `weights` and `complete_to`.
    pub fn with_model<T>(
        self,
        weights: Vec<Weights>,
        complete_to: Option<i64>,
        work: impl FnOnce(&Model) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let Legs { context, network, arcs, roads, .. } = self;
        let found = Mutex::new((Dijkstra::default(), FxHashMap::<u32, Vec<usize>>::default()));
        let expand = |tag: u32, steps: &mut Vec<Step>| {
            match roads[tag as usize] {
                Roads::Listed(ref arcs) => arcs.iter().for_each(|&arc| network.expand(arc as usize, steps)),
                Roads::Shortest(table, from, to) => {
                    let (search, paths) = &mut *found.lock().unwrap_or_else(PoisonError::into_inner);
                    if let Entry::Vacant(path) = paths.entry(tag) {
                        path.insert(table.path(context, network, search, (from as usize, to as usize))?);
                    }
                    paths[&tag].iter().for_each(|&arc| network.expand(arc, steps));
                }
            }
            Ok(())
        };
        let (graph, rules) = (arcs.finish(context.rules.keys())?, context.rules);
        work(&Model { graph, rules, vertices: network.keys.clone(), weights, complete_to, expand: &expand })
    }
}
