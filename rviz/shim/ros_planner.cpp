//! The topics, the action and the service behind the panel.
#include "shim/ros_planner.hpp"

#include <QRegularExpression>
#include <diagnostic_msgs/msg/diagnostic_status.hpp>
#include <geometry_msgs/msg/pose_stamped.hpp>

namespace antroute::panel {
namespace {

using diagnostic_msgs::msg::DiagnosticStatus;
using geometry_msgs::msg::PointStamped;
using geometry_msgs::msg::PoseStamped;
using visualization_msgs::msg::MarkerArray;

const char* const kUnreachable = "The planner cannot be reached, so nothing was sent.";

rclcpp::QoS latched() { return rclcpp::QoS(1).transient_local(); }

}  // namespace

RosPlanner::RosPlanner(rclcpp::Node::SharedPtr node, Transform transform)
    : node_(std::move(node)),
      transform_(std::move(transform)),
      draft_(node_->create_publisher<MarkerArray>(kDraftTopic, latched())) {
  renewal_.setInterval(std::chrono::milliseconds(500));
  connect(&renewal_, &QTimer::timeout, this, &RosPlanner::renewHold);
}

void RosPlanner::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& error) {
    Q_EMIT failed(error.what());
  }
}

void RosPlanner::select(const QString& vehicle) {
  goal_.reset();
  link_.reset();
  if (markers_.locate(std::nullopt)) show(sketch_);
  const QString prefix = vehicle.isEmpty() || vehicle.endsWith('/') ? vehicle : vehicle + '/';
  static const QRegularExpression valid("^/?([A-Za-z_][A-Za-z0-9_]*/)*$");
  if (!valid.match(prefix).hasMatch() || prefix.size() > 150) {
    Q_EMIT failed("'" + vehicle + "' is not a namespace. Write one such as /fleet/rover_1.");
    return;
  }
  prefix_ = prefix.toStdString();
  guarded([this] { link_ = makeLink(); });
  renewHold();
  Q_EMIT redirected();
}

RosPlanner::Link RosPlanner::makeLink() {
  const auto on_point = [this](const PointStamped& click) { onClick(click, &Planner::pointClicked); };
  const auto on_goal = [this](const PoseStamped& click) {
    onClick(PointStamped().set__header(click.header).set__point(click.pose.position), &Planner::goalClicked);
  };
  const auto on_status = [this](const msg::MissionStatus& message) {
    const Status status = fromMessage(message);
    if (link_) link_->graph_frame = status.frame;
    if (markers_.locate(message.has_pose ? std::optional(message.pose) : std::nullopt)) show(sketch_);
    Q_EMIT reported(status);
  };
  const auto on_receipt = [this](const DiagnosticStatus& receipt) {
    if (receipt.name != node_->get_fully_qualified_name() || receipt.level == receipt.OK) return;
    Q_EMIT failed("The planner refused the report: " + QString::fromStdString(receipt.message));
  };
  const auto on_markers = [this](const MarkerArray& picture) {
    if (markers_.measure(picture)) show(sketch_);
    std::vector<geometry_msgs::msg::Point> closed;
    for (const auto& marker : picture.markers) {
      if (marker.ns == "ground") Q_EMIT mapSeen(marker);
      if (marker.ns == "closed edges") closed = marker.points;
    }
    if (link_ && std::exchange(link_->closed_roads, closed) != closed) Q_EMIT closuresChanged();
  };
  // The planner listens with several QoS at once, so one mismatch is nothing to warn of.
  rclcpp::PublisherOptions quiet;
  quiet.use_default_callbacks = false;
  return {rclcpp_action::create_client<Action>(node_, name("plan_mission")),
          node_->create_client<std_srvs::srv::Trigger>(name("clear_mission")),
          node_->create_publisher<msg::GraphUpdate>(name("terrain_graph_updates"), 10, quiet),
          node_->create_publisher<std_msgs::msg::Bool>(name("hold_clicks"), 1, quiet),
          {node_->create_subscription<PointStamped>(name("clicked_point"), 10, on_point),
           node_->create_subscription<PoseStamped>(name("goal_pose"), 10, on_goal),
           node_->create_subscription<PoseStamped>(kHeldGoalTopic, 10, on_goal),
           node_->create_subscription<msg::MissionStatus>(name("mission_status"), latched(), on_status),
           node_->create_subscription<DiagnosticStatus>(name("terrain_receipts"), 10, on_receipt),
           node_->create_subscription<MarkerArray>(name("mission_markers"), latched(), on_markers)},
          {},
          {}};
}

