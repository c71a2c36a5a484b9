//! All that can happen to the node, and the topics and services on which it arrives.

use r2r::ServiceRequest;
use r2r::antroute::msg::{GraphUpdate, TerrainGraph};
use r2r::antroute::srv::EditMission;
use r2r::geometry_msgs::msg::{PointStamped, PoseStamped};
use r2r::sensor_msgs::msg::BatteryState;
use r2r::std_msgs::msg::Bool;
use r2r::std_srvs::srv::Trigger;
use tokio::sync::mpsc::UnboundedSender;

use super::action::Call;
use crate::ros::kit::{Failure, RELIABLE, Ros};
use crate::terrain::Graph;
use crate::tracking::Finding;

pub(super) enum Event {
    Graph(TerrainGraph),
    /// The file of that name has been read.
    GraphFile(String, Result<Graph, String>),
    Update(GraphUpdate),
    Battery(BatteryState),
    Action(Call),
    Edit(ServiceRequest<EditMission::Service>),
    Clear(ServiceRequest<Trigger::Service>),
    Resume(ServiceRequest<Trigger::Service>),
    ClickedPoint(PointStamped),
    ClickedGoal(PoseStamped),
    HoldClicks(Bool),
    Found(Box<Finding>),
    /// The state file has been written, or not.
    Saved(Result<(), String>),
}

/// A handler that queues what it is given. Once the node has ended, that is dropped.
pub(super) fn queue<T>(events: &UnboundedSender<Event>, wrap: fn(T) -> Event) -> impl FnMut(T) + use<T> {
    let events = events.clone();
    move |item| drop(events.send(wrap(item)))
}

pub(super) fn listen(ros: &mut Ros, events: &UnboundedSender<Event>) -> Result<(), Failure> {
    ros.on_any("terrain_graph", RELIABLE.keep_last(2), queue(events, Event::Graph))?;
    ros.on_any("terrain_graph_updates", RELIABLE.keep_all(), queue(events, Event::Update))?;
    ros.on_any("battery_state", RELIABLE, queue(events, Event::Battery))?;
    // Not latched: an old click must not start the vehicle.
    ros.on("hold_clicks", RELIABLE, queue(events, Event::HoldClicks))?;
    ros.on("clicked_point", RELIABLE.keep_last(100), queue(events, Event::ClickedPoint))?;
    ros.on("goal_pose", RELIABLE, queue(events, Event::ClickedGoal))?;
    ros.on_request("edit_mission", queue(events, Event::Edit))?;
    ros.on_request("clear_mission", queue(events, Event::Clear))?;
    ros.on_request("resume", queue(events, Event::Resume))
}
