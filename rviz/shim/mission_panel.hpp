//! The rviz plugin `antroute/MissionPanel`: the widget in a dock, with its settings in the rviz config.
#pragma once

#include <QPointer>
#include <rviz_common/panel.hpp>
#include <rviz_common/properties/property.hpp>

#include "shim/ros_planner.hpp"
#include "widget/mission_widget.hpp"

namespace antroute::panel {

class MissionPanel : public rviz_common::Panel {
  Q_OBJECT

 public:
  ~MissionPanel() override;
  void onInitialize() override;
  void load(const rviz_common::Config& config) override;
  void save(rviz_common::Config config) const override;

 private:
  /// Points the two click tools, and the display named "Mission", at the vehicle.
  void aim();
  void fitView(const visualization_msgs::msg::Marker& ground);

  std::unique_ptr<RosPlanner> planner_;
  MissionWidget* widget_ = nullptr;
  /// Whether to bring the first map into view. It is never saved, so a view that the user has saved stays.
  bool fit_view_ = false;
  QPointer<rviz_common::properties::Property> goal_topic_;
};

}  // namespace antroute::panel
