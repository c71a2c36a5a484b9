//! Prices the limits: looks for the multipliers under which the cheapest tour gives the best bound.
//!
//! The multipliers are the duals of a small linear programme that mixes the tours seen so far (Kelley's cutting
//! planes). They only choose which bounds are computed; each bound is exact whatever their quality.

use super::legs::Legs;
use super::table::Table;
use crate::mission::Itinerary;
use crate::solver::cp::Tour;
use crate::solver::dijkstra::Dijkstra;
use crate::solver::hops::Hops;
use crate::solver::lp::{Outcome, Simplex};
use crate::solver::reduce::Network;
use crate::solver::rules::{END, FIRST_STOP, Rules};
use crate::solver::run::Run;
use crate::solver::watch::Halt;
use crate::solver::weights::Weights;
use crate::solver::{INFINITE, probe};

/// The search for multipliers ends when they cannot raise the bound by more than this fraction.
const CLOSE_ENOUGH: f64 = 0.002;
const MOST_ROUNDS: usize = 10;
/// What exceeding a limit by its own size costs in the mix, in units of the dearest tour.
const EXCESS_PRICE: f64 = 1000.0;

pub(super) struct Relaxed<'a> {
    pub table: Table<'a>,
    pub tour: Tour,
}

/// The tables under which bounds were found, the strongest first. Unless the run is proven by then, they include
/// [`Weights::basic`].
pub(super) fn relax<'a>(run: &mut Run<'a>, network: &Network) -> Result<Vec<Relaxed<'a>>, Halt> {
    let rules = run.context.rules;
    let mut relaxed: Vec<Relaxed> = Vec::new();
    for weights in Weights::basic(rules) {
        if relaxed.is_empty() || !run.is_proven() {
            relaxed.push(measure(run, network, weights, &relaxed)?);
        }
    }
    for _ in 0..MOST_ROUNDS {
        let has_room = run.context.watch.free_bytes() / 2 > 16 * rules.keys() * network.roads.nodes();
        if run.is_proven() || !has_room {
            break;
        }
        let Some((weights, promise)) = next_weights(run, network, &relaxed)? else { break };
        let is_known = relaxed.iter().any(|known| known.table.weights == weights);
        if is_known || promise <= run.bound() as f64 * (1.0 + CLOSE_ENOUGH) {
            break;
        }
        relaxed.push(measure(run, network, weights, &relaxed)?);
    }
    relaxed.sort_by_key(|relaxed| std::cmp::Reverse(relaxed.table.weights.bound(relaxed.tour.weight)));
    Ok(relaxed)
}

/// Makes the table of the legs that the known tables leave to a better route, raises the bound by its tour, and tries
/// that tour as a route.
fn measure<'a>(run: &mut Run<'a>, network: &Network, weights: Weights, known: &[Relaxed]) -> Result<Relaxed<'a>, Halt> {
    let allowances: Vec<i64> = known.iter().map(|one| one.table.weights.allowance(run.ceiling())).collect();
    let wanted = |from, to| {
        let fits =
            |(one, &most): (&Relaxed, &i64)| one.table.legs.get(from, to) + one.tour.others.get(from, to) <= most;
        known.iter().zip(&allowances).all(fits)
    };
    let table = Table::new(run.context, network, weights, true, wanted)?;
    // An inexact tour is no route, and is slow to find, so there the probe goes first.
    if !Tour::is_exact(run.context) {
        let legs = Legs::shortest(run.context, network, &[&table])?;
        legs.with_model(vec![table.weights.clone()], None, |model| {
            probe::find(run, network, model, &Hops::new(run.context, model, &table.weights)?).map(drop)
        })?;
    }
    let tour = Tour::new(run.context, &table.legs)?;
    run.raise_bound(table.weights.bound(tour.weight));
    let rules = run.context.rules;
    let spent = table.spent(&tour.shares, &rules.zero());
    if tour.is_whole && rules.limited().all(|dim| spent[dim] <= rules.limits[dim] as f64) {
        let mut itinerary = Itinerary::default();
        for &(from, to, _) in &tour.shares {
            let path = table.path(run.context, network, &mut Dijkstra::default(), (from, to))?;
            path.into_iter().for_each(|arc| network.expand(arc, &mut itinerary.steps));
            itinerary.services.extend((to != END).then(|| (to - FIRST_STOP, itinerary.steps.len())));
        }
        run.guess(itinerary)?;
    }
    Ok(Relaxed { table, tour })
}

/// The weights to try next, and the most that any weights can make of the bound.
fn next_weights(run: &Run, network: &Network, relaxed: &[Relaxed]) -> Result<Option<(Weights, f64)>, Halt> {
    let rules = run.context.rules;
    let tours: Vec<Vec<f64>> = relaxed.iter().map(|one| one.table.spent(&one.tour.shares, &rules.zero())).collect();
    let objective = |spent: &Vec<f64>| spent[..rules.objective_dims].iter().sum::<f64>();
    let unit = tours.iter().map(objective).fold(1.0, f64::max);
    let limited: Vec<usize> = rules.limited().collect();
    let size = |dim: usize| rules.limits[dim].max(1) as f64;

    // A column for each tour's share, then one for each limit's excess. Only tiny excesses fit a column's range of
    // 0 to 1 at first, so each is scaled by the worst excess seen.
    let worst = |dim: usize| tours.iter().map(|spent| spent[dim] / size(dim)).fold(1.0, f64::max);
    let excess_costs = limited.iter().map(|&dim| EXCESS_PRICE * worst(dim));
    let mut mix = Simplex::new(tours.iter().map(|spent| objective(spent) / unit).chain(excess_costs).collect());
    for (excess, &dim) in limited.iter().enumerate() {
        let shares = tours.iter().enumerate().map(|(tour, spent)| (tour as u32, spent[dim] / size(dim)));
        let entries = shares.chain([((tours.len() + excess) as u32, -worst(dim))]).collect();
        mix.add_row(entries, -worst(dim), rules.limits[dim] as f64 / size(dim));
    }
    mix.add_row((0..tours.len() as u32).map(|tour| (tour, 1.0)).collect(), 1.0, 1.0);
    if mix.solve(f64::INFINITY, 1000, run.context.watch)? != Outcome::Optimal {
        return Ok(None);
    }
    let mut prices = vec![0.0; rules.dims()];
    for (row, &dim) in limited.iter().enumerate() {
        prices[dim] = (-mix.dual(row)).max(0.0) * unit / size(dim);
    }
    Ok(in_integers(rules, &network.most, &prices).map(|weights| (weights, mix.objective() * unit)))
}

/// Scales the prices as finely as the sums allow.
fn in_integers(rules: &Rules, most: &[i64], prices: &[f64]) -> Option<Weights> {
    let heaviest: f64 = most.iter().zip(prices).map(|(&most, price)| most as f64 * price).sum();
    let scale = ((INFINITE / 4) as f64 / (heaviest + rules.objective(most) as f64)).min(1e9).floor();
    let multipliers: Vec<i64> = prices.iter().map(|price| (price * scale) as i64).collect();
    (scale >= 1.0 && multipliers.iter().any(|&multiplier| multiplier > 0))
        .then(|| Weights::new(rules, scale as i64, &multipliers))
}
