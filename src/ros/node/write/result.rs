//! The action's results and feedback.

use r2r::antroute::action::PlanMission::{Feedback, Result};
use r2r::antroute::msg::{Fallback, Route};
use r2r::std_msgs::msg::Header;

use super::{amount, explanation, path, visits};
use crate::mission::Status;
use crate::ros::kit::convert::text;
use crate::solver::advice::FallBack;
use crate::tracking::{Answer, Failure, Fault, Offer, TimedPlan};

/// The error codes, as numbers. r2r gives each constant a type of its own.
pub(in crate::ros::node) mod code {
    macro_rules! codes {
        ($($name:ident)*) => { $(pub const $name: u16 = super::Result::$name as u16;)* };
    }
    codes!(NONE INVALID_GOAL NO_GRAPH NO_POSE UNKNOWN_FRAME NO_ROUTE TIMED_OUT PREEMPTED CANCELED BUSY SHUT_DOWN INTERNAL_ERROR);
}

pub(in crate::ros::node) fn refusal(error_code: u16, message: &str) -> Result {
    Result { error_code, error_msg: text(message), ..Result::default() }
}

pub(in crate::ros::node) fn result(header: &Header, answer: Option<&Answer>, failure: Option<&Failure>) -> Result {
    let bare = failure.map(|failure| refusal(error_code(failure.fault), &failure.message)).unwrap_or_default();
    let Some(answer) = answer else { return bare };
    let bound = answer.best.plan.bound;
    let fallback = |fall_back: &FallBack<Offer>| Fallback {
        edge_id: fall_back.edge,
        confidence: fall_back.confidence,
        has_route: fall_back.route.is_some(),
        route: fall_back.route.as_ref().map(|offer| route(header, offer, None)).unwrap_or_default(),
        critical: fall_back.critical,
    };
    Result {
        status: answer.best.plan.status.to_string(),
        route: best_route(header, &answer.best),
        alternatives: answer.alternatives.iter().map(|offer| route(header, offer, bound)).collect(),
        fallbacks: answer.fall_backs.iter().map(fallback).collect(),
        explanation: answer.explanation.as_ref().map(explanation).unwrap_or_default(),
        search_time: answer.best.plan.stats.seconds,
        ..bare
    }
}

pub(in crate::ros::node) fn feedback(header: &Header, plan: &TimedPlan, searching: bool) -> Feedback {
    Feedback { searching, route: best_route(header, plan), search_time: plan.plan.stats.seconds, ..Feedback::default() }
}

fn error_code(fault: Fault) -> u16 {
    match fault {
        Fault::InvalidGoal => code::INVALID_GOAL,
        Fault::NoGraph => code::NO_GRAPH,
        Fault::NoPose => code::NO_POSE,
        Fault::NoRoute => code::NO_ROUTE,
        Fault::TimedOut => code::TIMED_OUT,
        Fault::Preempted => code::PREEMPTED,
        Fault::Canceled => code::CANCELED,
        Fault::Busy => code::BUSY,
        Fault::Internal => code::INTERNAL_ERROR,
    }
}

fn best_route(header: &Header, TimedPlan { plan, offer }: &TimedPlan) -> Route {
    let Some(offer) = offer else { return Route::default() };
    Route { optimal: plan.status == Status::Optimal, ..route(header, offer, plan.bound) }
}

fn route(header: &Header, offer: &Offer, bound: Option<f64>) -> Route {
    let route = &offer.route;
    Route {
        id: offer.id,
        minimize: text(&offer.minimize),
        cost: route.cost(),
        bound: bound.unwrap_or(0.0),
        optimal: false,
        totals: route.totals().map(|(name, total)| amount(name, total)).collect(),
        confidence: route.confidence(),
        vertices: route.vertices().iter().flatten().copied().collect(),
        edges: route.edges().to_vec(),
        visits: visits(&offer.schedule),
        path: path(header, &offer.path),
    }
}
