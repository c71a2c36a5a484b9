//! What the planner says: the routes that it offers, and how the active mission goes.
#pragma once

#include "widget/parts.hpp"
#include "widget/planner.hpp"

namespace antroute::panel {

/// Such as `duration 131.5 s, gap 2.3%`.
QString describe(const Score& score);

/// An answer's routes, one of which is chosen, and that one's schedule.
class RoutesView : public QWidget {
  Q_OBJECT

 public:
  RoutesView();
  void display(const Answer& answer);
  /// The position of the chosen route; the best is 0.
  size_t chosen() const;
  /// What to put in a request for the chosen route. The best is searched for afresh, as the vehicle may have moved.
  quint64 chosenId() const;
  bool empty() const { return answer_.routes.empty(); }
  /// Adds the routes to a sketch, and the waypoints' positions that only a route tells.
  void drawOn(Sketch& sketch) const;

 Q_SIGNALS:
  void choiceChanged();

 private:
  void showChoice();

  Answer answer_;
  QTableWidget* routes_;
  QTableWidget* schedule_;
  Notice* warning_;
};

class ProgressView : public QWidget {
 public:
  ProgressView();
  void display(const Status& status);

 private:
  Notice* progress_;
  Notice* limits_;
  Notice* replan_;
  QTableWidget* schedule_;
};

}  // namespace antroute::panel
