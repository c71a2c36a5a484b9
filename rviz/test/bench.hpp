//! The widget on a planner that only records what it is asked, and the moves that a user makes on it.
#pragma once

#include <QTest>

#include "widget/mission_widget.hpp"

namespace antroute::panel {

struct FakePlanner : Planner {
  void select(const QString& picked) override { vehicle = picked; }
  QStringList vehicles() const override { return {"/rover_1", "/rover_2"}; }
  void holdClicks(bool hold) override { holding = hold; }
  void send(const Request& request) override { requests.push_back(request); }
  void cancelRequest() override { calls << "cancel in '" + vehicle + "'"; }
  void clearMission() override { calls << "clear"; }
  void setRoadClosed(const Point& near, bool closed) override {
    calls << (closed ? "close " : "reopen ") + toText(near);
  }
  void show(const Sketch& shown) override { sketch = shown; }

  QString vehicle;
  bool holding = false;
  std::vector<Request> requests;
  QStringList calls;
  Sketch sketch;
};

struct Bench {
  explicit Bench(std::chrono::milliseconds patience = std::chrono::hours(1)) : widget(planner, patience) {
    widget.show();
  }

  template <typename Control = QWidget>
  Control* find(const QString& name) {
    auto* control = widget.findChild<Control*>(name);
    if (!control) qFatal("no control is named '%s'", qPrintable(name));
    return control;
  }

  void press(const QString& name) { find<QAbstractButton>(name)->click(); }
  void type(const QString& name, const QString& text) { find<QLineEdit>(name)->setText(text); }
  QString says(const QString& name) { return find<QLabel>(name)->text(); }

  /// Edits a waypoint's cell through the editor that the table opens for it.
  void edit(int row, int column, const QString& text) {
    auto* table = find<QTableWidget>("waypoints");
    table->setCurrentCell(row, column);
    QTest::keyClick(table, Qt::Key_F2);
    auto* editor = table->findChild<QLineEdit*>();
    editor->setText(text);
    QTest::keyClick(editor, Qt::Key_Return);
    QCoreApplication::processEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
  }

  void pick(const QString& vehicle) {
    auto* list = find<QComboBox>("vehicle");
    list->setEditText(vehicle);
    QTest::keyClick(list->lineEdit(), Qt::Key_Return);
  }

  /// Each row's cells, joined by `|`.
  QStringList rows(const QString& name) {
    const auto* table = find<QTableWidget>(name);
    QStringList rows;
    for (int row = 0; row < table->rowCount(); ++row) {
      QStringList cells;
      for (int column = 0; column < table->columnCount(); ++column) cells << table->item(row, column)->text();
      rows << cells.join('|');
    }
    return rows;
  }

  /// An idle planner reports in, and the user clicks a goal.
  void ready() {
    Status status;
    status.message = "Idle.";
    status.frame = "map";
    Q_EMIT planner.reported(status);
    Q_EMIT planner.goalClicked({200, 0, "map"});
  }

  /// The ridge (20 s, 18 Wh), and as its alternative the ford (30 s, 4 Wh).
  void answer() {
    const Route ridge{11, {"duration", 20, 20, true}, {{"duration", 20}, {"energy", 18}, {"risk", 0}},
                      1,  {{0, 10, 15, {100, 0}}},    {{0, 0, 0}, {100, 0, 0}, {200, 0, 0}}};
    const Route ford{12,  {"duration", 30, 20, false}, {{"duration", 30}, {"energy", 4}, {"risk", 0}},
                     0.9, {{0, 25, 30, {100, 0}}},     {{0, 0, 0}, {100, -80, 0}, {200, 0, 0}}};
    Q_EMIT planner.answered({{ridge, ford}, "", {ford.line}, {5}});
  }

  FakePlanner planner;
  MissionWidget widget;
};

}  // namespace antroute::panel
