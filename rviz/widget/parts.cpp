//! The look of the panel's sentences and tables.
#include "widget/parts.hpp"

#include <QHeaderView>

namespace antroute::panel {

Notice::Notice(const QString& name) {
  setObjectName(name);
  setTextFormat(Qt::PlainText);
  setTextInteractionFlags(Qt::TextSelectableByMouse);
  setWordWrap(true);
  hide();
}

void Notice::say(const QString& text, bool alarming) {
  const QString style = alarming ? "color: #d32f2f" : "";
  if (style != styleSheet()) setStyleSheet(style);
  setText(text);
  setHidden(text.isEmpty());
}

QTableWidget* makeTable(const QString& name, const QStringList& headings) {
  auto* table = named(name, new QTableWidget(0, headings.size()));
  const int row_height = table->fontMetrics().height() + 6;
  table->setHorizontalHeaderLabels(headings);
  table->setSelectionBehavior(QAbstractItemView::SelectRows);
  table->setWordWrap(false);
  table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  table->horizontalHeader()->setHighlightSections(false);
  table->verticalHeader()->setMinimumSectionSize(row_height);
  table->verticalHeader()->setDefaultSectionSize(row_height);
  table->setMinimumHeight(3 * row_height + 8);
  table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
  return table;
}

int appendRow(QTableWidget* table, const QStringList& cells) {
  const int row = table->rowCount();
  table->insertRow(row);
  for (int column = 0; column < cells.size(); ++column) {
    auto* cell = new QTableWidgetItem(cells[column]);
    cell->setFlags(cell->flags() & ~Qt::ItemIsEditable);
    table->setItem(row, column, cell);
  }
  return row;
}

}  // namespace antroute::panel
