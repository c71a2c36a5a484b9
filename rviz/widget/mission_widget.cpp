//! Joins the panel's sections to each other and to the planner.
#include "widget/mission_widget.hpp"

#include <QBoxLayout>
#include <QFileDialog>
#include <QScrollArea>
#include <QScrollBar>
#include <utility>

#include "widget/mission_file.hpp"

namespace antroute::panel {
namespace {

const char* const kFileFilter = "Missions (*.yaml *.yml *.json);;All files (*)";

QHBoxLayout* row(std::initializer_list<QWidget*> widgets) {
  auto* layout = new QHBoxLayout;
  for (auto* widget : widgets) layout->addWidget(widget);
  return layout;
}

/// An area whose height does not depend on its content, so the buttons stay in reach and never move under the pointer.
QScrollArea* scrolling(QLayout* content) {
  content->setContentsMargins({});
  auto* area = new QScrollArea;
  area->setWidget(content->parentWidget());
  area->setWidgetResizable(true);
  area->setFrameShape(QFrame::NoFrame);
  area->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
  area->setMinimumWidth(content->minimumSize().width() + area->verticalScrollBar()->sizeHint().width());
  return area;
}

}  // namespace

MissionWidget::MissionWidget(Planner& planner, std::chrono::milliseconds patience)
    : planner_(planner), vehicle_(new VehicleBar(planner, state_, patience)) {
  layOut();
  connectControls();
  connectPlanner();
  restore({});
}

void MissionWidget::layOut() {
  collect_->setToolTip(
      "On: clicks build the mission here.\nOff: they go to the planner, and a goal starts the vehicle.");
  for (auto* button : {close_, reopen_}) {
    button->setCheckable(true);
    button->setToolTip("Then click near the road with Publish Point");
  }
  reports_->addTab(routes_, "Routes");
  reports_->addTab(progress_, "Progress");

  auto* form = new QVBoxLayout(new QWidget);
  form->addWidget(places_, 1);
  form->addWidget(rules_);
  form->addLayout(row({new_, load_, save_}));

  auto* lines = new QVBoxLayout(new QWidget);
  lines->addWidget(state_);
  lines->addWidget(notice_);
  lines->addWidget(reports_, 1);

  auto* layout = new QVBoxLayout(this);
  layout->addWidget(vehicle_);
  layout->addLayout(row({collect_, close_, reopen_}));
  layout->addWidget(scrolling(form), 4);
  layout->addLayout(row({preview_, start_, cancel_}));
  layout->addWidget(scrolling(lines), 3);
}

void MissionWidget::connectControls() {
  connect(vehicle_, &VehicleBar::wentOffline, this, &MissionWidget::onOffline);
  connect(vehicle_, &VehicleBar::vehicleChanging, this, [this] {
    onEdited();
    notice_->say("");
    Q_EMIT settingsChanged();
  });
  connect(places_, &PlacesForm::changed, this, &MissionWidget::onEdited);
  connect(rules_, &RulesForm::changed, this, &MissionWidget::onEdited);
  connect(rules_, &RulesForm::changed, this, &MissionWidget::settingsChanged);
  connect(collect_, &QCheckBox::toggled, this, &MissionWidget::settingsChanged);
  for (auto* button : std::initializer_list<QAbstractButton*>{collect_, close_, reopen_}) {
    connect(button, &QAbstractButton::toggled, this, &MissionWidget::updateControls);
  }
  connect(close_, &QPushButton::clicked, this, [this] { reopen_->setChecked(false); });
  connect(reopen_, &QPushButton::clicked, this, [this] { close_->setChecked(false); });
  connect(routes_, &RoutesView::choiceChanged, this, [this] {
    updateControls();
    updateSketch();
  });
  connect(new_, &QPushButton::clicked, this, [this] {
    preamble_ = {};
    places_->display({});
  });
  connect(load_, &QPushButton::clicked, this, [this] {
    const QString path = QFileDialog::getOpenFileName(this, "Load a mission", file_, kFileFilter);
    if (!path.isEmpty()) loadMission(path);
  });
  connect(save_, &QPushButton::clicked, this, [this] {
    const QString usual = file_.isEmpty() ? "mission.yaml" : file_;
    const QString path = QFileDialog::getSaveFileName(this, "Save the mission", usual, kFileFilter);
    if (!path.isEmpty()) saveMission(path);
  });
  connect(preview_, &QPushButton::clicked, this, [this] { send(Pending::kPreview); });
  connect(start_, &QPushButton::clicked, this, [this] { send(Pending::kStart); });
  connect(cancel_, &QPushButton::clicked, this, &MissionWidget::cancel);
}

void MissionWidget::connectPlanner() {
  connect(&planner_, &Planner::pointClicked, this, &MissionWidget::onPoint);
  connect(&planner_, &Planner::goalClicked, this, [this](const Point& point) {
    if (collect_->isChecked()) places_->setGoal(point);
  });
  connect(&planner_, &Planner::improved, this, [this](const Route& route) {
    if (pending_ != Pending::kPreview && pending_ != Pending::kStart) return;
    notice_->say("Searching… best so far: " + describe(route.score));
  });
  connect(&planner_, &Planner::answered, this, &MissionWidget::onAnswer);
  connect(&planner_, &Planner::closuresChanged, this, [this] {
    if (routes_->empty()) return;
    if (!started_ && pending_ == Pending::kNone) notice_->say("A road has closed or reopened. Preview again.");
    routes_->display({});
  });
  connect(&planner_, &Planner::failed, this, [this](const QString& reason) { notice_->say(reason, true); });
  connect(&planner_, &Planner::reported, this, [this](const Status& status) {
    graph_frame_ = status.frame;
    rules_->offer(status.metrics);
    progress_->display(status);
    updateControls();
  });
}

Mission MissionWidget::mission() const {
  Mission mission;
  places_->fill(mission);
  rules_->fill(mission);
  mission.preamble = preamble_;
  if (!mission.goal && mission.waypoints.empty()) {
    throw InputError("Set a goal with 2D Goal Pose, or add waypoints with Publish Point.");
  }
  return mission;
}

void MissionWidget::display(const Mission& mission) {
  preamble_ = mission.preamble;
  places_->display(mission);
  rules_->display(mission);
}

void MissionWidget::loadMission(const QString& path) {
  try {
    display(readMissionFile(path));
    notice_->say("Loaded " + path);
    file_ = path;
  } catch (const InputError& error) {
    notice_->say(error.what(), true);
  }
}

void MissionWidget::saveMission(const QString& path) {
  try {
    writeMissionFile(path, mission(), graph_frame_);
    notice_->say("Saved " + path);
    file_ = path;
  } catch (const InputError& error) {
    notice_->say(error.what(), true);
  }
}

QVariantMap MissionWidget::settings() const {
  auto settings = rules_->settings();
  settings["Vehicle"] = vehicle_->vehicle();
  settings["Collect Clicks"] = collect_->isChecked();
  settings["File"] = file_;
  return settings;
}

void MissionWidget::restore(const QVariantMap& settings) {
  const QSignalBlocker unchanged(this);
  rules_->restore(settings);
  collect_->setChecked(settings.value("Collect Clicks", true).toBool());
  file_ = settings["File"].toString();
  vehicle_->setVehicle(settings["Vehicle"].toString());
}

void MissionWidget::onPoint(const Point& point) {
  if (close_->isChecked() || reopen_->isChecked()) {
    const bool closed = close_->isChecked();
    (closed ? close_ : reopen_)->setChecked(false);
    notice_->say(QString("Reported the road nearest to %1 as %2.").arg(toText(point), closed ? "closed" : "open"));
    planner_.setRoadClosed(point, closed);
  } else if (collect_->isChecked()) {
    places_->addWaypoint({point});
  }
}

void MissionWidget::onEdited() {
  // Routes for the mission as it was must not be shown, let alone started, as routes for this one.
  if (pending_ == Pending::kPreview) cancel();
  if (pending_ == Pending::kNone) notice_->say("");
  edited_ = true;
  started_ = false;
  routes_->display({});
}

void MissionWidget::send(Pending kind) {
  Request request;
  try {
    request.mission = mission();
  } catch (const InputError& error) {
    return notice_->say(error.what(), true);
  }
  rules_->fill(request);
  request.preview = kind == Pending::kPreview;
  request.route_id = request.preview ? 0 : routes_->chosenId();
  pending_ = kind;
  edited_ = false;
  notice_->say("Searching…");
  updateControls();
  planner_.send(request);
}

void MissionWidget::cancel() {
  const Pending was = pending_;
  pending_ = was == Pending::kStart || was == Pending::kCancelledStart ? Pending::kCancelledStart : Pending::kNone;
  notice_->say(was == Pending::kPreview ? "The preview was cancelled." : "Asked the planner to end the mission.");
  if (was != Pending::kPreview) {
    // The routes begin where the vehicle was.
    started_ = false;
    routes_->display({});
  }
  updateControls();
  if (was != Pending::kNone) planner_.cancelRequest();
  if (was != Pending::kPreview) planner_.clearMission();
}

void MissionWidget::onAnswer(const Answer& answer) {
  const Pending was = std::exchange(pending_, Pending::kNone);
  const bool found = !answer.routes.empty();
  // The mission became active before the planner saw it cancelled.
  if (was == Pending::kCancelledStart && found) planner_.clearMission();
  if (was != Pending::kPreview && was != Pending::kStart) return;

  const bool start = was == Pending::kStart;
  const QString verb = start ? "Started: " : "Preview: ";
  notice_->say(found ? verb + describe(answer.routes.front().score) : answer.reason, !found);
  started_ = start && found && !edited_;
  routes_->display(edited_ ? Answer() : answer);
  if (found) reports_->setCurrentIndex(start ? 1 : 0);
}

void MissionWidget::onOffline() {
  if (pending_ == Pending::kPreview || pending_ == Pending::kStart) {
    notice_->say("The planner went away before it answered.", true);
  }
  if (pending_ != Pending::kCancelledStart) pending_ = Pending::kNone;
  progress_->display({});
  updateControls();
}

void MissionWidget::updateControls() {
  const bool ready = vehicle_->online() && pending_ != Pending::kPreview && pending_ != Pending::kStart;
  for (auto* button : {preview_, start_}) button->setEnabled(ready);
  start_->setText(routes_->chosen() == 0 ? "Start" : QString("Start route %1").arg(routes_->chosen() + 1));
  cancel_->setText(pending_ == Pending::kPreview ? "Cancel preview" : "Cancel");
  planner_.holdClicks(collect_->isChecked() || close_->isChecked() || reopen_->isChecked());
}

void MissionWidget::updateSketch() {
  Sketch sketch;
  if (!started_ || routes_->chosen() != 0) {
    sketch = places_->sketch();
    routes_->drawOn(sketch);
  }
  planner_.show(sketch);
}

}  // namespace antroute::panel
