//! Runs each strategy on each suite and records how its routes improve. It prints one line of JSON for each batch,
//! with the terrain and the missions, which `benches/report.py` gives to the peer.
//!
//! Arguments name the suites to run; with none, all run.

mod generate;

use antroute::{Cancel, Graph, Mission, Plan, Planner, Settings, Strategy};
use serde_json::{Value, json};

use self::generate::{SUITES, streets};

const STRATEGIES: [Strategy; 3] = [Strategy::Ants, Strategy::ShortestPath, Strategy::Reference];

fn record(graph: &Graph, mission: &Mission, strategy: Strategy, time_limit: f64) -> Value {
    let mut settings = Settings::default();
    (settings.strategy, settings.time_limit) = (strategy, time_limit);
    let cost = |plan: &Plan| plan.route.as_ref().map(|route| route.cost());
    let mut trace = Vec::new();
    let note = |plan: &Plan| trace.push((plan.stats.seconds, cost(plan)));
    let plan = Planner::new(settings).plan_with(graph, mission, &Cancel::default(), note);
    let plan = plan.expect("generated missions are valid");
    json!({
        "strategy": strategy, "status": plan.status.to_string(), "cost": cost(&plan), "bound": plan.bound,
        "seconds": plan.stats.seconds, "seconds_to_best": plan.stats.seconds_to_best,
        "backtracks": plan.stats.backtracks, "probe_cost": plan.stats.probe_cost, "trace": trace,
    })
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let crowd: generate::Suite = ("crowd", || (0..3).map(|seed| streets(seed, (400, 250), [200], false)).collect());
    let suites: Vec<_> = SUITES.into_iter().map(|suite| (suite, 10.0)).chain([(crowd, 1.0)]).collect();
    let is_known = |argument: &&String| *argument == "--bench" || suites.iter().any(|((name, _), _)| name == argument);
    if let Some(unknown) = arguments.iter().find(|argument| !is_known(argument)) {
        eprintln!("error: there is no suite {unknown:?}; scripts/bench --help lists them");
        std::process::exit(2);
    }
    for ((suite, make), time_limit) in suites {
        if arguments.len() > 1 && !arguments.iter().any(|argument| argument == suite) {
            continue;
        }
        for batch in make() {
            let missions = batch.errands.iter().map(|errand| errand.mission());
            let runs: Vec<[Value; 3]> = missions
                .map(|mission| STRATEGIES.map(|strategy| record(&batch.graph, &mission, strategy, time_limit)))
                .collect();
            println!("{}", json!({"suite": suite, "time_limit": time_limit, "batch": batch, "runs": runs}));
        }
    }
}
