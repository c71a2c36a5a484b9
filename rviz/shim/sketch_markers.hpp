//! Draws the vehicle and the mission in the making, in proportion to the planner's own picture of the roads.
#pragma once

#include <visualization_msgs/msg/marker_array.hpp>

#include "widget/planner.hpp"

namespace antroute::panel {

class SketchMarkers {
 public:
  /// Takes the frame, the width of a road and the lie of the land from the planner's markers.
  /// Like `locate`, it tells whether that calls for a new drawing.
  bool measure(const visualization_msgs::msg::MarkerArray& picture);
  bool locate(const std::optional<geometry_msgs::msg::Pose>& vehicle);
  /// A whole picture, which first wipes the one before.
  visualization_msgs::msg::MarkerArray draw(const Sketch& sketch) const;

 private:
  double heightAt(const Point& point) const;

  std::string frame_ = "map";
  double road_width_ = 0.2;
  std::optional<geometry_msgs::msg::Pose> vehicle_;
  /// An even sample of the points of the roads.
  std::vector<geometry_msgs::msg::Point> land_;
};

}  // namespace antroute::panel
