//! Copies field by field, and sets each flag that tells a zero from a value left out.
#include "shim/messages.hpp"

namespace antroute::panel {
namespace {

QString fromMessage(const std::string& text) { return QString::fromStdString(text); }

Amounts fromMessage(const std::vector<msg::NamedValue>& values) {
  Amounts amounts;
  for (const auto& each : values) amounts[fromMessage(each.name)] = each.value;
  return amounts;
}

std::vector<Visit> fromMessage(const std::vector<msg::Visit>& messages) {
  std::vector<Visit> visits;
  for (const auto& each : messages) {
    visits.push_back({each.waypoint, each.arrival, each.departure, {each.position.x, each.position.y}});
  }
  return visits;
}

Line fromMessage(const nav_msgs::msg::Path& path) {
  Line line;
  for (const auto& each : path.poses)
    line.push_back({each.pose.position.x, each.pose.position.y, each.pose.position.z});
  return line;
}

msg::Place toMessage(const Place& place) {
  msg::Place message;
  if (const auto* id = std::get_if<quint64>(&place)) return message.set__kind(message.ID).set__id(*id);
  if (const auto* point = std::get_if<Point>(&place)) {
    return message.set__kind(message.POINT).set__x(point->x).set__y(point->y).set__frame_id(point->frame.toStdString());
  }
  if (const auto* spot = std::get_if<LatLon>(&place)) {
    return message.set__kind(message.LATLON).set__latitude(spot->lat).set__longitude(spot->lon);
  }
  return message.set__kind(message.NAME).set__name(std::get<QString>(place).toStdString());
}

msg::Waypoint toMessage(const Waypoint& waypoint) {
  msg::Waypoint message;
  message.place = toMessage(waypoint.at);
  message.earliest = waypoint.earliest.value_or(0);
  message.latest = waypoint.latest.value_or(0);
  message.has_latest = waypoint.latest.has_value();
  message.dwell = waypoint.dwell.value_or(0);
  for (const auto& place : waypoint.after) message.after.push_back(toMessage(place));
  return message;
}

}  // namespace

action::PlanMission::Goal toMessage(const Request& request) {
  const Mission& mission = request.mission;
  action::PlanMission::Goal goal;
  goal.mode = request.preview ? goal.PREVIEW : goal.ACTIVATE;
  if (mission.start) goal.start = toMessage(*mission.start);
  if (mission.goal) goal.goal = toMessage(*mission.goal);
  for (const auto& waypoint : mission.waypoints) goal.waypoints.push_back(toMessage(waypoint));
  goal.minimize = mission.minimize.toStdString();
  for (const auto& [metric, most] : mission.limits) {
    goal.limits.push_back(msg::NamedValue().set__name(metric.toStdString()).set__value(most));
  }
  goal.min_confidence = mission.min_confidence.value_or(0);
  goal.simple_path = mission.simple_path;
  goal.strategy = request.strategy.toStdString();
  goal.time_limit = request.time_limit;
  goal.alternatives = request.alternatives;
  goal.fallbacks = request.fallbacks;
  goal.route_id = request.route_id;
  return goal;
}

msg::GraphUpdate roadUpdate(const Point& near, bool closed) {
  // The stamp stays zero, for "on arrival": rviz's clock need not be the planner's.
  msg::GraphUpdate update;
  update.header.frame_id = near.frame.toStdString();
  auto& edge = update.edges.emplace_back();
  edge.action = closed ? edge.BLOCK : edge.REOPEN;
  edge.nearest = true;
  edge.position.set__x(near.x).set__y(near.y);
  return update;
}

Route fromMessage(const msg::Route& message) {
  return {message.id,
          {fromMessage(message.minimize), message.cost, message.bound, message.optimal},
          fromMessage(message.totals),
          message.confidence,
          fromMessage(message.visits),
          fromMessage(message.path)};
}

Answer fromMessage(const action::PlanMission::Result& message) {
  Answer answer;
  if (message.error_code != message.NONE) {
    answer.reason = fromMessage(message.error_msg);
    return answer;
  }
  answer.routes.push_back(fromMessage(message.route));
  for (const auto& route : message.alternatives) answer.routes.push_back(fromMessage(route));
  for (const auto& fallback : message.fallbacks) {
    if (fallback.has_route) answer.fallbacks.push_back(fromMessage(fallback.route.path));
    if (fallback.critical) answer.critical_edges.push_back(fallback.edge_id);
  }
  return answer;
}

Status fromMessage(const msg::MissionStatus& message) {
  Status status;
  status.message = fromMessage(message.message);
  status.stuck =
      message.state == message.NO_ROUTE || message.state == message.NO_POSE || message.state == message.PAUSED;
  if (message.has_graph) status.frame = fromMessage(message.header.frame_id);
  for (const auto& metric : message.metrics) status.metrics << fromMessage(metric);
  status.has_mission = message.state != message.IDLE;
  if (message.state == message.DRIVING || message.state == message.WAITING) {
    status.score = {fromMessage(message.minimize), message.cost, message.bound, message.optimal};
  }
  status.waypoints = message.waypoint_count;
  status.served = static_cast<unsigned>(message.served.size());
  status.distance_remaining = message.distance_remaining;
  status.time_remaining = message.time_remaining;
  status.schedule = fromMessage(message.schedule);
  status.limits_left = fromMessage(message.limits_left);
  status.replans = message.replans;
  status.replan_reason = fromMessage(message.replan_reason);
  status.no_route_reason = fromMessage(message.explanation.reason);
  return status;
}

}  // namespace antroute::panel
