//! The whole panel, free of ROS and rviz: it collects a mission, has it planned and shows how it goes.
#pragma once

#include <QCheckBox>
#include <QPushButton>

#include "widget/places_form.hpp"
#include "widget/reports.hpp"
#include "widget/rules_form.hpp"
#include "widget/vehicle_bar.hpp"

namespace antroute::panel {

class MissionWidget : public QWidget {
  Q_OBJECT

 public:
  /// The planner must outlive the widget. It counts as gone after a silence of `patience`.
  explicit MissionWidget(Planner& planner, std::chrono::milliseconds patience = std::chrono::seconds(4));
  /// Both say in the panel how it went, and change nothing if they fail.
  void loadMission(const QString& path);
  void saveMission(const QString& path);
  /// What the rviz config keeps.
  QVariantMap settings() const;
  void restore(const QVariantMap& settings);

 Q_SIGNALS:
  void settingsChanged();

 private:
  /// The request whose answer is awaited.
  enum class Pending { kNone, kPreview, kStart, kCancelledStart };

  void layOut();
  void connectControls();
  void connectPlanner();
  Mission mission() const;
  void display(const Mission& mission);
  void onPoint(const Point& point);
  void onEdited();
  void onAnswer(const Answer& answer);
  void onOffline();
  void send(Pending kind);
  void cancel();
  void updateControls();
  void updateSketch();

  Planner& planner_;
  Pending pending_ = Pending::kNone;
  /// Whether the mission was edited after the last request for it.
  bool edited_ = false;
  /// Whether the mission is the one being driven, which the planner draws itself.
  bool started_ = false;
  QString graph_frame_;
  QString file_;
  Preamble preamble_;

  Notice* state_ = new Notice("state");
  VehicleBar* vehicle_;
  QCheckBox* collect_ = named("collect", new QCheckBox("Collect clicks"));
  QPushButton* close_ = named("close road", new QPushButton("Close road"));
  QPushButton* reopen_ = named("reopen road", new QPushButton("Reopen road"));
  PlacesForm* places_ = new PlacesForm;
  RulesForm* rules_ = new RulesForm;
  QPushButton* new_ = named("new", new QPushButton("New"));
  QPushButton* load_ = named("load", new QPushButton("Load…"));
  QPushButton* save_ = named("save", new QPushButton("Save…"));
  QPushButton* preview_ = named("preview", new QPushButton("Preview"));
  QPushButton* start_ = named("start mission", new QPushButton);
  QPushButton* cancel_ = named("cancel", new QPushButton);
  Notice* notice_ = new Notice("notice");
  QTabWidget* reports_ = new QTabWidget;
  RoutesView* routes_ = new RoutesView;
  ProgressView* progress_ = new ProgressView;
};

}  // namespace antroute::panel
