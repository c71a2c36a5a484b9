//! A mission as the user states it: what a mission file holds, and how its parts read and are typed in the panel.
#pragma once

#include <QString>
#include <QStringList>
#include <map>
#include <optional>
#include <stdexcept>
#include <variant>
#include <vector>

namespace antroute::panel {

/// Something wrong with what the user typed or loaded, as a sentence for them.
struct InputError : std::runtime_error {
  explicit InputError(const QString& message) : std::runtime_error(message.toStdString()) {}
};

struct Point {
  double x = 0;
  double y = 0;
  /// Empty means the graph's.
  QString frame = {};

  bool operator==(const Point& other) const { return x == other.x && y == other.y && frame == other.frame; }
};

struct LatLon {
  double lat = 0;
  double lon = 0;

  bool operator==(const LatLon& other) const { return lat == other.lat && lon == other.lon; }
};

/// A vertex id, a vertex name, or coordinates.
using Place = std::variant<quint64, QString, Point, LatLon>;

/// Times are seconds from departure.
struct Waypoint {
  Place at;
  std::optional<double> earliest = {};
  std::optional<double> latest = {};
  std::optional<double> dwell = {};
  std::vector<Place> after = {};
};

/// Amounts by the name of their metric.
using Amounts = std::map<QString, double>;

inline constexpr int kMaxAlternatives = 20;

/// What a mission file holds for people and editors, and not for the planner.
struct Preamble {
  /// Each with its `#`.
  QStringList comments;
  /// The value of `$schema`.
  QString schema;
};

struct Mission {
  /// With none, the route begins at the vehicle.
  std::optional<Place> start;
  /// With none, it ends at the waypoint that is served last.
  std::optional<Place> goal;
  std::vector<Waypoint> waypoints;
  QString minimize = "duration";
  Amounts limits;
  std::optional<double> min_confidence;
  bool simple_path = false;
  /// Set only if its file asks for a number of alternatives.
  std::optional<double> alternatives;
  Preamble preamble;
};

/// The shortest text that reads back as exactly this number; empty for none.
QString toText(std::optional<double> number);

/// `7`, `camp`, `12.5, 30` or `lat 42.5, lon 1.52`.
QString toText(const Place& place);

/// Empty text is no number. Throws an InputError that begins with `what` if it is not a finite number.
std::optional<double> parseNumber(const QString& text, const QString& what);

/// As parseNumber, and it must not be negative.
std::optional<double> parseAmount(const QString& text, const QString& what);

/// Reads any form that toText writes. Empty text is no place, and whatever fits no other form is a name.
std::optional<Place> parsePlace(const QString& text);

/// The id that these digits spell, if they are its usual spelling: `007` is a name.
std::optional<quint64> parseId(const QString& text);

/// A built-in metric's unit, or nothing.
QString unitOf(const QString& metric);

}  // namespace antroute::panel
