#pragma once

#include "viewer/session.h"

namespace pcl::lodd::app {

constexpr Rgb kFilledColour = {0, 158, 115};
constexpr Rgb kInk = {40, 44, 52};

struct Caption {
  std::string text;
  Rgb colour;
};

/// The file, the settings, and the count of each class in its colour.
std::vector<Caption> legend(const Session& session);

/// The foot of the window.
std::string status(const Session& session);

std::string describePoint(const Session& session, int row);

/// A hole's id, shape, size and cause.
using ListCells = std::array<std::string, 4>;
ListCells cellsOf(const Loop& hole);
/// The line under a list that shows `count` of the holes.
std::string listFoot(std::size_t first, std::size_t count, std::size_t holes);

/// With the cloud's unit.
std::string lengthText(const Session& session, double length);

}  // namespace pcl::lodd::app
