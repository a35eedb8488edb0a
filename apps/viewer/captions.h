#pragma once

#include "viewer/session.h"

namespace pcl::lodd::app {

constexpr detail::Rgb kFilledColour = {0, 158, 115};
constexpr detail::Rgb kInk = {40, 44, 52};

struct Caption {
  std::string text;
  detail::Rgb colour;
};

/// The file, the settings, and the count of each class in its colour.
std::vector<Caption> legend(const Session& session);

/// The foot of the window.
std::string status(const Session& session);

std::string describePoint(const Session& session, int row);
std::string labelOf(const Loop& hole);

}  // namespace pcl::lodd::app
