//! Times the proof of each suite, and of ten waypoints on large maps, with the graph already loaded.

mod generate;

use std::cell::LazyCell;
use std::time::Duration;

use antroute::{Planner, Status};
use criterion::{Criterion, SamplingMode};

use self::generate::{Batch, SUITES, streets};

fn prove(batches: &[Batch]) {
    for (batch, errand) in batches.iter().flat_map(|batch| batch.errands.iter().map(move |errand| (batch, errand))) {
        let plan = Planner::default().plan(&batch.graph, &errand.mission()).expect("generated missions are valid");
        assert!(matches!(plan.status, Status::Optimal | Status::Infeasible), "not proven: {:?}", plan.reason);
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1)).configure_from_args();
    let mut group = criterion.benchmark_group("prove");
    group.sampling_mode(SamplingMode::Flat);
    let large: [generate::Suite; 2] = [
        ("100k-vertices", || vec![streets(0, (400, 250), [10], false)]),
        ("1M-vertices", || vec![streets(0, (1000, 1000), [10], false)]),
    ];
    for (name, make) in SUITES.into_iter().chain(large) {
        let batches = LazyCell::new(make);
        group.bench_function(name, |bencher| {
            let batches = &*batches;
            bencher.iter(|| prove(batches));
        });
    }
    group.finish();
    criterion.final_summary();
}