QStringList RosPlanner::vehicles() const {
  QStringList found;
  if (!rclcpp::ok()) return found;
  for (const auto& topic : node_->get_topic_names_and_types()) {
    const QString full = QString::fromStdString(topic.first);
    if (!full.endsWith("/mission_status") || node_->count_publishers(topic.first) == 0) continue;
    found << full.left(std::max(1, full.lastIndexOf('/')));
  }
  return found;
}

void RosPlanner::onClick(const PointStamped& click, void (Planner::*signal)(const Point&)) {
  guarded([&] {
    const bool known = link_ && !link_->graph_frame.isEmpty();
    const std::string frame = known ? link_->graph_frame.toStdString() : click.header.frame_id;
    const auto at =
        click.header.frame_id.empty() || click.header.frame_id == frame ? click.point : transform_(click, frame);
    if (!std::isfinite(at.x + at.y)) throw InputError("A click was left out, as its position is not a number.");
    // No click is finer than a centimetre, and more digits would only clutter the table and the file.
    Q_EMIT(this->*signal)({std::round(at.x * 100) / 100, std::round(at.y * 100) / 100, QString::fromStdString(frame)});
  });
}

void RosPlanner::holdClicks(bool hold) {
  if (hold == holding()) return;
  // A hold is left to lapse. A release could overtake the last click, or end another panel's hold.
  hold ? renewal_.start() : renewal_.stop();
  renewHold();
  Q_EMIT redirected();
}

void RosPlanner::renewHold() {
  if (link_ && holding()) guarded([this] { link_->hold->publish(std_msgs::msg::Bool().set__data(true)); });
}

void RosPlanner::send(const Request& request) {
  goal_ = std::make_shared<Goal>();
  const std::weak_ptr<Goal> latest = goal_;
  const auto refuse = [this](const QString& reason) { Q_EMIT answered({{}, reason, {}, {}}); };
  rclcpp_action::Client<Action>::SendGoalOptions options;
  options.goal_response_callback = [this, latest, refuse](const auto& handle) {
    if (latest.expired()) return;
    if (!handle) return refuse("The planner refused the goal.");
    goal_->handle = handle;
    if (goal_->cancelled) cancelRequest();
  };
  options.feedback_callback = [this, latest](const auto&, const auto& feedback) {
    if (!latest.expired() && feedback->searching) Q_EMIT improved(fromMessage(feedback->route));
  };
  options.result_callback = [this, latest, refuse](const auto& ended) {
    if (latest.expired()) return;
    goal_.reset();
    if (ended.code == rclcpp_action::ResultCode::UNKNOWN) return refuse("The planner has lost the goal; try again.");
    Q_EMIT answered(fromMessage(*ended.result));
  };
  try {
    if (!link_ || !link_->action->action_server_is_ready()) return refuse(kUnreachable);
    link_->action->async_send_goal(toMessage(request), options);
  } catch (const std::exception& error) {
    refuse(error.what());
  }
}

void RosPlanner::cancelRequest() {
  if (!goal_) return;
  goal_->cancelled = true;
  if (goal_->handle) guarded([this] { link_->action->async_cancel_goal(goal_->handle); });
}

void RosPlanner::clearMission() {
  guarded([this] {
    if (!link_ || !link_->clear->service_is_ready()) throw InputError(kUnreachable);
    link_->clear->prune_pending_requests();
    link_->clear->async_send_request(std::make_shared<std_srvs::srv::Trigger::Request>());
  });
}

void RosPlanner::setRoadClosed(const Point& near, bool closed) {
  guarded([&] {
    if (!link_ || link_->updates->get_subscription_count() == 0) throw InputError(kUnreachable);
    link_->updates->publish(roadUpdate(near, closed).set__source(node_->get_fully_qualified_name()));
  });
}

void RosPlanner::show(const Sketch& sketch) {
  sketch_ = sketch;
  guarded([this] { draft_->publish(markers_.draw(sketch_)); });
}

}  // namespace antroute::panel
