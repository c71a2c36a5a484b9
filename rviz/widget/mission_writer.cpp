//! Writes a mission file. JSON is YAML in its flow style with quoted keys, so one emitter serves both.
#include <yaml-cpp/yaml.h>

#include <QSaveFile>

#include "widget/mission_file.hpp"

namespace antroute::panel {
namespace {

class Writer {
 public:
  Writer(bool json, QString graph_frame) : json_(json), graph_frame_(std::move(graph_frame)) {
    if (json) out_ << YAML::EscapeAsJson << YAML::Flow;
  }

  QByteArray write(const Mission& mission) {
    const auto& [comments, schema] = mission.preamble;
    out_ << YAML::BeginMap;
    if (!schema.isEmpty()) key("$schema").text(schema);
    if (mission.start) key("start").place(*mission.start);
    if (mission.goal) key("goal").place(*mission.goal);
    if (!mission.waypoints.empty()) {
      key("waypoints").out_ << YAML::BeginSeq;
      for (const auto& each : mission.waypoints) waypoint(each);
      out_ << YAML::EndSeq;
    }
    key("minimize").text(mission.minimize);
    if (!mission.limits.empty()) {
      key("limits").out_ << YAML::Flow << YAML::BeginMap;
      for (const auto& [metric, most] : mission.limits) number(metric, most);
      out_ << YAML::EndMap;
    }
    number("min_confidence", mission.min_confidence);
    if (mission.simple_path) key("simple_path").out_ << true;
    number("alternatives", mission.alternatives);
    out_ << YAML::EndMap;
    const QString top = json_ || comments.isEmpty() ? "" : comments.join('\n') + '\n';
    return top.toUtf8() + out_.c_str() + '\n';
  }

 private:
  Writer& key(const QString& name) {
    out_ << YAML::Key << (json_ ? YAML::DoubleQuoted : YAML::Auto) << name.toStdString() << YAML::Value;
    return *this;
  }

  /// Always quoted, so that a name such as `7` or `no` stays a name.
  void text(const QString& text) { out_ << YAML::DoubleQuoted << text.toStdString(); }

  void number(const QString& name, std::optional<double> value) {
    if (value) key(name).out_ << toText(value).toStdString();
  }

  void place(const Place& place) {
    if (const auto* name = std::get_if<QString>(&place)) return text(*name);
    if (const auto* id = std::get_if<quint64>(&place)) {
      out_ << *id;
      return;
    }
    out_ << YAML::Flow << YAML::BeginMap;
    if (const auto* point = std::get_if<Point>(&place)) {
      if (!point->frame.isEmpty() && !graph_frame_.isEmpty() && point->frame != graph_frame_) {
        throw InputError(QString("The point %1 is in the frame '%2', and a mission file is in the graph's, '%3'. "
                                 "Remove it and click it again.")
                             .arg(toText(place), point->frame, graph_frame_));
      }
      number("x", point->x);
      number("y", point->y);
    } else {
      number("lat", std::get<LatLon>(place).lat);
      number("lon", std::get<LatLon>(place).lon);
    }
    out_ << YAML::EndMap;
  }

  void waypoint(const Waypoint& waypoint) {
    if (!waypoint.earliest && !waypoint.latest && !waypoint.dwell && waypoint.after.empty()) return place(waypoint.at);
    out_ << YAML::Flow << YAML::BeginMap;
    key("at").place(waypoint.at);
    number("earliest", waypoint.earliest);
    number("latest", waypoint.latest);
    number("dwell", waypoint.dwell);
    if (!waypoint.after.empty()) {
      key("after").out_ << YAML::BeginSeq;
      for (const auto& before : waypoint.after) place(before);
      out_ << YAML::EndSeq;
    }
    out_ << YAML::EndMap;
  }

  bool json_;
  QString graph_frame_;
  YAML::Emitter out_;
};

}  // namespace

void writeMissionFile(const QString& path, const Mission& mission, const QString& graph_frame) {
  const QByteArray bytes = Writer(path.endsWith(".json", Qt::CaseInsensitive), graph_frame).write(mission);
  QSaveFile file(path);
  if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.commit()) {
    throw InputError(path + ": it could not be saved: " + file.errorString());
  }
}

}  // namespace antroute::panel
