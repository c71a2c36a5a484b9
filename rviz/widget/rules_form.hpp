//! What makes a route the best, and how to search for it: the objective, the limits and the strategy.
#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QSpinBox>
#include <QTabWidget>
#include <QVariantMap>

#include "widget/planner.hpp"

namespace antroute::panel {

class RulesForm : public QTabWidget {
  Q_OBJECT

 public:
  RulesForm();
  /// Offers these metrics too, as the objective and for limits.
  void offer(const QStringList& metrics);
  void display(const Mission& mission);
  /// Throws an InputError if a limit makes no sense.
  void fill(Mission& mission) const;
  void fill(Request& request) const;
  /// Every control's value as it was typed, by name.
  QVariantMap settings() const;
  void restore(const QVariantMap& settings);

 Q_SIGNALS:
  void changed();

 private:
  QWidget* makeObjectivePage();
  QWidget* makeSearchPage();
  QLineEdit* limitOf(const QString& metric);
  QLineEdit* addAmount(const QString& name, const QString& label);
  void setObjective(const QString& metric);

  QComboBox* minimize_ = new QComboBox;
  QGridLayout* amounts_ = new QGridLayout;
  std::map<QString, QLineEdit*> limits_;
  QLineEdit* min_confidence_ = nullptr;
  QCheckBox* simple_path_ = new QCheckBox("Pass no vertex twice");
  QComboBox* strategy_ = new QComboBox;
  QDoubleSpinBox* time_limit_ = new QDoubleSpinBox;
  QSpinBox* alternatives_ = new QSpinBox;
  bool file_has_alternatives_ = false;
  QCheckBox* fallbacks_ = new QCheckBox("Fall-backs for doubtful roads");
};

}  // namespace antroute::panel
