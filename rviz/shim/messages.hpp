//! The widget's types to and from ROS messages.
#pragma once

#include <antroute/action/plan_mission.hpp>
#include <antroute/msg/graph_update.hpp>

#include "widget/planner.hpp"

namespace antroute::panel {

action::PlanMission::Goal toMessage(const Request& request);
msg::GraphUpdate roadUpdate(const Point& near, bool closed);

Route fromMessage(const msg::Route& message);
Answer fromMessage(const action::PlanMission::Result& message);
Status fromMessage(const msg::MissionStatus& message);

}  // namespace antroute::panel
