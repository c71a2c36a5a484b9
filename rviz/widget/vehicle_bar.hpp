//! Which vehicle the panel commands, and whether its planner is there.
#pragma once

#include <QComboBox>
#include <QTimer>
#include <chrono>

#include "widget/parts.hpp"
#include "widget/planner.hpp"

namespace antroute::panel {

class VehicleBar : public QWidget {
  Q_OBJECT

 public:
  /// Tells the planner's state in `state`. It counts as gone when its heartbeat has been missing for `patience`.
  VehicleBar(Planner& planner, Notice* state, std::chrono::milliseconds patience);
  QString vehicle() const { return vehicle_; }
  void setVehicle(const QString& vehicle);
  bool online() const { return silence_.isActive(); }

 Q_SIGNALS:
  /// Comes before the planner is told.
  void vehicleChanging();
  /// Whatever the planner said before no longer holds.
  void wentOffline();

 private:
  void showOffline();

  Planner& planner_;
  QString vehicle_;
  QComboBox* list_;
  Notice* state_;
  QTimer silence_;
};

}  // namespace antroute::panel
