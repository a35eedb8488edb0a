// Region growing against a fitted surface, after Besl and Jain (1988).
#include "core/parallel.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// A node joins if its normal is within 30 degrees of the surface's. Chosen.
constexpr double kLeastCosine = 0.866;
// The nodes in a fit while a region grows. Chosen: they fix a surface to a fifth of the noise.
constexpr std::size_t kSample = 150;
// A seed's largest misfit, where noise alone gives a third, and its largest roughness. Chosen.
constexpr double kSeedMisfit = 0.45;
constexpr double kRoughestSeed = 0.45;
// The looser the tolerance, the more nodes fit by chance. A region needs so many nodes, and so many
// more for a tolerance of one k-NN radius. Fitted on the labelled CAD models, with noise.
constexpr double kFewestNodes = 8;
constexpr double kNodesPerTolerance = 60;
// Growth ends when a new fit adds less than this share. Chosen.
constexpr double kLeastGrowth = 0.02;

// Only nodes of less roughness count towards that size. Chosen.
constexpr float kRoughestMember = 0.5F;

class Grower {
 public:
  explicit Grower(Regions& regions)
      : regions_(regions),
        surfels_(regions.surfels),
        seen_(surfels_.size()),
        spent_(seen_.size()) {}

  void growFrom(PointId seed) {
    if (!isFree(seed) || spent_[seed]) return;
    if (!start(seed)) return;
    bool chosen = true;
    for (std::size_t fitted = members_.size(), next = 0;;) {
      for (; next < queue_.size() && members_.size() < 2 * fitted; ++next) {
        if (fits(queue_[next])) {
          add(queue_[next]);
        } else {
          refused_.push_back(queue_[next]);
        }
      }
      // Choosing a type costs many fits, so it waits until the present one stops serving.
      const bool stalled = members_.size() <= (1 + kLeastGrowth) * fitted;
      if (stalled && chosen) break;
      const Observations sample = surfels_.observe(members_, kSample);
      const FaceType type = surface_.type;
      if (!stalled) surface_ = refit(surface_, sample);
      chosen = stalled || misfit(surface_, sample) > kSeedMisfit;
      if (chosen) surface_ = fitSurface(sample, surface_);
      if (stalled && surface_.type == type) break;
      fitted = members_.size();
      queue_.insert(queue_.end(), refused_.begin(), refused_.end());
      refused_.clear();
    }
    keepIfLarge();
  }

 private:
  bool isFree(PointId node) const { return regions_.labels[node] == kNone; }

  bool fits(PointId node) const {
    const auto [distance, normal] = surface_.at(surfels_.position(node));
    return std::abs(distance) < surfels_.tolerance[node] &&
           std::abs(normal.dot(surfels_.normal[node].cast<double>())) > kLeastCosine;
  }

  void add(PointId node) {
    members_.push_back(node);
    for (const PointId other : surfels_.links[node]) {
      if (std::exchange(seen_[other], trial_) != trial_ && isFree(other)) queue_.push_back(other);
    }
  }

  /// Fits the free nodes within one link of the seed, or within two, as a tight bend needs.
  bool start(PointId seed) {
    seen_[seed] = ++trial_;
    members_.clear(), refused_.clear();
    queue_ = {seed};
    for (int ring = 0; ring <= 2; ++ring) {
      for (const PointId node : std::exchange(queue_, {})) add(node);
      if (ring == 0) continue;
      if (members_.size() <= Surfels::kLinks / 2) return false;
      const Observations sample = surfels_.observe(members_, kSample);
      surface_ = ring == 1 ? refit({}, sample) : fitSurface(sample);
      if (misfit(surface_, sample) < kSeedMisfit) return true;
    }
    for (const PointId other : surfels_.links[seed]) spent_[other] = true;
    return false;
  }

  void keepIfLarge() {
    double tolerances = 0;
    std::size_t fitting = 0;
    for (const PointId node : members_) {
      spent_[node] = true;
      tolerances += surfels_.tolerance[node] / surfels_.radius[node];
      fitting += surfels_.roughness[node] < kRoughestMember ? 1 : 0;
    }
    if (fitting < kFewestNodes + kNodesPerTolerance * tolerances / members_.size()) return;
    for (const PointId node : members_)
      regions_.labels[node] = static_cast<int>(regions_.list.size());
    regions_.list.push_back({surface_, {}});
  }

  Regions& regions_;
  const Surfels& surfels_;
  /// The last trial that met each node, and whether a node is no longer worth a trial.
  std::vector<std::uint32_t> seen_;
  std::vector<bool> spent_;
  std::uint32_t trial_ = 0;
  Surface surface_;
  std::vector<PointId> members_, queue_, refused_;
};

}  // namespace

void growRegions(Regions& regions, bool narrow) {
  const Surfels& surfels = regions.surfels;
  std::vector<PointId> seeds;
  for (PointId node = 0; node < surfels.size(); ++node) {
    if (regions.labels[node] == kNone && surfels.roughness[node] < kRoughestSeed &&
        (narrow || surfels.interior[node] != 0))
      seeds.push_back(node);
  }
  // The middle of a wide flat part comes before a spot that is flat by chance.
  seeds = orderedBy(surfels.smoothed(surfels.roughness), std::move(seeds));
  Grower grower(regions);
  for (const PointId seed : seeds) grower.growFrom(seed);
  regions.collect();
}

}  // namespace pcl::lodd::detail::faces
