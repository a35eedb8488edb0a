#include "boundary/intruders.h"

#include <Eigen/Geometry>
#include <algorithm>

#include "boundary/tidy.h"

namespace pcl::lodd::detail {
namespace {

using Vertices = std::vector<Vertex>;
using Curve = std::vector<Eigen::Vector3d>;

/// How far `offset` leads into the hole, from a vertex at which the loop heads along `heading`.
double intoHole(const Vertex& at, const Eigen::Vector3d& heading, const Eigen::Vector3d& offset) {
  return at.normal.cast<double>().cross(heading.normalized()).dot(offset);
}

Vertices withoutSpikes(const Vertices& v) {
  // A rolled disc leaves bumps up to about half its radius high.
  constexpr double kSpikeHeight = 0.6;
  constexpr double kSharp = 0.45;  // Height over width: about a right angle.
  Vertices kept;
  for (std::size_t i = 0; i < v.size(); ++i) {
    const Eigen::Vector3d& before = kept.empty() ? v.back().position : kept.back().position;
    const Eigen::Vector3d chord = v[(i + 1) % v.size()].position - before;
    const double height = intoHole(v[i], chord, v[i].position - before);
    const double nearer =
        std::min((v[i].position - before).norm(), (v[i].position - before - chord).norm());
    const bool sharp_or_lone = height > kSharp * chord.norm() || nearer > v[i].radius;
    if (height < kSpikeHeight * v[i].radius || !sharp_or_lone) kept.push_back(v[i]);
  }
  return kept;
}

/// What a Gaussian blur, 2.5 vertices wide, takes off a closed curve.
Curve roughPart(const Curve& curve) {
  constexpr int kPasses = 12;  // Each adds half a square vertex to the variance.
  const std::size_t size = curve.size();
  Curve smooth = curve;
  Curve next(size);
  for (int pass = 0; pass < kPasses; ++pass, smooth.swap(next)) {
    for (std::size_t i = 0; i < size; ++i) {
      next[i] = (smooth[(i + size - 1) % size] + 2 * smooth[i] + smooth[(i + 1) % size]) / 4;
    }
  }
  for (std::size_t i = 0; i < size; ++i) smooth[i] = curve[i] - smooth[i];
  return smooth;
}

/// The true edge of a noisy hole runs through the midst of its vertices, not through the innermost.
Vertices withoutSpill(const Vertices& v) {
  // In disc radii: less noise than this narrows a hole by under a third of a spacing.
  constexpr double kLeastNoise = 0.06;
  constexpr double kSpillInNoise = 0.2;
  constexpr double kLongestEdge = 3;  // The disc's diameter, and half as much again.
  const std::size_t size = v.size();
  const auto noisy = [](const Vertex& vertex) {
    return vertex.noise > kLeastNoise * vertex.radius;
  };
  if (2 * static_cast<std::size_t>(std::count_if(v.begin(), v.end(), noisy)) < size) return v;
  Curve curve;
  for (const Vertex& vertex : v) curve.push_back(vertex.position - v[0].position);
  // A blur also shrinks a curve. That part is smooth, so a second round takes it out.
  const Curve rough = roughPart(roughPart(curve));
  const auto smooth = [&](std::size_t i) -> Eigen::Vector3d {
    return curve[i % size] - rough[i % size];
  };
  std::vector<std::pair<double, std::size_t>> spilled;
  for (std::size_t i = 0; i < size; ++i) {
    const double depth = intoHole(v[i], smooth(i + 1) - smooth(i + size - 1), rough[i]);
    if (depth > kSpillInNoise * v[i].noise) spilled.emplace_back(depth, i);
  }
  std::sort(spilled.rbegin(), spilled.rend());
  std::vector<bool> dropped(size, false);
  const auto next_kept = [&](std::size_t i, std::size_t step) {
    for (i += step; dropped[i % size];) i += step;
    return curve[i % size];
  };
  for (const auto& [depth, i] : spilled) {
    dropped[i] = (next_kept(i, 1) - next_kept(i, size - 1)).norm() < kLongestEdge * v[i].radius;
  }
  Vertices kept;
  for (std::size_t i = 0; i < size; ++i) {
    if (!dropped[i]) kept.push_back(v[i]);
  }
  return kept;
}

}  // namespace

bool dropIntruders(Outline& hole) {
  const std::size_t before = hole.vertices.size();
  for (const auto without : {withoutSpikes, withoutSpill}) {
    Vertices kept = without(hole.vertices);
    if (kept.size() < hole.vertices.size() && kept.size() >= 3 && !crossesItself(kept)) {
      hole.vertices = std::move(kept);
    }
  }
  return hole.vertices.size() < before;
}

}  // namespace pcl::lodd::detail
