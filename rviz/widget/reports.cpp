//! Puts routes, schedules and progress into words and tables.
#include "widget/reports.hpp"

#include <QBoxLayout>
#include <QHeaderView>
#include <cmath>

namespace antroute::panel {
namespace {

/// Three or four digits are enough to read at a glance.
QString rounded(double value) {
  const double scale = std::abs(value) >= 1000 ? 1 : std::abs(value) >= 10 ? 10 : 1000;
  return toText(std::round(value * scale) / scale);
}

QString amount(const QString& metric, double value) { return (rounded(value) + " " + unitOf(metric)).trimmed(); }

QTableWidget* makeSchedule(const QString& name) {
  auto* table = makeTable(name, {"Waypoint", "Arrives", "Leaves"});
  table->verticalHeader()->hide();
  table->setSelectionMode(QAbstractItemView::NoSelection);
  return table;
}

/// Rewrites the cells in place, so that a heartbeat does not scroll the table from under its reader.
void showSchedule(QTableWidget* table, const std::vector<Visit>& visits) {
  const int rows = static_cast<int>(visits.size());
  while (table->rowCount() < rows) appendRow(table, {"", "", ""});
  table->setRowCount(rows);
  for (int row = 0; row < rows; ++row) {
    table->item(row, 0)->setText(QString::number(visits[row].waypoint));
    table->item(row, 1)->setText(amount("duration", visits[row].arrival));
    table->item(row, 2)->setText(amount("duration", visits[row].departure));
  }
}

}  // namespace

QString describe(const Score& score) {
  // Rounded up, so that a route without a proof never shows a gap of 0.
  const double gap = score.cost > 0 ? std::ceil(1000 * (score.cost - score.bound) / score.cost) / 10 : 0;
  const QString doubt = score.bound > 0 ? "gap " + toText(std::max(gap, 0.1)) + "%" : "not proven best";
  const QString proof = score.optimal ? "proven best" : doubt;
  return score.minimize + " " + amount(score.minimize, score.cost) + ", " + proof;
}

RoutesView::RoutesView()
    : routes_(makeTable("routes", {})), schedule_(makeSchedule("planned schedule")), warning_(new Notice("critical")) {
  routes_->setSelectionMode(QAbstractItemView::SingleSelection);
  routes_->horizontalHeader()->setMinimumSectionSize(fontMetrics().horizontalAdvance("0000.0 Wh"));
  auto* layout = new QVBoxLayout(this);
  for (auto* part : std::initializer_list<QWidget*>{routes_, warning_, schedule_}) layout->addWidget(part);
  connect(routes_, &QTableWidget::itemSelectionChanged, this, &RoutesView::showChoice);
}

void RoutesView::display(const Answer& answer) {
  routes_->setRowCount(0);
  answer_ = answer;
  // The objective, then each other metric that some route spends.
  QStringList metrics;
  for (const auto& route : answer.routes) {
    metrics << route.score.minimize;
    for (const auto& [metric, total] : route.totals) {
      if (total > 0 && metric != "uncertainty") metrics << metric;
    }
  }
  metrics.removeDuplicates();
  routes_->setColumnCount(metrics.isEmpty() ? 0 : metrics.size() + 1);
  if (!metrics.isEmpty()) routes_->setHorizontalHeaderLabels(metrics + QStringList{"passable"});
  for (auto& route : answer_.routes) {
    QStringList cells;
    for (const auto& metric : metrics) cells << amount(metric, route.totals[metric]);
    appendRow(routes_, cells << toText(std::floor(100 * route.confidence + 1e-6)) + "%");
  }
  routes_->selectRow(0);
  showChoice();
}

size_t RoutesView::chosen() const {
  const auto rows = routes_->selectionModel()->selectedRows();
  return rows.isEmpty() ? 0 : static_cast<size_t>(rows.first().row());
}

quint64 RoutesView::chosenId() const { return chosen() == 0 ? 0 : answer_.routes[chosen()].id; }

void RoutesView::showChoice() {
  showSchedule(schedule_, empty() ? std::vector<Visit>() : answer_.routes[chosen()].visits);
  QStringList edges;
  for (const auto edge : answer_.critical_edges) edges << QString::number(edge);
  const bool applies = chosen() == 0 && !edges.isEmpty();
  warning_->say(applies ? "No route is left if one of these doubtful edges is closed: " + edges.join(", ") : "", true);
  Q_EMIT choiceChanged();
}

void RoutesView::drawOn(Sketch& sketch) const {
  for (size_t index = 0; index < answer_.routes.size(); ++index) {
    const auto& route = answer_.routes[index];
    if (index != chosen()) {
      sketch.others.push_back(route.line);
      continue;
    }
    sketch.chosen = route.line;
    for (const auto& visit : route.visits) sketch.waypoints[visit.waypoint] = visit.at;
  }
  if (chosen() == 0) sketch.fallbacks = answer_.fallbacks;
}

ProgressView::ProgressView()
    : progress_(new Notice("progress")),
      limits_(new Notice("limits left")),
      replan_(new Notice("replan")),
      schedule_(makeSchedule("live schedule")) {
  auto* layout = new QVBoxLayout(this);
  for (auto* part : std::initializer_list<QWidget*>{progress_, limits_, replan_}) layout->addWidget(part);
  layout->addWidget(schedule_, 1);
}

void ProgressView::display(const Status& status) {
  QStringList progress;
  if (status.has_mission) progress << QString("Served %1 of %2.").arg(status.served).arg(status.waypoints);
  if (status.score) {
    progress << amount("length", status.distance_remaining) + " and " + amount("duration", status.time_remaining) +
                    " to go.\nPlan: " + describe(*status.score) + ".";
  }
  progress_->say(progress.join(" "));

  QStringList limits;
  bool overspent = false;
  for (const auto& [metric, left] : status.limits_left) {
    limits << metric + " " + amount(metric, left);
    overspent = overspent || left < 0;
  }
  limits_->say(limits.isEmpty() ? "" : "Left: " + limits.join(", "), overspent);
  const QString replan = QString("Replan %1: ").arg(status.replans) + status.replan_reason;
  replan_->say(status.replans == 0 ? "" : replan);
  showSchedule(schedule_, status.schedule);
}

}  // namespace antroute::panel
