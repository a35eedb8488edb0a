#include <pcl/lodd/tracker.h>

#include <algorithm>
#include <tuple>

#include "core/statistics.h"

namespace pcl::lodd {
namespace {

/// A track of one frame. An open loop has no shape, and counts as a circle.
Track sightingOf(const Loop& hole, const Eigen::Isometry3d& pose) {
  const Shape& shape = hole.shape;
  if (!(shape.width > 0)) {
    return {0, hole.id, 1, pose * hole.center, hole.diameter, hole.diameter, hole.diameter};
  }
  return {0, hole.id, 1, pose * shape.center, shape.length, shape.width, hole.diameter};
}

/// How unlike two sightings are; nothing if they cannot be of one hole.
std::optional<double> mismatch(const Track& last, const Track& next) {
  const double size = (last.length + last.width) / 2;
  const double shift = (next.center - last.center).norm() / (size / 2);
  const double growth = std::abs(std::log2((next.length + next.width) / 2 / size));
  return shift < 1 && growth < 1 ? std::optional(shift + growth) : std::nullopt;
}

void addSighting(const Track& seen, Track& mean) {
  const double share = 1.0 / ++mean.frames;
  mean.loop = seen.loop;
  mean.center += share * (seen.center - mean.center);
  mean.length += share * (seen.length - mean.length);
  mean.width += share * (seen.width - mean.width);
  mean.diameter += share * (seen.diameter - mean.diameter);
}

}  // namespace

std::vector<Track> HoleTracker::update(const std::vector<Loop>& loops,
                                       const Eigen::Isometry3d& pose) {
  std::vector<Track> seen;
  for (const Loop& loop : loops) {
    if (loop.kind == LoopKind::hole) seen.push_back(sightingOf(loop, pose));
  }
  // Tracks that were seen more lately choose first, so that a hole cannot alternate between two.
  std::vector<std::tuple<int, double, std::size_t, std::size_t>> pairs;
  for (std::size_t track = 0; track < open_.size(); ++track) {
    ++open_[track].missed;
    for (std::size_t hole = 0; hole < seen.size(); ++hole) {
      if (const auto cost = mismatch(open_[track].last, seen[hole]))
        pairs.emplace_back(open_[track].missed, *cost, track, hole);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<Track> tracks(seen.size());
  const auto extend = [&](Open& track, std::size_t hole) {
    addSighting(seen[hole], track.mean);
    track.last = seen[hole];
    track.missed = 0;
    tracks[hole] = track.mean;
  };
  for (const auto& [missed, cost, track, hole] : pairs) {
    if (open_[track].missed > 0 && tracks[hole].frames == 0) extend(open_[track], hole);
  }
  detail::eraseIf(open_, [&](const Open& track) { return track.missed > std::max(patience_, 0); });
  for (std::size_t hole = 0; hole < seen.size(); ++hole) {
    if (tracks[hole].frames == 0) extend(open_.emplace_back(Open{{next_id_++}, {}}), hole);
  }
  return tracks;
}

}  // namespace pcl::lodd
