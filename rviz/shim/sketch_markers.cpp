//! A draft is drawn in cyan, to tell it from the green of the mission that is being driven.
#include "shim/sketch_markers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace antroute::panel {
namespace {

using visualization_msgs::msg::Marker;
using Color = std::array<float, 3>;

constexpr Color kDraft{0.2F, 0.85F, 0.95F};
constexpr Color kAlternative{0.35F, 0.55F, 0.95F};
constexpr Color kFallback{0.75F, 0.45F, 0.9F};
constexpr Color kVehicle{1.0F, 0.5F, 0.1F};
constexpr size_t kLandSamples = 2000;

}  // namespace

bool SketchMarkers::measure(const visualization_msgs::msg::MarkerArray& picture) {
  const auto is_lines = [](const Marker& marker) { return marker.type == Marker::LINE_LIST; };
  const auto roads = std::find_if(picture.markers.begin(), picture.markers.end(), is_lines);
  if (roads == picture.markers.end()) return false;
  const bool changed = frame_ != roads->header.frame_id || road_width_ != roads->scale.x;
  frame_ = roads->header.frame_id;
  road_width_ = roads->scale.x;
  land_.clear();
  const size_t stride = roads->points.size() / kLandSamples + 1;
  for (size_t index = 0; index < roads->points.size(); index += stride) land_.push_back(roads->points[index]);
  return changed;
}

bool SketchMarkers::locate(const std::optional<geometry_msgs::msg::Pose>& vehicle) {
  return std::exchange(vehicle_, vehicle) != vehicle;
}

double SketchMarkers::heightAt(const Point& point) const {
  const auto distance = [&](const auto& at) { return std::abs(at.x - point.x) + std::abs(at.y - point.y); };
  const auto nearer = [&](const auto& a, const auto& b) { return distance(a) < distance(b); };
  return land_.empty() ? 0 : std::min_element(land_.begin(), land_.end(), nearer)->z;
}

visualization_msgs::msg::MarkerArray SketchMarkers::draw(const Sketch& sketch) const {
  visualization_msgs::msg::MarkerArray picture;
  picture.markers.emplace_back().set__action(Marker::DELETEALL).header.frame_id = frame_;
  // `size` and `lift` count road widths.
  const auto add = [&](const char* name, int type, Color color, double size, double lift) -> Marker& {
    auto& marker = picture.markers.emplace_back();
    marker.set__ns(name).set__id(static_cast<int>(picture.markers.size())).set__type(type).header.frame_id = frame_;
    marker.color.set__r(color[0]).set__g(color[1]).set__b(color[2]).set__a(1);
    marker.scale.set__x(size * road_width_).set__y(size * road_width_).set__z(size * road_width_);
    marker.pose.position.z = lift * road_width_;
    return marker;
  };
  const auto line = [&](const char* name, const Line& points, Color color, double size, double lift) {
    if (points.size() < 2) return;
    auto& marker = add(name, Marker::LINE_STRIP, color, size, lift);
    for (const auto& [x, y, z] : points) marker.points.emplace_back().set__x(x).set__y(y).set__z(z);
  };
  const auto pin = [&](Marker& marker, const Point& at, double aside) -> Marker& {
    if (!at.frame.isEmpty()) marker.header.frame_id = at.frame.toStdString();
    marker.pose.position.set__x(at.x + aside * road_width_).set__y(at.y + aside * road_width_).z += heightAt(at);
    return marker;
  };

  for (const auto& other : sketch.others) line("alternatives", other, kAlternative, 1.3, 0.6);
  for (const auto& fallback : sketch.fallbacks) line("fall-backs", fallback, kFallback, 0.9, 0.7);
  line("route", sketch.chosen, kDraft, 2, 0.8);
  if (sketch.goal) pin(add("goal", Marker::CUBE, kDraft, 5, 1), *sketch.goal, 0);
  for (const auto& [number, at] : sketch.waypoints) {
    pin(add("waypoints", Marker::SPHERE, kDraft, 5, 1), at, 0);
    pin(add("numbers", Marker::TEXT_VIEW_FACING, {1, 1, 1}, 7, 5), at, 5).text = std::to_string(number);
  }
  if (vehicle_) {
    auto& arrow = add("vehicle", Marker::ARROW, kVehicle, 3, 2);
    pin(arrow, {vehicle_->position.x, vehicle_->position.y}, 0).pose.orientation = vehicle_->orientation;
    arrow.scale.x *= 4;
  }
  return picture;
}

}  // namespace antroute::panel
