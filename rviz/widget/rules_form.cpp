//! Lays out the objective and search pages, and reads them into a request or the rviz config.
#include "widget/rules_form.hpp"

#include "widget/parts.hpp"

namespace antroute::panel {
namespace {

const char* const kPlannersOwn = "the planner's setting";

}  // namespace

RulesForm::RulesForm() {
  addTab(makeObjectivePage(), "Objective and limits");
  addTab(makeSearchPage(), "Search");
  setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
  for (auto* list : {minimize_, strategy_}) connect(list, &QComboBox::currentTextChanged, this, &RulesForm::changed);
  for (auto* box : {simple_path_, fallbacks_}) connect(box, &QCheckBox::toggled, this, &RulesForm::changed);
  connect(time_limit_, qOverload<double>(&QDoubleSpinBox::valueChanged), this, &RulesForm::changed);
  connect(alternatives_, qOverload<int>(&QSpinBox::valueChanged), this, &RulesForm::changed);
}

QWidget* RulesForm::makeObjectivePage() {
  auto* page = new QWidget;
  auto* layout = new QFormLayout(page);
  layout->addRow("Minimize", named("minimize", minimize_));
  layout->addRow(amounts_);
  min_confidence_ = addAmount("min confidence", "confidence ≥");
  min_confidence_->setToolTip("The least chance, from 0 to 1, that the whole route is passable");
  offer({"duration", "length", "energy", "risk", "uncertainty"});
  layout->addRow(named("simple path", simple_path_));
  return page;
}

QWidget* RulesForm::makeSearchPage() {
  strategy_->addItem(kPlannersOwn, "");
  for (const char* strategy : {"ants", "shortest-path", "reference"}) strategy_->addItem(strategy, strategy);
  time_limit_->setRange(0, 3600);
  time_limit_->setSuffix(" s");
  time_limit_->setSpecialValueText(kPlannersOwn);
  alternatives_->setRange(0, kMaxAlternatives);
  alternatives_->setValue(2);
  auto* page = new QWidget;
  auto* layout = new QFormLayout(page);
  layout->addRow("Strategy", named("strategy", strategy_));
  layout->addRow("Time limit", named("time limit", time_limit_));
  layout->addRow("Alternatives", named("alternatives", alternatives_));
  layout->addRow(named("fallbacks", fallbacks_));
  return page;
}

QLineEdit* RulesForm::addAmount(const QString& name, const QString& label) {
  auto* edit = named(name, new QLineEdit);
  auto* caption = new QLabel(label);
  caption->setTextFormat(Qt::PlainText);
  const int cell = amounts_->count();
  amounts_->addWidget(caption, cell / 4, cell % 4);
  amounts_->addWidget(edit, cell / 4, cell % 4 + 1);
  connect(edit, &QLineEdit::textChanged, this, &RulesForm::changed);
  return edit;
}

QLineEdit* RulesForm::limitOf(const QString& metric) {
  for (const auto& [known, edit] : limits_) {
    if (known.compare(metric, Qt::CaseInsensitive) == 0) return edit;
  }
  minimize_->addItem(metric);
  auto* edit = addAmount("limit " + metric, metric + " ≤");
  edit->setPlaceholderText(unitOf(metric));
  return limits_[metric] = edit;
}

void RulesForm::offer(const QStringList& metrics) {
  for (const auto& metric : metrics) limitOf(metric);
}

void RulesForm::setObjective(const QString& metric) {
  offer({metric});
  minimize_->setCurrentIndex(minimize_->findText(metric, Qt::MatchFixedString));
}

void RulesForm::display(const Mission& mission) {
  setObjective(mission.minimize);
  for (const auto& limit : limits_) limit.second->clear();
  for (const auto& [metric, most] : mission.limits) limitOf(metric)->setText(toText(most));
  min_confidence_->setText(toText(mission.min_confidence));
  simple_path_->setChecked(mission.simple_path);
  file_has_alternatives_ = mission.alternatives.has_value();
  if (mission.alternatives) alternatives_->setValue(static_cast<int>(*mission.alternatives));
}

void RulesForm::fill(Mission& mission) const {
  mission.minimize = minimize_->currentText();
  for (const auto& [metric, edit] : limits_) {
    if (const auto most = parseAmount(edit->text(), "The limit on " + metric)) mission.limits[metric] = *most;
  }
  mission.min_confidence = parseAmount(min_confidence_->text(), "The least confidence");
  if (mission.min_confidence > 1.0) throw InputError("The least confidence is a chance; write 0.8 for 80%");
  mission.simple_path = simple_path_->isChecked();
  if (file_has_alternatives_) mission.alternatives = alternatives_->value();
}

void RulesForm::fill(Request& request) const {
  request.strategy = strategy_->currentData().toString();
  request.time_limit = time_limit_->value();
  request.alternatives = static_cast<unsigned>(alternatives_->value());
  request.fallbacks = fallbacks_->isChecked();
}

QVariantMap RulesForm::settings() const {
  QVariantMap settings{{"Minimize", minimize_->currentText()},     {"Min Confidence", min_confidence_->text()},
                       {"Simple Path", simple_path_->isChecked()}, {"Strategy", strategy_->currentData()},
                       {"Time Limit", time_limit_->value()},       {"Alternatives", alternatives_->value()},
                       {"Fallbacks", fallbacks_->isChecked()}};
  for (const auto& [metric, edit] : limits_) {
    if (!edit->text().isEmpty()) settings["Limit " + metric] = edit->text();
  }
  return settings;
}

void RulesForm::restore(const QVariantMap& settings) {
  display({});
  if (const auto metric = settings["Minimize"].toString(); !metric.isEmpty()) setObjective(metric);
  min_confidence_->setText(settings["Min Confidence"].toString());
  simple_path_->setChecked(settings["Simple Path"].toBool());
  strategy_->setCurrentIndex(std::max(0, strategy_->findData(settings["Strategy"].toString())));
  time_limit_->setValue(settings["Time Limit"].toDouble());
  alternatives_->setValue(settings.value("Alternatives", alternatives_->value()).toInt());
  fallbacks_->setChecked(settings["Fallbacks"].toBool());
  for (const auto& key : settings.keys()) {
    if (key.startsWith("Limit ")) limitOf(key.section(' ', 1))->setText(settings[key].toString());
  }
}

}  // namespace antroute::panel
