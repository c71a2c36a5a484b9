//! `antroute check`: what a map holds, and what in it is probably not meant.

use serde_json::json;

use super::args::CheckArguments;
use super::{map, print, printable};
use crate::formats::svg::Picture;
use crate::formats::{Map, Result, counted};
use crate::terrain::survey::Survey;
use crate::terrain::{EdgeIx, Graph, MetricId, VertexIx};

/// How many findings of each kind the table shows.
const SHOWN: usize = 5;

pub(super) fn run(arguments: &CheckArguments) -> Result<()> {
    let map = map::load(arguments.graph.as_deref(), &arguments.map.config()?.map)?;
    let survey = Survey::new(&map.graph);
    print(if arguments.json { as_json(&map, &survey) } else { as_table(&map, &survey) }.as_bytes())?;
    arguments.svg.iter().try_for_each(|path| Picture::new(&map.graph, map.format).save(path))
}

/// How many edges are one-way, closed and doubtful.
fn edge_counts(graph: &Graph) -> [usize; 3] {
    let count = |holds: &dyn Fn(EdgeIx) -> bool| graph.edges().filter(|&edge| holds(edge)).count();
    let is_doubtful = |edge| !graph.is_blocked(edge) && graph.confidence(edge) < 1.0;
    [count(&|edge| graph.is_oneway(edge)), count(&|edge| graph.is_blocked(edge)), count(&is_doubtful)]
}

/// The least and the most that any edge costs in a direction that it may be driven.
fn range(graph: &Graph, metric: MetricId) -> [f64; 2] {
    let ways = graph.edges().flat_map(|edge| [edge.forward(), edge.backward()]).filter(|&way| graph.is_legal(way));
    let costs = ways.map(|way| graph.cost(way, metric)).map(|cost| [cost; 2]);
    let range = costs.reduce(|[least, most], [cost, _]| [least.min(cost), most.max(cost)]);
    range.unwrap_or_default().map(|cost| metric.value(cost))
}

fn ids(graph: &Graph, vertices: &[VertexIx]) -> Vec<u64> {
    vertices.iter().map(|&vertex| graph.vertex(vertex).id).collect()
}

fn as_json(Map { graph, warnings, format }: &Map, survey: &Survey) -> String {
    let [oneway, closed, doubtful] = edge_counts(graph);
    let groups = |groups: &[Vec<VertexIx>]| groups.iter().map(|group| ids(graph, group)).collect::<Vec<_>>();
    let metric = |metric| {
        let [least, most] = range(graph, metric);
        (graph.metrics().name(metric).to_owned(), json!({"least": least, "most": most}))
    };
    let odd_costs = survey.odd_costs.iter().map(|(edge, why)| json!({"edge": graph.edge_id(*edge), "why": why}));
    let report = json!({
        "format": format, "frame": graph.frame(), "warnings": warnings,
        "datum": graph.datum().map(|datum| json!({"lat": datum.lat, "lon": datum.lon})),
        "vertices": graph.vertex_count(), "edges": graph.edge_count(),
        "oneway_edges": oneway, "closed_edges": closed, "doubtful_edges": doubtful,
        "metrics": graph.metrics().ids().map(metric).collect::<serde_json::Map<_, _>>(),
        "islands": groups(&survey.islands), "coincident": groups(&survey.coincident),
        "no_way_out": ids(graph, &survey.no_way_out), "no_way_in": ids(graph, &survey.no_way_in),
        "odd_costs": odd_costs.collect::<Vec<_>>(),
    });
    format!("{report}\n")
}

fn as_table(Map { graph, format, .. }: &Map, survey: &Survey) -> String {
    let [oneway, closed, doubtful] = edge_counts(graph);
    let named = graph.vertices().filter(|&vertex| graph.vertex(vertex).name.is_some()).count();
    let with_height = graph.vertices().filter(|&vertex| graph.vertex(vertex).z.is_some()).count();
    let datum = graph.datum().map(|datum| format!("datum at lat {}, lon {}", datum.lat, datum.lon));
    let metrics = graph.metrics().ids().map(|metric| {
        let [least, most] = range(graph, metric);
        format!("{}: {least} to {most} {}", graph.metrics().name(metric), metric.unit())
    });
    let some = |vertices: &[VertexIx]| {
        let listed: Vec<_> = ids(graph, &vertices[..vertices.len().min(SHOWN)]).iter().map(u64::to_string).collect();
        let more = if vertices.len() > SHOWN { ", ..." } else { "" };
        format!("{} ({}{more})", counted(vertices.len(), "vertex"), listed.join(", "))
    };
    let traps = [(&survey.no_way_out, "no way back from"), (&survey.no_way_in, "no way to")];
    let traps = traps.iter().filter(|(vertices, _)| !vertices.is_empty());
    let odd_costs = survey.odd_costs.iter().map(|(edge, why)| format!("edge {}: {why}", graph.edge_id(*edge)));
    let sections: [(&str, Vec<String>); 9] = [
        ("format", vec![(*format).into()]),
        ("frame", vec![format!("{}, {}", graph.frame(), datum.unwrap_or("no datum".into()))]),
        ("vertices", vec![format!("{} ({named} named, {with_height} with a height)", graph.vertex_count())]),
        ("edges", vec![format!("{} ({oneway} one-way, {closed} closed, {doubtful} doubtful)", graph.edge_count())]),
        ("metrics", metrics.collect()),
        ("islands", first_few(survey.islands.iter().map(|island| format!("cut off: {}", some(island))))),
        ("one-way traps", traps.map(|(vertices, what)| format!("{what} {}", some(vertices))).collect()),
        ("coincident", first_few(survey.coincident.iter().map(|group| some(group)))),
        ("odd costs", first_few(odd_costs)),
    ];
    let section = |(title, lines): (&str, Vec<String>)| {
        let lines = if lines.is_empty() { vec!["none".into()] } else { lines };
        let titles = std::iter::once(title).chain(std::iter::repeat(""));
        titles
            .zip(lines)
            .map(|(title, line)| format!("{title:<15}{}\n", printable(line.trim_end())))
            .collect::<String>()
    };
    sections.into_iter().map(section).collect()
}

fn first_few(findings: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let count = findings.len();
    findings.take(SHOWN).chain((count > SHOWN).then(|| format!("... {count} in all; --json lists them"))).collect()
}
