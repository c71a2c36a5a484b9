//! The client's commands on the terrain. Each succeeds only once the planner has said that it took the message.

use std::path::Path;
use std::time::{Duration, SystemTime};

use r2r::WrappedTypesupport;
use r2r::antroute::msg::{EdgeUpdate, GraphUpdate};
use r2r::diagnostic_msgs::msg::DiagnosticStatus;
use tokio::time::timeout;

use super::arguments::Roads;
use super::service::Unanswered;
use super::{Fault, Link, interruptibly, messages};
use crate::cli::args::MapArguments;
use crate::cli::map::load;
use crate::ros::kit::{LATCHED, convert};
use crate::terrain::Point;

pub(super) async fn publish(link: Link, file: Option<&Path>, map: &MapArguments) -> Result<String, Fault> {
    let mut graph = messages::terrain_graph(&load(file, &map.config()?.map)?.graph);
    let (stamp, tag) = tag();
    graph.header.stamp = r2r::Clock::to_builtin_time(&stamp);
    deliver(link, "terrain_graph", &graph, &tag).await?;
    Ok(format!("the planner has the graph: {} vertices, {} edges", graph.vertices.len(), graph.edges.len()))
}

pub(super) async fn close(link: Link, roads: &Roads, time: Option<Duration>) -> Result<String, Fault> {
    let duration = time.unwrap_or_default().as_secs_f64();
    update(link, roads, EdgeUpdate { action: EdgeUpdate::BLOCK as u8, duration, ..EdgeUpdate::default() }).await?;
    Ok(time.map_or("closed".into(), |_| format!("closed for {duration} s")))
}

pub(super) async fn reopen(link: Link, roads: &Roads) -> Result<String, Fault> {
    update(link, roads, EdgeUpdate { action: EdgeUpdate::REOPEN as u8, ..EdgeUpdate::default() }).await?;
    Ok("reopened".into())
}

async fn update(link: Link, roads: &Roads, change: EdgeUpdate) -> Result<(), Fault> {
    let (x, y) = roads.at.unwrap_or_default();
    let change = EdgeUpdate {
        whole_road: !roads.one_direction,
        position: convert::point_message(Point::new(x, y, 0.0)),
        has_position: roads.at.is_some(),
        ..change
    };
    let edges = match roads.edges[..] {
        [] => vec![EdgeUpdate { nearest: true, ..change }],
        ref ids => ids.iter().map(|&edge_id| EdgeUpdate { edge_id, ..change.clone() }).collect(),
    };
    // With no stamp it counts from when it arrives, whichever clock the planner follows.
    let update = GraphUpdate { edges, source: format!("antroute_client {}", tag().1), ..GraphUpdate::default() };
    deliver(link, "terrain_graph_updates", &update, &update.source).await
}

/// The time, and the same as a name by which to know the receipt for one message.
fn tag() -> (Duration, String) {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    (now, format!("{}.{:09}", now.as_secs(), now.subsec_nanos()))
}

async fn deliver<T: WrappedTypesupport + 'static>(
    mut link: Link,
    topic: &str,
    message: &T,
    tag: &str,
) -> Result<(), Fault> {
    let (topic, receipts) = (link.name(topic), link.name("terrain_receipts"));
    let mut receipts = link.ros.subscribe::<DiagnosticStatus>(&receipts, LATCHED.keep_last(16))?;
    link.ros.publish(&topic, LATCHED)?.send(message);
    let ours = async {
        while let Some(receipt) = receipts.recv().await {
            if receipt.name == tag {
                return Some(receipt);
            }
        }
        None
    };
    interruptibly(link.ros, async {
        let receipt = timeout(link.patience, ours).await.ok().flatten().ok_or(Unanswered(topic))?;
        if receipt.level == DiagnosticStatus::OK as u8 { Ok(()) } else { Err(Fault::Refused(receipt.message)) }
    })
    .await
}
