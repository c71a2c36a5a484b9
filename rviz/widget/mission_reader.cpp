//! Reads a mission file, as people and their editors save it.
#include <yaml-cpp/yaml.h>

#include <QFile>
#include <QFileInfo>
#include <QRegularExpression>
#include <QTextCodec>
#include <cmath>

#include "widget/mission_file.hpp"

namespace antroute::panel {
namespace {

/// Far above any real mission, and low enough that reading never holds rviz up for long.
constexpr qint64 kMaxBytes = 1 << 20;
constexpr size_t kMaxWaypoints = 1000;
/// Counts what aliases repeat, which the file's size does not bound.
constexpr int kMaxEntries = 200'000;
constexpr int kMaxMergeDepth = 16;

QString decode(const QByteArray& bytes) {
  QTextCodec::ConverterState state;
  auto* codec = QTextCodec::codecForUtfText(bytes, QTextCodec::codecForName("UTF-8"));
  const QString text = codec->toUnicode(bytes.data(), bytes.size(), &state);
  const bool valid = state.invalidChars == 0 && state.remainingChars == 0;
  return valid ? text : QTextCodec::codecForName("Windows-1252")->toUnicode(bytes);
}

/// The YAML library drops comments, so they are picked from the text: each `#` after a space that is not in quotes.
QStringList comments(const QString& text) {
  static const QRegularExpression quoted_or_comment(
      R"((?<![^\s\[{,:])(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\n]++|'')*+')|(?<!\S)(#[^\r\n]*))");
  QStringList found;
  for (auto matches = quoted_or_comment.globalMatch(text); matches.hasNext();) found << matches.next().captured(1);
  found.removeAll({});
  return found;
}

class Reader {
 public:
  explicit Reader(QString path) : path_(std::move(path)) {}

  Mission read(const QString& text) {
    const auto documents = YAML::LoadAll(text.toStdString());
    if (documents.empty() || documents.front().IsNull()) throw InputError(path_ + ": the file holds no mission");
    if (documents.size() > 1 && !documents[1].IsNull()) fail(documents[1], "a second mission begins; keep one a file");
    Mission mission;
    const QStringList keys{"version", "start",          "goal",        "waypoints",    "minimize",
                           "limits",  "min_confidence", "simple_path", "alternatives", "$schema"};
    for (const auto& [key, value] : fields(documents.front(), "a mission", keys)) {
      if (key == "version" && number(value, key) != 1) fail(value, "only version 1 can be read; update antroute");
      if (key == "$schema") mission.preamble.schema = scalar(value, key);
      if (key == "start") mission.start = place(value);
      if (key == "goal") mission.goal = place(value);
      if (key == "waypoints") mission.waypoints = waypoints(value);
      if (key == "minimize") mission.minimize = scalar(value, key);
      if (key == "min_confidence") mission.min_confidence = number(value, key);
      if (key == "simple_path") mission.simple_path = flag(value, key);
      if (key == "alternatives") mission.alternatives = alternatives(value);
      if (key != "limits") continue;
      for (const auto& [metric, most] : fields(value, key, {})) {
        if (const auto limit = bound(most, metric)) mission.limits[metric] = *limit;
      }
    }
    mission.preamble.comments = comments(text);
    return mission;
  }

  QString where(const YAML::Mark& mark) const { return path_ + ":" + QString::number(mark.line + 1) + ": "; }

 private:
  using Fields = std::map<QString, YAML::Node>;

  [[noreturn]] void fail(const YAML::Node& node, const QString& what) const {
    throw InputError(where(node.Mark()) + what);
  }

  void count(const YAML::Node& node) {
    if (++entries_ > kMaxEntries) fail(node, "the mission has too many entries once its aliases are expanded");
  }

  /// The entries that have a value, by key in lower case, with those merged in by `<<`. No `known` keys means any.
  Fields fields(const YAML::Node& node, const QString& what, const QStringList& known, int depth = 0) {
    count(node);
    if (!node.IsMap()) fail(node, what + " must be written as key: value pairs");
    if (depth > kMaxMergeDepth) fail(node, "merges with << are nested too deeply");
    Fields own;
    Fields merged;
    for (const auto& entry : node) {
      count(entry.first);
      QString key = scalar(entry.first, "a key").toLower();
      if (!known.isEmpty()) key.replace('-', '_').replace(' ', '_');
      if (key == "<<") {
        for (const auto& source : items(entry.second)) merged.merge(fields(source, what, known, depth + 1));
      } else if (!known.isEmpty() && !known.contains(key)) {
        fail(entry.first, QString("%1 has no key '%2'; its keys are %3").arg(what, key, known.join(", ")));
      } else if (!own.emplace(key, entry.second).second) {
        fail(entry.first, "'" + key + "' is given twice; remove one");
      }
    }
    own.merge(merged);
    for (auto entry = own.begin(); entry != own.end();) {
      entry = isBlank(entry->second) ? own.erase(entry) : std::next(entry);
    }
    return own;
  }

