//! How the programme changes during the search: rows come when they are broken, and go when they are long slack.

use super::cuts::Cut;
use super::{Linear, MOST_ROWS, Row};
use crate::solver::NONE;
use crate::solver::cp::store::{Group, Store};
use crate::solver::lp::Simplex;
use crate::solver::rules::START;
use crate::solver::watch::Halt;

/// A cut that has been slack for this many solves may go.
const OLD: u32 = 20;

impl Linear<'_> {
    pub(super) fn number_columns(&mut self) {
        self.columns = vec![NONE; self.model.graph.arcs()];
        (0..).zip(&self.arcs).for_each(|(column, &arc)| self.columns[arc as usize] = column);
    }

    pub(super) fn add(&mut self, row: Row, cut: Cut) {
        let entries = cut.arcs.into_iter().map(|(arc, entry)| (self.columns[arc], entry));
        self.simplex.add_row(entries.filter(|entry| entry.0 != NONE).collect(), cut.bounds.0, cut.bounds.1);
        self.rows.push((row, 0));
    }

    /// The variable that counts how many of a group's arcs are used, which is at most one on all but the tiniest tour.
    pub fn variable(&mut self, group: Group) -> usize {
        if let Group::Arc(arc) = group {
            return self.columns[arc] as usize;
        }
        let row = self.rows.iter().position(|row| row.0 == Row::Group(group)).unwrap_or_else(|| {
            let arcs = group.arcs(&self.model.graph).into_iter().map(|arc| (arc, 1.0)).collect();
            let most = if matches!(group, Group::Link(START, _)) { 2.0 } else { 1.0 };
            self.add(Row::Group(group), Cut { arcs, bounds: (0.0, most) });
            self.rows.len() - 1
        });
        self.simplex.slack(row)
    }

    /// Adds rows that the solution breaks, while there is room. Returns whether it did.
    pub(super) fn add_violated(&mut self, store: &Store) -> Result<bool, Halt> {
        let before = self.rows.len();
        let cuts = self.cuts.find(self.model, store, &self.support, &self.inflows, self.watch)?;
        let is_wrong = |&node: &usize| {
            let inflow = self.inflows[node];
            !self.cuts.certain[node] && (inflow > 1.0 + 1e-4 || (store.node(node).required && inflow < 1.0 - 1e-4))
        };
        let nodes: Vec<usize> = (0..self.inflows.len()).filter(is_wrong).collect();
        let rows = before + cuts.len() + nodes.len();
        let entries = self.simplex.entry_count() + cuts.iter().map(|cut| cut.arcs.len()).sum::<usize>();
        let bytes = Simplex::bytes(rows, self.arcs.len(), entries);
        if rows > MOST_ROWS + MOST_ROWS / 2 || self.lease.resize(bytes).is_err() {
            return Ok(false);
        }
        for cut in cuts {
            self.watch.check()?;
            self.add(Row::Cut, cut);
        }
        for node in nodes {
            self.variable(Group::Node(node));
        }
        Ok(self.rows.len() > before)
    }

    /// Drops old slack rows and, before any decision, the columns of removed arcs.
    pub fn tidy(&mut self, store: &Store, is_root: bool) {
        let simplex = &self.simplex;
        let keeps_column = |(column, &arc): (usize, &u32)| {
            !is_root || store.is_alive(arc as usize) || simplex.is_basic(column) || simplex.value(column) != 0.0
        };
        let keeps_row = |(row, &(kind, age)): (usize, &(Row, u32))| {
            let is_decided = matches!(kind, Row::Group(group) if store.links.contains(&group));
            kind == Row::Lasting || is_decided || age < OLD || !simplex.is_basic(simplex.slack(row))
        };
        let keeps_rows: Vec<bool> = self.rows.iter().enumerate().map(keeps_row).collect();
        if !is_root && keeps_rows.iter().filter(|&&keep| !keep).count() < 8 + self.rows.len() / 16 {
            return;
        }
        let keeps: Vec<bool> = self.arcs.iter().enumerate().map(keeps_column).chain(keeps_rows).collect();
        self.simplex.retain(&keeps);
        let mut keeps = keeps.into_iter();
        self.arcs.retain(|_| keeps.next() == Some(true));
        self.rows.retain(|_| keeps.next() == Some(true));
        self.number_columns();
    }
}
