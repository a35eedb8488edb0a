#pragma once

#include "viewer/session.h"

namespace pcl::lodd::app {

constexpr Rgb kFilledColour = {0, 158, 115};

/// The method and its settings.
std::string settingsText(const Session& session);

/// The foot of the window.
std::string status(const Session& session);

std::string describePoint(const Session& session, int row);

/// Between the ruler's two points, in the report's unit.
Eigen::Vector3d rulerOffset(const Session& session);
std::string describeRuler(const Session& session);

/// With the cloud's unit, where that is known.
std::string lengthText(const Session& session, double length);

}  // namespace pcl::lodd::app
