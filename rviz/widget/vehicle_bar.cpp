//! The list of namespaces, and the watch on the planner's heartbeat.
#include "widget/vehicle_bar.hpp"

#include <QFormLayout>
#include <QLineEdit>

namespace antroute::panel {
namespace {

/// Looks for planners each time that it is opened.
class VehicleList : public QComboBox {
 public:
  explicit VehicleList(const Planner& planner) : planner_(planner) {
    setEditable(true);
    setInsertPolicy(NoInsert);
    setCompleter(nullptr);
    lineEdit()->setPlaceholderText("rviz's own namespace");
  }

  void showPopup() override {
    const QString typed = currentText();
    clear();
    addItems(planner_.vehicles());
    setCurrentIndex(findText(typed));
    setEditText(typed);
    QComboBox::showPopup();
  }

 private:
  const Planner& planner_;
};

}  // namespace

VehicleBar::VehicleBar(Planner& planner, Notice* state, std::chrono::milliseconds patience)
    : planner_(planner), list_(named("vehicle", new VehicleList(planner))), state_(state) {
  auto* layout = new QFormLayout(this);
  layout->setContentsMargins({});
  layout->addRow("Vehicle", list_);

  silence_.setSingleShot(true);
  silence_.setInterval(patience);

  const auto pick = [this] {
    if (list_->currentText().trimmed() != vehicle_) setVehicle(list_->currentText());
  };
  connect(list_, qOverload<int>(&QComboBox::activated), this, pick);
  connect(list_->lineEdit(), &QLineEdit::editingFinished, this, pick);
  connect(&silence_, &QTimer::timeout, this, &VehicleBar::showOffline);
  connect(&planner, &Planner::reported, this, [this](const Status& status) {
    silence_.start();
    const bool told = status.message.contains(status.no_route_reason);
    state_->say(told ? status.message : status.message + "\n" + status.no_route_reason, status.stuck);
  });
}

void VehicleBar::setVehicle(const QString& vehicle) {
  Q_EMIT vehicleChanging();
  vehicle_ = vehicle.trimmed();
  list_->setEditText(vehicle_);
  showOffline();
  planner_.select(vehicle_);
}

void VehicleBar::showOffline() {
  silence_.stop();
  const QString where = vehicle_.isEmpty() ? "" : " in " + vehicle_;
  state_->say("No planner is running" + where + ". Start antroute_node, or pick another vehicle.", true);
  Q_EMIT wentOffline();
}

}  // namespace antroute::panel
