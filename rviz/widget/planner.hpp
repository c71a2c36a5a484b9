//! What the widget asks of a vehicle's planner, and hears from it. The shim implements this on ROS; tests fake it.
#pragma once

#include <QObject>
#include <array>

#include "widget/mission.hpp"

namespace antroute::panel {

struct Request {
  Mission mission;
  /// Only plan; do not drive.
  bool preview = true;
  /// Empty, like a time limit of 0, leaves it to the planner's parameter.
  QString strategy;
  double time_limit = 0;
  unsigned alternatives = 0;
  bool fallbacks = false;
  /// The id of an earlier answer's route to drive, or 0 for the best.
  quint64 route_id = 0;
};

struct Visit {
  /// Its position in the mission's list, from 0.
  unsigned waypoint = 0;
  double arrival = 0;
  double departure = 0;
  Point at = {};
};

/// x, y and z in the graph's frame.
using Line = std::vector<std::array<double, 3>>;

/// How good a route is.
struct Score {
  QString minimize;
  double cost = 0;
  double bound = 0;
  bool optimal = false;
};

struct Route {
  quint64 id = 0;
  Score score;
  Amounts totals;
  double confidence = 1;
  std::vector<Visit> visits;
  Line line;
};

struct Answer {
  /// The best route and then its alternatives. With none, `reason` says why.
  std::vector<Route> routes;
  QString reason;
  /// For the best route: its fall-backs, and the doubtful edges whose closure would leave no route.
  std::vector<Line> fallbacks;
  std::vector<quint64> critical_edges;
};

/// The planner's heartbeat.
struct Status {
  QString message;
  /// Whether the vehicle stands still for want of a route, a pose or leave to go on.
  bool stuck = false;
  QString frame;
  QStringList metrics;
  bool has_mission = false;
  /// Only while there is a route to drive.
  std::optional<Score> score;
  unsigned waypoints = 0;
  unsigned served = 0;
  double distance_remaining = 0;
  double time_remaining = 0;
  std::vector<Visit> schedule;
  Amounts limits_left;
  unsigned replans = 0;
  QString replan_reason;
  QString no_route_reason;
};

/// The mission in the making, to be drawn in the scene.
struct Sketch {
  /// Each waypoint whose position is known, by its position in the list.
  std::map<unsigned, Point> waypoints;
  std::optional<Point> goal;
  Line chosen;
  std::vector<Line> others;
  std::vector<Line> fallbacks;
};

/// No call waits for the planner, and every signal comes on the GUI thread.
class Planner : public QObject {
  Q_OBJECT

 public:
  /// Talks to the planner in this namespace from now on, and forgets any request to the one before.
  virtual void select(const QString& vehicle) = 0;
  /// The namespaces in which planners are running.
  virtual QStringList vehicles() const = 0;
  /// While set, clicks reach the panel alone.
  virtual void holdClicks(bool hold) = 0;
  /// Ends in `answered`, unless another request follows first.
  virtual void send(const Request& request) = 0;
  virtual void cancelRequest() = 0;
  /// Ends the active mission, which stops the vehicle.
  virtual void clearMission() = 0;
  virtual void setRoadClosed(const Point& near, bool closed) = 0;
  virtual void show(const Sketch& sketch) = 0;

 Q_SIGNALS:
  void pointClicked(const antroute::panel::Point& point);
  void goalClicked(const antroute::panel::Point& point);
  void improved(const antroute::panel::Route& route);
  void answered(const antroute::panel::Answer& answer);
  void reported(const antroute::panel::Status& status);
  /// A road has closed or reopened, whoever reported it.
  void closuresChanged();
  /// A call could not be carried out.
  void failed(const QString& reason);
};

}  // namespace antroute::panel
