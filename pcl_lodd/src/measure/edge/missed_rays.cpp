#include "measure/edge/missed_rays.h"

#include <array>

namespace pcl::lodd::detail {
namespace {

// The rays that are read: two that may be mixed pixels, and two that locate the background.
constexpr std::size_t kRays = 4;
// On a reveal, the last of them ends at least this many times as deep as the first. Chosen.
constexpr double kDeeper = 1.4;
// A ray that ends less than this share of the way to the background is a mixed pixel. Chosen.
constexpr double kMixed = 0.9;

}  // namespace

Eigen::Vector2d MissedRays::edgeAfter(const Eigen::Vector2d& hit,
                                      const Eigen::Vector2d& span) const {
  // Where each ray ends: how deep, and how many spans from the hit as seen along the normal.
  std::array<double, kRays> depths{}, shares{};
  for (std::size_t i = 0; i < kRays; ++i) {
    const auto ray = nearest(hit + static_cast<double>(i + 1) * span, span.norm() / 2);
    if (!ray) return hit + span / 2;
    depths[i] = std::abs(ends_[*ray].z());
    shares[i] = (ends_[*ray].head<2>() - hit).dot(span) / span.squaredNorm();
  }
  // Rays that end on a reveal all end straight behind the edge, even where noise makes the first of
  // them pass for hits. Rays that end on a background advance by a span each.
  const auto [least, most] = std::minmax_element(shares.begin(), shares.end());
  if (depths[3] > kDeeper * depths[0] && *most - *least < (kRays - 1) / 2.0 && *least < 1) {
    return hit + (shares[1] + shares[2] + shares[3]) / 3 * span;
  }
  // A mixed pixel is on the edge itself. The rays after it all end on the background.
  const bool settled = std::abs(depths[3] - depths[2]) < (depths[2] - depths[0]) / 4;
  if (!settled || depths[0] > kMixed * depths[2]) return hit + span / 2;
  return hit + (depths[1] < kMixed * depths[2] ? 1.5 : 1) * span;
}

}  // namespace pcl::lodd::detail
