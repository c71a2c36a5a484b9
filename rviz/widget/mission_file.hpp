//! Mission files, in the format that `antroute plan` reads. Every fault is an InputError that names the file.
#pragma once

#include "widget/mission.hpp"

namespace antroute::panel {

/// Reads YAML or JSON. A key that a Mission cannot hold is a fault, so nothing is dropped unseen.
Mission readMissionFile(const QString& path);

/// Replaces the file whole or not at all: with JSON if its name ends in `.json`, otherwise with YAML.
/// The format knows only the graph's frame, so a point in another is a fault; an empty `graph_frame` is not known.
void writeMissionFile(const QString& path, const Mission& mission, const QString& graph_frame);

}  // namespace antroute::panel
