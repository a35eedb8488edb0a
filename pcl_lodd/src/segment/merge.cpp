// From the regions as they grew to the faces that people mean.
#include "core/disjoint_sets.h"
#include "core/parallel.h"
#include "segment/regions.h"

namespace pcl::lodd::detail::faces {
namespace {

// The nodes in a trial fit, and in the last one. Chosen.
constexpr std::size_t kTrialSample = 100, kFinalSample = 4000;
// Two regions are tried again once they have grown by this factor. Chosen.
constexpr double kGrowthForRetrial = 1.1;
// One surface serves two regions if its misfit on each is below this. Noise gives a third. Chosen.
constexpr double kJointMisfit = 0.55;
// Sensors warp a plane by more than their noise. A surface is still a plane if its normals are
// within this root mean square of that plane's, in radians. Chosen: 3 degrees, and 8 for a part.
constexpr double kWarp = 0.05;
constexpr double kPartWarp = 0.14;
// A region only rounds a crease if this share of it is within so many tolerances, or so many
// spacings, of larger regions beside it. Chosen.
constexpr double kExplainedShare = 0.75;
constexpr double kExplainedInTolerances = 0.9;
constexpr double kExplainedInSpacings = 0.3;
// Among regions that run smoothly into each other, a primitive is a face of its own if it is this
// share of them, or if all primitives together are this share, as on a part with fillets. Chosen.
constexpr double kOwnShare = 0.2;
constexpr double kPrimitiveShare = 0.85;
// Some primitive fits any piece of a smooth surface that has fewer nodes, or that a paraboloid fits
// within this factor. Half of such a part must lie in other regions. Chosen at twice the facets of
// simulated bumps, and above what noise gives.
constexpr double kFacetMisfit = 1.3;
constexpr double kLargestFacet = 500;

// A slice has a mean tolerance above this many k-NN radii, and its mean node has this many
// neighbours in no region. Fitted so that the outside of random points in a cube is one, and the
// far wall of a simulated depth frame is not.
constexpr double kThickSlice = 0.38;
constexpr double kLinksOutOfSlice = 2.2;

/// The root mean square of the sine between two surfaces' normals.
double warpBetween(const Surface& a, const Surface& b, const Observations& points) {
  double sum = 0;
  for (const Observation& point : points) {
    sum += 1 - square(a.at(point.position).normal.dot(b.at(point.position).normal));
  }
  return std::sqrt(std::max(0.0, sum) / static_cast<double>(points.size()));
}

void absorb(Region& into, Region& other) {
  const auto middle = into.nodes.insert(into.nodes.end(), other.nodes.begin(), other.nodes.end());
  std::inplace_merge(into.nodes.begin(), middle, into.nodes.end());
  other.nodes = {};
}

/// The surface that fits both of two regions, if one does.
std::optional<Surface> jointSurface(const Surfels& surfels, const Region& large,
                                    const Region& small) {
  const Observations first = surfels.observe(large.nodes, kTrialSample);
  const Observations second = surfels.observe(small.nodes, kTrialSample);
  Observations both =
      surfels.observe(small.nodes, 1 + kTrialSample * small.nodes.size() / large.nodes.size());
  const std::size_t of_small = both.size();
  both.insert(both.end(), first.begin(), first.end());
  // An axis is guessed from the normals, and those of the fits have no noise.
  for (std::size_t i = 0; i < both.size(); ++i) {
    both[i].normal = (i < of_small ? small : large).surface.at(both[i].position).normal;
  }
  const Surface plane = refit({}, both);
  if (warpBetween(plane, large.surface, first) < kWarp &&
      warpBetween(plane, small.surface, second) <
          (4 * small.nodes.size() < large.nodes.size() ? kPartWarp : kWarp)) {
    return plane;
  }
  const Surface joint = fitSurface(both, large.surface);
  if (std::max(misfit(joint, first), misfit(joint, second)) < kJointMisfit) return joint;
  return std::nullopt;
}

/// The borders then name the joined regions, and some are repeated or have one on both sides.
void joinAlike(Regions& regions, std::vector<Border>& borders) {
  std::vector<int> owner = sequence<int>(regions.list.size());
  const auto ownerOf = [&](int label) {
    while (owner[label] != label) label = owner[label];
    return label;
  };
  for (const Border& border : borders) {
    int large = ownerOf(border.first), small = ownerOf(border.second);
    if (large == small || !border.isSmooth()) continue;
    if (regions.list[large].nodes.size() < regions.list[small].nodes.size())
      std::swap(large, small);
    const std::size_t size = regions.list[large].nodes.size() + regions.list[small].nodes.size();
    std::size_t& tried = regions.unlike[std::minmax(large, small)];
    if (size < kGrowthForRetrial * tried) continue;
    tried = size;
    if (const auto joint =
            jointSurface(regions.surfels, regions.list[large], regions.list[small])) {
      regions.list[large].surface = *joint;
      absorb(regions.list[large], regions.list[small]);
      owner[small] = large;
    }
  }
  for (int& label : regions.labels) label = label == kNone ? kNone : ownerOf(label);
  for (Border& border : borders)
    border.first = ownerOf(border.first), border.second = ownerOf(border.second);
}

/// The region among some that explains a node, or kNone.
int explainer(const Regions& regions, const std::vector<int>& among, PointId node) {
  const Surfels& surfels = regions.surfels;
  double least = std::max<double>(kExplainedInTolerances * surfels.tolerance[node],
                                  kExplainedInSpacings * surfels.spacing(node));
  int best = kNone;
  for (const int label : among) {
    const double distance =
        std::abs(regions.list[label].surface.at(surfels.position(node)).distance);
    if (distance < least) best = label, least = distance;
  }
  return best;
}

void dissolveSlivers(Regions& regions, const std::vector<Border>& borders) {
  std::vector<std::vector<int>> larger(regions.list.size());
  const auto sizeOf = [&](int label) { return std::pair(regions.list[label].nodes.size(), label); };
  for (const Border& border : borders) {
    const auto [small, large] = std::minmax({sizeOf(border.first), sizeOf(border.second)});
    std::vector<int>& known = larger[small.second];
    if (small != large && std::count(known.begin(), known.end(), large.second) == 0)
      known.push_back(large.second);
  }
  std::vector<int> order = sequence<int>(larger.size());
  std::sort(order.begin(), order.end(), [&](int a, int b) { return sizeOf(a) > sizeOf(b); });
  for (const int label : order) {
    std::vector<PointId>& nodes = regions.list[label].nodes;
    eraseIf(larger[label], [&](int other) { return regions.list[other].nodes.empty(); });
    double tried = 0, explained = 0;
    for (std::size_t i = 0; i < nodes.size(); i += strideFor(nodes.size(), kTrialSample), ++tried) {
      explained += explainer(regions, larger[label], nodes[i]) != kNone ? 1 : 0;
    }
    if (explained < kExplainedShare * tried) continue;
    for (const PointId node : std::exchange(nodes, {})) {
      regions.labels[node] = explainer(regions, larger[label], node);
    }
  }
  regions.collect();
}

/// Whether a region is only a thick slice of points that go on behind it, as a bush's outside is.
bool isSlice(const Regions& regions, const Region& region) {
  const Surfels& surfels = regions.surfels;
  const auto count = static_cast<double>(region.nodes.size());
  double tolerances = 0, beyond = 0;
  for (const PointId node : region.nodes)
    tolerances += surfels.tolerance[node] / surfels.radius[node];
  if (tolerances <= kThickSlice * count) return false;
  for (const PointId node : region.nodes) {
    for (const PointId other : surfels.links[node]) {
      if (regions.labels[other] != kNone) continue;
      beyond +=
          std::abs(region.surface.at(surfels.position(other)).distance) > surfels.tolerance[node]
              ? 1
              : 0;
    }
  }
  return beyond > kLinksOutOfSlice * count;
}

/// Leaves out the nodes beside other regions, where a scanner rounds the edge, if enough remain.
void fitAgain(const Regions& regions, Region& region) {
  std::vector<PointId> inner = region.nodes;
  eraseIf(inner, [&](PointId node) { return !regions.isInner(node); });
  const std::vector<PointId>& nodes = inner.size() >= kTrialSample / 2 ? inner : region.nodes;
  const Observations few = regions.surfels.observe(nodes, 4 * kTrialSample);
  Surface chosen = nodes.size() < kTrialSample / 2 ? refit(region.surface, few)
                                                   : fitSurface(few, region.surface);
  const Surface plane = refit({}, few);
  if (warpBetween(plane, chosen, few) < kWarp) chosen = plane;
  region.surface = refit(chosen, regions.surfels.observe(nodes, kFinalSample));
}

/// Whether a region's surface may be only a facet of a free one.
bool mayBeFacet(const Surfels& surfels, const Region& region) {
  if (region.nodes.size() < kLargestFacet) return true;
  if (region.surface.type == FaceType::plane) return false;
  const Observations points = surfels.observe(region.nodes, kTrialSample);
  return misfit(refit({FaceType::free}, points), points) <
         kFacetMisfit * misfit(region.surface, points);
}

}  // namespace

void mergeRegions(Regions& regions) {
  std::vector<Region*> slices;
  for (Region& region : regions.list) {
    if (isSlice(regions, region)) slices.push_back(&region);
  }
  for (Region* slice : slices) {
    for (const PointId node : std::exchange(slice->nodes, {})) regions.labels[node] = kNone;
  }
  std::vector<Border> borders = bordersOf(regions);
  joinAlike(regions, borders);
  dissolveSlivers(regions, borders);
}

int groupIntoFaces(Regions& regions) {
  std::vector<Region>& list = regions.list;
  parallelEach(list.size(), 1, [&](std::size_t label) {
    if (list[label].nodes.size() > 2) fitAgain(regions, list[label]);
  });
  assignNodes(regions);
  // What is left of a region that lost most of its nodes shows no surface.
  for (Region& region : list) {
    if (region.nodes.size() > Surfels::kLinks / 2) continue;
    for (const PointId node : std::exchange(region.nodes, {})) regions.labels[node] = kNone;
  }
  const std::vector<Border> borders = smoothBorders(regions);
  DisjointSets smooth(list.size()), faces(list.size());
  for (const Border& border : borders) smooth.join(border.first, border.second);
  std::vector<double> all(list.size()), primitive(list.size()), sure(list.size());
  for (std::size_t label = 0; label < list.size(); ++label) {
    const auto size = static_cast<double>(list[label].nodes.size());
    all[smooth.find(label)] += size;
    primitive[smooth.find(label)] += list[label].surface.type == FaceType::free ? 0 : size;
    sure[smooth.find(label)] += mayBeFacet(regions.surfels, list[label]) ? 0 : size;
  }
  const auto standsAlone = [&](int label) {
    const std::uint32_t group = smooth.find(label);
    return list[label].surface.type != FaceType::free &&
           (static_cast<double>(list[label].nodes.size()) >= kOwnShare * all[group] ||
            (primitive[group] >= kPrimitiveShare * all[group] && 2 * sure[group] >= all[group]));
  };
  for (const Border& border : borders) {
    if (!standsAlone(border.first) && !standsAlone(border.second))
      faces.join(border.first, border.second);
  }
  int count = 0;
  for (std::size_t label = 0; label < list.size(); ++label) {
    if (list[label].nodes.empty()) continue;
    list[label].face = faces.find(label) == label ? count++ : list[faces.find(label)].face;
  }
  return count;
}

}  // namespace pcl::lodd::detail::faces
