//! What outlives the process, and how a new one takes it up.

use serde::{Deserialize, Serialize};

use super::Tracker;
use crate::terrain::update::{Closure, Time};
use crate::tracking::Now;
use crate::tracking::active::Active;
use crate::tracking::charter::{Charter, Places};

/// Its fields, and theirs, are the state file's format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    saved: Time,
    closures: Vec<Closure>,
    mission: Option<Charter>,
}

impl Snapshot {
    /// Whether its numbers fit together, as those of a file that was edited may not.
    pub fn is_sound(&self) -> bool {
        self.mission.as_ref().is_none_or(Charter::is_sound)
    }
}

impl Tracker {
    pub fn snapshot(&self) -> Snapshot {
        let mission = self.active.as_ref().filter(|active| active.done.is_none()).map(|active| active.charter.clone());
        Snapshot { saved: self.world.now.clock, closures: self.world.atlas.standing(self.world.now.clock), mission }
    }

    /// Takes up the closures and the mission of an earlier process. Call it first; the mission waits for `resume`.
    pub fn restore(&mut self, now: Now, snapshot: Snapshot) {
        self.world.atlas.restore(snapshot.closures);
        self.active = snapshot.mission.map(|charter| Active::new(charter, Places::default(), now));
        self.active.iter_mut().for_each(|active| active.is_paused = true);
        self.world.now.clock = snapshot.saved;
        self.tick(now);
    }
}
