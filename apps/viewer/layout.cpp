#include "viewer/layout.h"

#include <cmath>

namespace pcl::lodd::app {

std::vector<std::optional<Pixels>> placeLabels(const std::vector<Label>& labels,
                                               const Pixels& frame, std::vector<Pixels> taken) {
  using Eigen::Vector2d;
  constexpr double kGap = 3;
  for (const Label& label : labels) {
    Pixels hole;
    for (const Vector2d& pixel : label.line) hole.extend(pixel);
    // A label would cover much of a hole that is less than three lines across.
    if (hole.diagonal().norm() < 3 * kLineHeight) taken.push_back(hole);
  }
  std::vector<std::optional<Pixels>> places;
  for (const auto& [size, line] : labels) {
    std::optional<Pixels>& place = places.emplace_back();
    for (const Vector2d& side :
         {Vector2d(0, -1), Vector2d(0, 1), Vector2d(1, 0), Vector2d(-1, 0)}) {
      const auto nearer = [&](const Vector2d& a, const Vector2d& b) { return side.dot(a - b) < 0; };
      const Vector2d middle = *std::max_element(line.begin(), line.end(), nearer) +
                              side.cwiseProduct(size) / 2 + kGap * side;
      const Vector2d corner = (middle - size / 2).array().round();
      const Pixels box(corner, corner + size);
      const auto meets = [&](const Pixels& other) { return box.intersects(other); };
      if (!frame.contains(box) || std::any_of(taken.begin(), taken.end(), meets)) continue;
      place = taken.emplace_back(box);
      break;
    }
  }
  return places;
}

double roundLength(double most) {
  const double power = std::pow(10, std::floor(std::log10(most)));
  return power * (5 * power <= most ? 5 : 2 * power <= most ? 2 : 1);
}

std::string wrapped(const std::string& text, std::size_t width) {
  std::string lines;
  std::size_t start = 0;
  for (const char c : text) {
    // UTF-8 is not broken within a character.
    if (lines.size() - start >= width && c != '\n' && (c & 0xC0) != 0x80) {
      const std::size_t space = lines.rfind(' ');
      const bool at_space = space != std::string::npos && space > start;
      start = (at_space ? space : lines.size()) + 1;
      lines.replace(start - 1, at_space ? 1 : 0, "\n");
    }
    lines += c;
    if (c == '\n') start = lines.size();
  }
  return lines;
}

}  // namespace pcl::lodd::app
