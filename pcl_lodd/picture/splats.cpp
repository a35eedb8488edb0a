#include "picture/splats.h"

#include <cfloat>

#include "core/parallel.h"
#include "core/statistics.h"
#include "picture/discs.h"
#include "picture/edge_distance.h"
#include "picture/first_view.h"
#include "picture/style.h"

namespace pcl::lodd::picture {
namespace {

// The shaders decode a splat with the same four numbers.
constexpr float kZeroFacing = 128;
constexpr float kUnitFacing = 127;
constexpr float kUnitSize = 240;
constexpr float kSizesInOctave = 8;

// Each hole's view goes through the sample, so ten thousand holes need it small.
constexpr std::size_t kViewSample = 4000;

// Clusters of strays stay specks: no disc is more than this many times as wide as the ninth decile.
constexpr float kWidestInDeciles = 2;
// From a sensor, no disc looks more than this many times as wide as the median. A lidar's outer
// rings can be ten times as far apart as its inner ones, and are then drawn as lines.
constexpr float kWidestInMedians = 3;

}  // namespace

Eigen::Vector3f Splat::normal() const {
  return (Eigen::Array3f(facing[0], facing[1], facing[2]) - kZeroFacing) / kUnitFacing;
}

float Splat::radius() const { return std::exp2((size - kUnitSize) / kSizesInOctave); }

void Splat::setRadius(float radius) {
  size = static_cast<std::uint8_t>(
      std::clamp(kUnitSize + kSizesInOctave * std::log2(radius), 0.0F, 255.0F));
}

void Splat::paint(const Rgb& own) {
  colour = own;
  style = Style::painted;
}

void Splat::paintFace(int id) {
  if (id >= 0) paint(faceColour(id));
}

std::optional<Splat> Splat::dot(PointClass kind) const {
  if (kind == PointClass::interior || kind == PointClass::invalid) return {};
  const bool loud = kind == PointClass::hole || kind == PointClass::boundary;
  return Splat{position, facing, size, colorOf(kind), loud ? Style::loud : Style::quiet};
}

Splats splatsOf(const Positions& positions) {
  const detail::PointTree tree(detail::Points::ofLocal(detail::asRows(positions)));
  if (tree.size() == 0) return {};
  const std::vector<Disc> discs = discsOf(tree);
  const float widest =
      kWidestInDeciles * detail::sampledQuantile(discs.size(), kSampleSize, 0.9,
                                                 [&](std::size_t i) { return discs[i].radius; });
  Splats splats{std::vector<Splat>(tree.size()), std::vector<std::uint32_t>(tree.size()), {}};
  detail::parallelEach(tree.size(), detail::kLightGrain, [&](detail::PointId id) {
    Splat& splat = splats.list[id];
    splat = {tree.position(id), {}, 0, {}, Splat::Style::surface};
    for (int axis = 0; axis < 3; ++axis) {
      splat.facing[axis] = static_cast<std::uint8_t>(
          std::lround(kZeroFacing + kUnitFacing * discs[id].normal[axis]));
    }
    splat.setRadius(std::min(discs[id].radius, widest));
    splats.rows[id] = tree.row(id);
  });
  for (std::size_t i = 0; i < tree.size(); i += detail::strideFor(tree.size(), kViewSample)) {
    splats.sample.push_back(splats.list[i]);
  }
  return splats;
}

void keepOutOfGaps(std::vector<Splat>& splats, const std::vector<Trace>& traces,
                   const FirstView& first) {
  if (splats.empty()) return;
  const auto range = [&](const Splat& splat) {
    return (splat.position - first.seen_from->cast<float>()).norm() + FLT_EPSILON;
  };
  const bool by_rays = first.view == View::sensor && first.seen_from;
  const auto angle = [&](std::size_t i) {
    return first.sample[i].radius() / range(first.sample[i]);
  };
  const float widest_angle =
      by_rays
          ? kWidestInMedians * detail::sampledQuantile(first.sample.size(), kViewSample, 0.5, angle)
          : 0;
  const EdgeDistance to_edge(traces, first.view == View::top);
  detail::parallelEach(splats.size(), detail::kLightGrain, [&](std::size_t i) {
    Splat& splat = splats[i];
    const float radius = splat.radius();
    const float room =
        to_edge(splat.position, by_rays ? std::min(radius, widest_angle * range(splat)) : radius);
    if (room < radius) splat.setRadius(room);
  });
}

}  // namespace pcl::lodd::picture
