// Where the texts go. Pixels are counted from the window's top left corner.
#pragma once

#include <Eigen/Geometry>
#include <optional>
#include <string>
#include <vector>

namespace pcl::lodd::app {

using Pixels = Eigen::AlignedBox2d;

/// The legend and the list stand in a panel at the left, which holds a row of the list.
constexpr int kPanelWidth = 370;
constexpr int kLineHeight = 21;
constexpr int kMargin = 14;
/// A press and a release that are no farther apart are a click.
constexpr double kSlipPixels = 3;

/// A label to place: its size, and the pixels along its hole's line.
struct Label {
  Eigen::Vector2d size;
  std::vector<Eigen::Vector2d> line;
};

/// Puts each label in turn at its hole's top, foot, right or left. No label leaves the frame, or
/// covers another, anything that is `taken`, or a small hole.
std::vector<std::optional<Pixels>> placeLabels(const std::vector<Label>& labels,
                                               const Pixels& frame, std::vector<Pixels> taken);

/// The largest of 1, 2 or 5 times a power of ten that is no more than `most`.
double roundLength(double most);

/// Breaks lines of more than `width` characters, at a space if there is one.
std::string wrapped(const std::string& text, std::size_t width);

}  // namespace pcl::lodd::app
