//! Where the mission goes: its start, its goal and the table of waypoints.
#pragma once

#include <QLineEdit>
#include <QTableWidget>

#include "widget/planner.hpp"

namespace antroute::panel {

/// A place that can be typed. Until it is, it stays exactly the one that was set, such as a name made of digits.
class PlaceEdit : public QLineEdit {
 public:
  PlaceEdit(const QString& name, const QString& placeholder);
  void setPlace(const std::optional<Place>& place);
  std::optional<Place> place() const;

 private:
  std::optional<Place> given_;
};

class PlacesForm : public QWidget {
  Q_OBJECT

 public:
  PlacesForm();
  void addWaypoint(const Waypoint& waypoint);
  void setGoal(const Place& goal);
  void display(const Mission& mission);
  /// Throws an InputError if a window or a dwell makes no sense.
  void fill(Mission& mission) const;
  /// The places that are given by coordinates.
  Sketch sketch() const;

 Q_SIGNALS:
  void changed();

 private:
  void appendWaypoint(const Waypoint& waypoint);
  void removeSelected();
  /// Writes each row's number and order rules.
  void labelRows();

  PlaceEdit* start_;
  PlaceEdit* goal_;
  QTableWidget* table_;
  /// By row. The times are those typed in the table, not these.
  std::vector<Waypoint> waypoints_;
};

}  // namespace antroute::panel
