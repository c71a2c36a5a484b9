//! A search, to be run away from the tracker.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use super::{Failure, Fault};
use crate::mission::{Plan, Route, Status, Task};
use crate::solver::advice::{Adviser, Explanation, FallBack, Terms};
use crate::solver::{Cancel, Planner};
use crate::terrain::Graph;

/// What a search is asked.
#[derive(Debug)]
pub(super) struct Question {
    pub planner: Planner,
    pub graph: Arc<Graph>,
    pub task: Task,
    pub terms: Terms,
    /// The plan to take in place of a search.
    pub given: Option<Plan>,
    pub alternatives: usize,
    pub fall_backs: bool,
    pub advice_seconds: f64,
}

#[derive(Debug)]
pub(crate) struct Job {
    ticket: u64,
    pub(super) question: Arc<Question>,
    cancel: Cancel,
}

/// The tracker's hold on a job. Dropping it cancels the job.
#[derive(Debug)]
pub(super) struct Stub {
    pub ticket: u64,
    pub question: Arc<Question>,
    pub cancel: Cancel,
}

impl Drop for Stub {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// Something that a job has found. Hand it to [`Tracker::found`](super::Tracker::found).
#[derive(Debug)]
pub(crate) struct Finding {
    pub(super) ticket: u64,
    pub(super) news: Box<News>,
}

/// A job sends any number of `Better`, then `Solved` and `Advised`. `Failed` ends it early.
#[derive(Debug)]
pub(super) enum News {
    Better(Plan),
    Solved(Plan),
    Advised(Advice),
    Failed(Failure),
}

#[derive(Debug, Default)]
pub(super) struct Advice {
    pub alternatives: Vec<Route>,
    pub fall_backs: Vec<FallBack>,
    pub explanation: Option<Explanation>,
}

impl Job {
    pub(super) fn new(ticket: u64, question: Question) -> (Job, Stub) {
        let (question, cancel) = (Arc::new(question), Cancel::default());
        (Job { ticket, question: question.clone(), cancel: cancel.clone() }, Stub { ticket, question, cancel })
    }

    /// Searches, and sends what it finds as it goes. A panic is caught, and sent as a failure.
    pub fn run(self, send: &mut dyn FnMut(Finding)) {
        let mut tell = |news: News| send(Finding { ticket: self.ticket, news: news.into() });
        let searched = catch_unwind(AssertUnwindSafe(|| self.search(&mut tell))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault::Internal.because(format!("the search failed ({}); please report this", text.unwrap_or("panic"))))
        });
        tell(searched.map_or_else(News::Failed, News::Advised));
    }

    fn search(&self, tell: &mut dyn FnMut(News)) -> Result<Advice, Failure> {
        let Question { planner, graph, task, terms, given, alternatives, fall_backs, advice_seconds } = &*self.question;
        let plan = match given {
            Some(plan) => plan.clone(),
            None => planner
                .solve(graph, task, Instant::now(), &self.cancel, &mut |plan| tell(News::Better(plan.clone())))?,
        };
        tell(News::Solved(plan.clone()));
        let adviser = Adviser { planner, graph, task, seconds: *advice_seconds, cancel: &self.cancel };
        let route = plan.route.as_ref();
        Ok(Advice {
            alternatives: route
                .filter(|_| *alternatives > 0)
                .map_or(Vec::new(), |it| adviser.alternatives(it, *alternatives)),
            fall_backs: route.filter(|_| *fall_backs).map_or(Vec::new(), |route| adviser.fall_backs(route)),
            explanation: (plan.status == Status::Infeasible).then(|| adviser.explain_in(terms)),
        })
    }
}
