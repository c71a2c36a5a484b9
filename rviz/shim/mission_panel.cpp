//! All that the panel needs of rviz itself: its node, its transforms, its tools and its config.
#include "shim/mission_panel.hpp"

#include <QVBoxLayout>
#include <pluginlib/class_list_macros.hpp>
#include <rviz_common/display_context.hpp>
#include <rviz_common/display_group.hpp>
#include <rviz_common/frame_manager_iface.hpp>
#include <rviz_common/ros_integration/ros_node_abstraction_iface.hpp>
#include <rviz_common/tool.hpp>
#include <rviz_common/tool_manager.hpp>
#include <rviz_common/view_manager.hpp>

namespace antroute::panel {

MissionPanel::~MissionPanel() {
  // rviz ends its display context before its panels.
  if (planner_) planner_->disconnect(this);
  delete widget_;
  if (goal_topic_) goal_topic_->setValue(QString::fromStdString(planner_->name("goal_pose")));
}

void MissionPanel::onInitialize() {
  auto* context = getDisplayContext();
  const auto transform = [context](const geometry_msgs::msg::PointStamped& click, const std::string& frame) {
    // Without a stamp, the newest transform is used and none is waited for.
    geometry_msgs::msg::PoseStamped pose;
    pose.header.frame_id = click.header.frame_id;
    pose.pose.position = click.point;
    return context->getFrameManager()->getTransformer()->transform(pose, frame).pose.position;
  };
  planner_ = std::make_unique<RosPlanner>(context->getRosNodeAbstraction().lock()->get_raw_node(), transform);
  connect(planner_.get(), &RosPlanner::redirected, this, &MissionPanel::aim);
  connect(context->getToolManager(), &rviz_common::ToolManager::toolAdded, this, &MissionPanel::aim);
  connect(planner_.get(), &RosPlanner::mapSeen, this, &MissionPanel::fitView);
  widget_ = new MissionWidget(*planner_);
  connect(widget_, &MissionWidget::settingsChanged, this, &MissionPanel::configChanged);

  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(widget_);
}

void MissionPanel::aim() {
  const auto point = [](rviz_common::properties::Property* owner, const std::string& topic) {
    auto* property = owner->subProp("Topic");
    property->setValue(QString::fromStdString(topic));
    return property;
  };
  auto* tools = getDisplayContext()->getToolManager();
  for (int index = 0; index < tools->numTools(); ++index) {
    auto* tool = tools->getTool(index);
    if (tool->getClassId() == "rviz_default_plugins/PublishPoint") {
      point(tool->getPropertyContainer(), planner_->name("clicked_point"));
    } else if (tool->getClassId() == "rviz_default_plugins/SetGoal") {
      goal_topic_ =
          point(tool->getPropertyContainer(), planner_->holding() ? kHeldGoalTopic : planner_->name("goal_pose"));
    }
  }
  auto* displays = getDisplayContext()->getRootDisplayGroup();
  for (int index = 0; index < displays->numDisplays(); ++index) {
    auto* display = displays->getDisplayAt(index);
    const bool follows = display->getName() == "Mission" && display->getClassId() == "rviz_default_plugins/MarkerArray";
    if (follows) point(display, planner_->name("mission_markers"));
  }
}

void MissionPanel::fitView(const visualization_msgs::msg::Marker& ground) {
  if (!std::exchange(fit_view_, false)) return;
  auto* context = getDisplayContext();
  auto* options = context->getRootDisplayGroup()->subProp("Global Options");
  options->subProp("Fixed Frame")->setValue(QString::fromStdString(ground.header.frame_id));
  auto* view = context->getViewManager()->getCurrent();
  const auto& middle = ground.pose.position;
  for (const auto& [axis, value] : {std::pair{"X", middle.x}, {"Y", middle.y}, {"Z", middle.z}}) {
    view->subProp("Focal Point")->subProp(axis)->setValue(value);
  }
  // The camera sees 45 degrees, which is 0.83 of its distance.
  const double distance = 1.25 * std::max(ground.scale.x, ground.scale.y);
  view->subProp("Distance")->setValue(distance);
  view->subProp("Near Clip Distance")->setValue(distance / 1000);
}

void MissionPanel::load(const rviz_common::Config& config) {
  Panel::load(config);
  QVariantMap settings;
  for (auto entry = config.mapIterator(); entry.isValid(); entry.advance()) {
    settings[entry.currentKey()] = entry.currentChild().getValue();
  }
  fit_view_ = settings["Fit View"].toBool();
  widget_->restore(settings);
}

void MissionPanel::save(rviz_common::Config config) const {
  Panel::save(config);
  const QVariantMap settings = widget_->settings();
  for (const auto& key : settings.keys()) config.mapSetValue(key, settings[key]);
}

}  // namespace antroute::panel

PLUGINLIB_EXPORT_CLASS(antroute::panel::MissionPanel, rviz_common::Panel)
