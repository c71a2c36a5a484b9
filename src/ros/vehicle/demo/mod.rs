//! `antroute_demo`: gives the planner a map and a mission, closes a road ahead of the vehicle, and tells and draws
//! what happens. It is an ordinary client: all it knows of the run comes over the planner's topics and its action.

mod closure;
mod drive;
mod picture;
mod record;
mod stage;
mod story;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use r2r::antroute::action::PlanMission;

use crate::formats::write_atomically;
use crate::gazebo::{Scenario, ScenarioArgs};
use crate::ros::client::{arguments, messages};
use crate::ros::kit::{self, Failure, Ros};
use record::{Plan, Record};
use stage::Stage;
use story::Story;

/// Sends a mission to a running planner, tells how the vehicle fares, and draws the run
#[derive(Parser)]
#[command(name = "antroute_demo", version, args_override_self = true)]
struct Arguments {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Where to draw the plans and the track driven
    #[arg(long, value_name = "FILE", default_value = "demo.svg")]
    picture: PathBuf,
    /// Also saves the poses, the plans and the closures as JSON
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Closes no road
    #[arg(long)]
    no_closure: bool,
    /// The vehicle is antroute_simulator: puts it at the start, and sets its pace to suit the mission
    #[arg(long)]
    kinematic: bool,
}

/// Runs the demo.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(arguments::own(std::env::args_os()));
    let mut status = ExitCode::SUCCESS;
    let mut fail = |failure: Failure, code: u8| {
        eprintln!("error: {}", kit::convert::text(failure));
        status = code.into();
    };
    match arguments.scenario.load() {
        Err(failure) => fail(failure, 2),
        Ok((_, None)) => fail("name a mission after the map".into(), 2),
        Ok((scenario, Some(mission))) => {
            let started = kit::run("antroute_demo", async |ros| {
                present(ros, &arguments, &scenario, messages::goal(&mission))
                    .await
                    .unwrap_or_else(|failure| fail(failure, 1));
                Ok(())
            });
            if started != ExitCode::SUCCESS {
                return started;
            }
        }
    }
    status
}

async fn present(
    mut ros: Ros,
    arguments: &Arguments,
    scenario: &Scenario,
    goal: PlanMission::Goal,
) -> Result<(), Failure> {
    let (mut stage, mut record) = (Stage::new(&mut ros)?, Record::default());
    let mut spinning = ros.spin();
    let outcome = tokio::select! {
        () = spinning.interrupted() => Err("interrupted".into()),
        outcome = perform(&mut stage, &mut record, arguments, scenario, goal) => outcome,
    };
    // A run that went wrong is the one most worth seeing.
    if !record.plans.is_empty() {
        picture::draw(scenario, &record).save(&arguments.picture)?;
        story::tell(format!("The picture of the run is {}", arguments.picture.display()));
        if let Some(path) = &arguments.record {
            write_atomically(path, |file| Ok(serde_json::to_writer(file, &record)?))?;
        }
    }
    outcome
}

async fn perform(
    stage: &mut Stage,
    record: &mut Record,
    arguments: &Arguments,
    scenario: &Scenario,
    goal: PlanMission::Goal,
) -> Result<(), Failure> {
    let story = Story::new(scenario, &goal);
    story.map();
    stage.set(scenario, arguments.kinematic).await?;

    let plan = stage.preview(goal.clone()).await?;
    if !goal.limits.is_empty() {
        let unlimited = stage.preview(PlanMission::Goal { limits: Vec::new(), ..goal.clone() }).await?;
        let better = Some(unlimited.route).filter(|unlimited| unlimited.cost < plan.route.cost);
        story.limits(better.as_ref());
        record.beyond_limits = better.map(|route| Plan::new(0.0, &route.path));
    }
    story.plan(&plan);
    let closures = if arguments.no_closure { Vec::new() } else { closure::candidates(scenario, &plan.route) };
    if closures.is_empty() && !arguments.no_closure {
        story::tell("No road ahead can be closed and still leave a route, so none will be.");
    }
    if arguments.kinematic {
        story.pace(stage.hurry(story::total(&plan.route.totals, "duration")).await?);
    }
    let goal = PlanMission::Goal { mode: PlanMission::Goal::TRACK as u8, route_id: plan.route.id, ..goal };
    record.add_plan(&plan.route.path);
    let arrival = drive::drive(stage, goal, closures, record, &story).await?;
    story.arrival(&arrival);
    Ok(())
}
