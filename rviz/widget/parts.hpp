//! Small pieces that the panel's sections share. Each control has an object name, by which tests find it.
#pragma once

#include <QLabel>
#include <QTableWidget>

namespace antroute::panel {

template <typename Widget>
Widget* named(const QString& name, Widget* widget) {
  widget->setObjectName(name);
  return widget;
}

/// Sentences that wrap, are never read as markup, and take no room when there are none.
class Notice : public QLabel {
 public:
  explicit Notice(const QString& name);
  void say(const QString& text, bool alarming = false);
};

/// A compact table whose rows are selected whole.
QTableWidget* makeTable(const QString& name, const QStringList& headings);

/// Adds a row of cells that cannot be edited, and returns its number.
int appendRow(QTableWidget* table, const QStringList& cells);

}  // namespace antroute::panel
