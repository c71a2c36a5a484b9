//! Keeps the waypoint table and the waypoints behind it in step.
#include "widget/places_form.hpp"

#include <QGridLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QShortcut>
#include <algorithm>

#include "widget/parts.hpp"

namespace antroute::panel {
namespace {

enum Column { kPlace, kEarliest, kLatest, kDwell, kAfter };

std::optional<Point> pointOf(const std::optional<Place>& place) {
  return place && std::holds_alternative<Point>(*place) ? std::optional(std::get<Point>(*place)) : std::nullopt;
}

}  // namespace

PlaceEdit::PlaceEdit(const QString& name, const QString& placeholder) {
  setObjectName(name);
  setPlaceholderText(placeholder);
  setToolTip("A vertex name or id; x, y; or lat 42.5, lon 1.52");
  setClearButtonEnabled(true);
}

void PlaceEdit::setPlace(const std::optional<Place>& place) {
  given_ = place;
  setText(place ? toText(*place) : QString());
}

std::optional<Place> PlaceEdit::place() const {
  return given_ && toText(*given_) == text() ? given_ : parsePlace(text());
}

PlacesForm::PlacesForm()
    : start_(new PlaceEdit("start", "the vehicle")),
      goal_(new PlaceEdit("goal", "the last waypoint")),
      table_(makeTable("waypoints", {"Waypoint", "Earliest", "Latest", "Dwell", "After"})) {
  auto* typed = new PlaceEdit("new waypoint", "add a waypoint by name");
  auto* remove = named("remove", new QPushButton("Remove"));
  remove->setEnabled(false);
  table_->setToolTip("Times are seconds from the start of the mission. Double-click one to change it.");
  table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
  table_->horizontalHeader()->setSectionResizeMode(kPlace, QHeaderView::Stretch);
  labelRows();

  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(new QLabel("From"), 0, 0);
  layout->addWidget(start_, 0, 1);
  layout->addWidget(new QLabel("to"), 0, 2);
  layout->addWidget(goal_, 0, 3);
  layout->addWidget(table_, 1, 0, 1, 4);
  layout->addWidget(typed, 2, 0, 1, 3);
  layout->addWidget(remove, 2, 3);

  connect(start_, &QLineEdit::textChanged, this, &PlacesForm::changed);
  connect(goal_, &QLineEdit::textChanged, this, &PlacesForm::changed);
  connect(table_, &QTableWidget::cellChanged, this, &PlacesForm::changed);
  connect(table_, &QTableWidget::itemSelectionChanged, this,
          [this, remove] { remove->setEnabled(table_->selectionModel()->hasSelection()); });
  connect(remove, &QPushButton::clicked, this, &PlacesForm::removeSelected);
  connect(new QShortcut(QKeySequence::Delete, table_, nullptr, nullptr, Qt::WidgetShortcut), &QShortcut::activated,
          remove, &QPushButton::click);
  connect(typed, &QLineEdit::returnPressed, this, [this, typed] {
    if (const auto place = typed->place()) addWaypoint({*place});
    typed->clear();
  });
}

void PlacesForm::addWaypoint(const Waypoint& waypoint) {
  appendWaypoint(waypoint);
  labelRows();
  table_->scrollToBottom();
  Q_EMIT changed();
}

void PlacesForm::setGoal(const Place& goal) { goal_->setPlace(goal); }

void PlacesForm::display(const Mission& mission) {
  table_->setRowCount(0);
  waypoints_.clear();
  start_->setPlace(mission.start);
  goal_->setPlace(mission.goal);
  for (const auto& waypoint : mission.waypoints) appendWaypoint(waypoint);
  labelRows();
  Q_EMIT changed();
}

void PlacesForm::fill(Mission& mission) const {
  mission.start = start_->place();
  mission.goal = goal_->place();
  mission.waypoints = waypoints_;
  for (int row = 0; row < table_->rowCount(); ++row) {
    const QString which = QString("Waypoint %1: ").arg(row);
    auto& waypoint = mission.waypoints[row];
    waypoint.earliest = parseAmount(table_->item(row, kEarliest)->text(), which + "earliest");
    waypoint.latest = parseAmount(table_->item(row, kLatest)->text(), which + "latest");
    waypoint.dwell = parseAmount(table_->item(row, kDwell)->text(), which + "dwell");
  }
}

Sketch PlacesForm::sketch() const {
  Sketch sketch;
  sketch.goal = pointOf(goal_->place());
  for (unsigned row = 0; row < waypoints_.size(); ++row) {
    if (const auto point = pointOf(waypoints_[row].at)) sketch.waypoints[row] = *point;
  }
  return sketch;
}

void PlacesForm::appendWaypoint(const Waypoint& waypoint) {
  const QSignalBlocker quiet(table_);
  waypoints_.push_back(waypoint);
  const int row = appendRow(
      table_, {toText(waypoint.at), toText(waypoint.earliest), toText(waypoint.latest), toText(waypoint.dwell), ""});
  for (const auto column : {kEarliest, kLatest, kDwell}) {
    table_->item(row, column)->setFlags(table_->item(row, column)->flags() | Qt::ItemIsEditable);
  }
}

void PlacesForm::removeSelected() {
  const auto selected = table_->selectionModel()->selectedRows();
  std::vector<int> rows;
  for (const auto& index : selected) rows.push_back(index.row());
  std::sort(rows.rbegin(), rows.rend());
  table_->clearSelection();
  for (const int row : rows) {
    const Place gone = waypoints_[row].at;
    waypoints_.erase(waypoints_.begin() + row);
    table_->removeRow(row);
    for (auto& waypoint : waypoints_) {
      waypoint.after.erase(std::remove(waypoint.after.begin(), waypoint.after.end(), gone), waypoint.after.end());
    }
  }
  labelRows();
  Q_EMIT changed();
}

void PlacesForm::labelRows() {
  const QSignalBlocker quiet(table_);
  bool any = false;
  for (int row = 0; row < table_->rowCount(); ++row) {
    QStringList places;
    for (const auto& place : waypoints_[row].after) places << toText(place);
    // The planner's sentences count waypoints from 0.
    table_->setVerticalHeaderItem(row, new QTableWidgetItem(QString::number(row)));
    table_->item(row, kAfter)->setText(places.join("; "));
    any = any || !places.isEmpty();
  }
  table_->setColumnHidden(kAfter, !any);
}

}  // namespace antroute::panel
