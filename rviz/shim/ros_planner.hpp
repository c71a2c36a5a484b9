//! A planner reached over ROS. rviz spins its node on the GUI thread, so nothing here needs a lock, or may wait.
#pragma once

#include <QTimer>
#include <geometry_msgs/msg/point_stamped.hpp>
#include <rclcpp/rclcpp.hpp>
#include <rclcpp_action/rclcpp_action.hpp>
#include <std_msgs/msg/bool.hpp>
#include <std_srvs/srv/trigger.hpp>

#include "shim/messages.hpp"
#include "shim/sketch_markers.hpp"

namespace antroute::panel {

/// Where the panel's own markers go. It is in rviz's namespace, whichever vehicle is picked.
inline constexpr char kDraftTopic[] = "mission_panel/markers";
/// Where "2D Goal Pose" publishes while clicks are held, out of the hearing of Nav2, which knows no hold.
inline constexpr char kHeldGoalTopic[] = "mission_panel/goal_pose";

class RosPlanner : public Planner {
  Q_OBJECT

 public:
  /// Gives a point in another frame, or throws.
  using Transform =
      std::function<geometry_msgs::msg::Point(const geometry_msgs::msg::PointStamped&, const std::string&)>;

  RosPlanner(rclcpp::Node::SharedPtr node, Transform transform);
  void select(const QString& vehicle) override;
  QStringList vehicles() const override;
  void holdClicks(bool hold) override;
  void send(const Request& request) override;
  void cancelRequest() override;
  void clearMission() override;
  void setRoadClosed(const Point& near, bool closed) override;
  void show(const Sketch& sketch) override;

  /// A name in the vehicle's namespace.
  std::string name(const char* relative) const { return prefix_ + relative; }
  bool holding() const { return renewal_.isActive(); }

 Q_SIGNALS:
  /// The vehicle or the hold has changed.
  void redirected();
  void mapSeen(const visualization_msgs::msg::Marker& ground);

 private:
  using Action = action::PlanMission;

  /// All that belongs to one vehicle.
  struct Link {
    rclcpp_action::Client<Action>::SharedPtr action;
    rclcpp::Client<std_srvs::srv::Trigger>::SharedPtr clear;
    rclcpp::Publisher<msg::GraphUpdate>::SharedPtr updates;
    rclcpp::Publisher<std_msgs::msg::Bool>::SharedPtr hold;
    std::vector<rclcpp::SubscriptionBase::SharedPtr> subscriptions;
    QString graph_frame;
    std::vector<geometry_msgs::msg::Point> closed_roads;
  };

  struct Goal {
    /// Empty until the planner accepts it.
    rclcpp_action::ClientGoalHandle<Action>::SharedPtr handle;
    bool cancelled = false;
  };

  Link makeLink();
  void renewHold();
  void onClick(const geometry_msgs::msg::PointStamped& click, void (Planner::*signal)(const Point&));
  /// Runs `work`, and reports what it throws, which would otherwise end rviz.
  void guarded(const std::function<void()>& work);

  rclcpp::Node::SharedPtr node_;
  Transform transform_;
  std::string prefix_;
  std::optional<Link> link_;
  /// The latest request. Callbacks hold it weakly, and so fall silent when another takes its place.
  std::shared_ptr<Goal> goal_;
  QTimer renewal_;
  rclcpp::Publisher<visualization_msgs::msg::MarkerArray>::SharedPtr draft_;
  SketchMarkers markers_;
  Sketch sketch_;
};

}  // namespace antroute::panel
