#pragma once

#include "viewer/session.h"

namespace pcl::lodd::app {

/// Shows the session until the user quits.
void showWindow(Session& session);

/// Draws one frame, and returns it as a PNG file.
std::string screenshotOf(Session& session);

}  // namespace pcl::lodd::app
