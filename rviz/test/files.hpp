//! A temporary folder of mission files.
#pragma once

#include <QFile>
#include <QTemporaryDir>

struct Files : QTemporaryDir {
  /// Returns the file's path.
  QString write(const QByteArray& bytes, const QString& name = "in.yaml") const {
    QFile file(filePath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size()) qFatal("cannot write a test file");
    return file.fileName();
  }

  QByteArray read(const QString& name) const {
    QFile file(filePath(name));
    return file.open(QIODevice::ReadOnly) ? file.readAll() : "(no such file)";
  }
};

/// Every part of the format, laid out as the panel writes it.
inline const QByteArray kFullMission = R"(# The morning round
$schema: "../schemas/mission.schema.json"
start: "camp"
goal: 18446744073709551615
waypoints:
  - 0
  - "7"
  - {x: 310.25, y: -0.1}
  - {at: {lat: 42.50000012345678, lon: 1.52}, earliest: 60, latest: 300.5, dwell: 20, after: [0, "7"]}
  - {at: "Café: \"no\" #1", latest: 0}
minimize: "toll"
limits: {energy: 500, risk: 0, toll: 0.000001}
min_confidence: 0.8
simple_path: true
alternatives: 5
)";