  static bool isBlank(const YAML::Node& node) {
    return node.IsNull() || (node.IsScalar() && node.Scalar().find_first_not_of(' ') == std::string::npos);
  }

  /// A list's items that are not blank. Anything else is a list of one.
  std::vector<YAML::Node> items(const YAML::Node& node) {
    if (!node.IsSequence()) return {node};
    std::vector<YAML::Node> items;
    for (const YAML::Node& item : node) {
      count(item);
      if (!isBlank(item)) items.push_back(item);
    }
    return items;
  }

  QString scalar(const YAML::Node& node, const QString& what) {
    if (!node.IsScalar()) fail(node, what + " must be a single value");
    if (node.Scalar().size() > 1000) fail(node, what + " is longer than 1,000 characters");
    return QString::fromStdString(node.Scalar()).trimmed();
  }

  double number(const YAML::Node& node, const QString& what) {
    const auto value = parseNumber(scalar(node, what), where(node.Mark()) + what);
    if (!value) fail(node, what + " must be a number");
    return *value;
  }

  /// An upper bound, which is none if it is infinite.
  std::optional<double> bound(const YAML::Node& node, const QString& what) {
    static const QRegularExpression infinite(R"(^\+?(\.?inf|infinity)$)");
    return infinite.match(scalar(node, what).toLower()).hasMatch() ? std::nullopt : std::optional(number(node, what));
  }

  double alternatives(const YAML::Node& node) {
    const double count = number(node, "alternatives");
    if (count >= 0 && count <= kMaxAlternatives && count == std::floor(count)) return count;
    fail(node, QString("alternatives must be a whole number from 0 to %1").arg(kMaxAlternatives));
  }

  bool flag(const YAML::Node& node, const QString& what) {
    const QString text = scalar(node, what).toLower();
    if (QStringList{"true", "yes", "on", "y", "1", "1.0"}.contains(text)) return true;
    if (QStringList{"false", "no", "off", "n", "0", "0.0"}.contains(text)) return false;
    fail(node, what + " must be true or false");
  }

  Place place(const YAML::Node& node) {
    if (node.IsMap()) return coordinates(node, fields(node, "a place", {"x", "y", "lat", "lon"}));
    const QString text = scalar(node, "a place");
    const bool quoted = node.Tag() != "?";
    if (const auto id = parseId(text); id && !quoted) return *id;
    return text;
  }

  Place coordinates(const YAML::Node& node, const Fields& given) {
    const auto are = [&](const char* a, const char* b) {
      return given.size() == 2 && given.count(a) && given.count(b);
    };
    if (are("x", "y")) return Point{number(given.at("x"), "x"), number(given.at("y"), "y")};
    if (are("lat", "lon")) return LatLon{number(given.at("lat"), "lat"), number(given.at("lon"), "lon")};
    fail(node, "a place is one of: a vertex id, a vertex name, {x, y} or {lat, lon}");
  }

  Waypoint waypoint(const YAML::Node& node) {
    if (!node.IsMap()) return {place(node)};
    const QStringList keys{"at", "x", "y", "lat", "lon", "earliest", "latest", "dwell", "after"};
    Waypoint waypoint;
    Fields location;
    for (const auto& [key, value] : fields(node, "a waypoint", keys)) {
      if (key == "earliest") {
        waypoint.earliest = number(value, key);
      } else if (key == "latest") {
        waypoint.latest = bound(value, key);
      } else if (key == "dwell") {
        waypoint.dwell = number(value, key);
      } else if (key == "after") {
        for (const auto& before : items(value)) waypoint.after.push_back(place(before));
      } else {
        location.emplace(key, value);
      }
    }
    const bool only_at = location.size() == 1 && location.count("at");
    waypoint.at = only_at ? place(location.at("at")) : coordinates(node, location);
    return waypoint;
  }

  std::vector<Waypoint> waypoints(const YAML::Node& node) {
    const auto listed = items(node);
    if (listed.size() > kMaxWaypoints) fail(node, QString("a mission may have %1 waypoints").arg(kMaxWaypoints));
    std::vector<Waypoint> waypoints;
    for (const auto& item : listed) waypoints.push_back(waypoint(item));
    return waypoints;
  }

  QString path_;
  int entries_ = 0;
};

}  // namespace

Mission readMissionFile(const QString& path) {
  // Opening a pipe would wait for its writer.
  if (!QFileInfo(path).isFile()) throw InputError(path + ": there is no such file");
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) throw InputError(path + ": " + file.errorString());
  if (file.size() > kMaxBytes) throw InputError(path + ": it is over 1 MB, too large for a mission; is it a graph?");
  Reader reader(path);
  try {
    return reader.read(decode(file.read(kMaxBytes)));
  } catch (const YAML::Exception& error) {
    throw InputError(reader.where(error.mark) + "this is not valid YAML: " + QString::fromStdString(error.msg));
  }
}

}  // namespace antroute::panel
