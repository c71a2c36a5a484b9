//! Numbers and places to text and back, the same in every locale.
#include "widget/mission.hpp"

#include <QLocale>
#include <QRegularExpression>
#include <cmath>

namespace antroute::panel {

QString toText(std::optional<double> number) {
  return number ? QString::number(*number, 'f', QLocale::FloatingPointShortest) : QString();
}

QString toText(const Place& place) {
  if (const auto* id = std::get_if<quint64>(&place)) return QString::number(*id);
  if (const auto* point = std::get_if<Point>(&place)) return toText(point->x) + ", " + toText(point->y);
  if (const auto* spot = std::get_if<LatLon>(&place)) return "lat " + toText(spot->lat) + ", lon " + toText(spot->lon);
  return std::get<QString>(place);
}

std::optional<double> parseNumber(const QString& text, const QString& what) {
  if (text.trimmed().isEmpty()) return std::nullopt;
  bool valid = false;
  const double number = text.toDouble(&valid);
  if (!valid || !std::isfinite(number)) {
    throw InputError(QString("%1 is '%2'; write a number such as 12.5").arg(what, text));
  }
  return number;
}

std::optional<double> parseAmount(const QString& text, const QString& what) {
  const auto amount = parseNumber(text, what);
  if (amount && *amount < 0) throw InputError(QString("%1 is %2; it must not be negative").arg(what, text));
  return amount;
}

std::optional<quint64> parseId(const QString& text) {
  const quint64 id = text.toULongLong();
  return QString::number(id) == text ? std::optional(id) : std::nullopt;
}

std::optional<Place> parsePlace(const QString& text) {
  static const QString number = R"(\s*([-+]?\d+(?:\.\d*)?)\s*)";
  static const QRegularExpression point("^" + number + "," + number + "$");
  static const QRegularExpression spot("^lat" + number + ",\\s*lon" + number + "$");
  const QString typed = text.trimmed();
  if (typed.isEmpty()) return std::nullopt;
  if (const auto id = parseId(typed)) return Place(*id);
  if (const auto match = point.match(typed); match.hasMatch()) {
    return Point{match.captured(1).toDouble(), match.captured(2).toDouble()};
  }
  if (const auto match = spot.match(typed); match.hasMatch()) {
    return LatLon{match.captured(1).toDouble(), match.captured(2).toDouble()};
  }
  return Place(typed);
}

QString unitOf(const QString& metric) {
  return metric == "length" ? "m" : metric == "duration" ? "s" : metric == "energy" ? "Wh" : "";
}

}  // namespace antroute::panel
