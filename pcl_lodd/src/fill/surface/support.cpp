#include "fill/surface/support.h"

#include <queue>
#include <unordered_map>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail::patching {
namespace {

// Chosen limits on a surfel's k: enough to average the noise in a paraboloid's six terms, and
// enough for the thickest noise that detection bears.
constexpr std::size_t kMinNeighbours = 16;
constexpr std::size_t kMaxNeighbours = 512;
// Noise over radius. With this much, a surfel's normal is good to about three degrees.
constexpr double kMaxRoughness = 0.07;
// The support's width in diameters of the hole, and its limits in surfel radii; all chosen. The
// least leaves one ring of surfels to hold out and two more to fit.
constexpr double kWidthInDiameters = 0.25;
constexpr double kMinWidth = 2.5;
constexpr double kMaxWidth = 15;
// Chosen sample sizes: for a median, and for a density that varies around the hole.
constexpr std::size_t kEdgeSamples = 12;
constexpr std::size_t kDensitySamples = 48;
// The sample of the hole's edge from which an island takes its orientation. Chosen.
constexpr std::size_t kOrientationSamples = 256;

struct SurfelSize {
  std::size_t neighbours;
  double radius;
};

/// The smallest k whose neighbourhoods span the scan lines and are flat for their noise, or else
/// the flattest.
SurfelSize chooseSurfelSize(const Scene& scene, const EdgePoints& edge) {
  std::vector<Neighbour> near;
  SurfelSize best{};
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t count = kMinNeighbours; count <= kMaxNeighbours && least > kMaxRoughness;
       count *= 2) {
    std::vector<double> roughness, radii;
    for (std::size_t i = 0; i < edge.size(); i += strideFor(edge.size(), kEdgeSamples)) {
      scene.tree.nearest(scene.tree.position(edge[i]), count, near);
      const Surfel surfel(scene, near);
      roughness.push_back(surfel.roundness > Plane::kRound ? surfel.noise / surfel.radius : 1);
      radii.push_back(surfel.radius);
    }
    const double typical = quantile(roughness, 0.6);
    if (best.neighbours == 0 || typical < least) {
      best = {count, quantile(radii, 0.5)};
      least = typical;
    }
  }
  return best;
}

}  // namespace

Support::Support(const Scene& scene, const std::vector<EdgePoints>& edges, double diameter,
                 std::size_t coarseness) {
  const SurfelSize scale = chooseSurfelSize(scene, edges[0]);
  neighbours = std::min(coarseness * scale.neighbours, kMaxNeighbours);
  const double at_edge = scale.radius * std::sqrt(neighbours / scale.neighbours);
  grow(scene, edges,
       std::clamp(kWidthInDiameters * diameter, kMinWidth * at_edge, kMaxWidth * at_edge));
  linkEdges();
  orient();
  const auto median = [&](double Surfel::*member) {
    return sampledQuantile(surfels.size(), surfels.size(), 0.5,
                           [&](std::size_t i) { return surfels[i].*member; });
  };
  radius = median(&Surfel::radius);
  noise = median(&Surfel::noise);
  measureSpacing(scene);
}

// A surfel covers the inner half of its radius. The uncovered point nearest to the edge is the
// centre of the next.
void Support::grow(const Scene& scene, const std::vector<EdgePoints>& edges, double width) {
  constexpr std::uint32_t kNone = UINT32_MAX;
  struct Seen {
    std::uint32_t cover = kNone;
    bool is_centre = false;
    /// The surfel that led here.
    std::uint32_t from = kNone;
  };
  std::unordered_map<PointId, Seen> seen;
  using Entry = std::pair<float, PointId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<Eigen::Vector3f> places;
  for (const EdgePoints& edge : edges) {
    for (const PointId id : edge) {
      places.push_back(scene.tree.position(id));
      if (seen.try_emplace(id).second) queue.emplace(0, id);
    }
  }
  const PointTree edge_tree(Points::ofLocal(asRows(places)));

  std::vector<Neighbour> near;
  while (!queue.empty()) {
    const auto [depth, id] = queue.top();
    queue.pop();
    Seen& centre = seen[id];
    if (centre.cover != kNone) continue;
    const auto index = static_cast<std::uint32_t>(surfels.size());
    scene.tree.nearest(scene.tree.position(id), neighbours, near);
    surfels.emplace_back(scene, near).depth = depth;
    if (centre.from != kNone) link(index, centre.from);
    for (const Neighbour& neighbour : near) {
      const auto [entry, is_new] = seen.try_emplace(neighbour.id, Seen{kNone, false, index});
      Seen& other = entry->second;
      if (other.is_centre && other.cover != centre.from) link(index, other.cover);
      if (other.cover == kNone && 4 * neighbour.squared_distance <= near.back().squared_distance) {
        other.cover = index;
      }
      if (!is_new || other.cover != kNone) continue;
      const Neighbour on_edge =
          edge_tree.closest(scene.tree.position(neighbour.id), static_cast<float>(square(width)));
      if (on_edge.id != kNoPointId)
        queue.emplace(std::sqrt(on_edge.squared_distance), neighbour.id);
    }
    centre.cover = index;
    centre.is_centre = true;
  }
  for (const auto& [id, state] : seen) points.push_back(scene.tree.position(id));
  for (const EdgePoints& edge : edges) {
    along.emplace_back();
    for (const PointId id : edge) along.back().push_back(seen[id].cover);
  }
}

void Support::link(std::uint32_t a, std::uint32_t b) {
  if (a == b) return;
  surfels[a].links.push_back(b);
  surfels[b].links.push_back(a);
}

// An edge joins pieces that the k-NN graph does not, such as a depth camera's terraces.
void Support::linkEdges() {
  for (const auto& edge : along) {
    for (std::size_t i = 1; i < edge.size(); ++i) link(edge[i - 1], edge[i]);
  }
}

// Signs propagate along a minimum spanning tree (Hoppe and others, 1992). An island starts from the
// sign of the nearest surfel on the hole's edge.
void Support::orient() {
  std::vector<bool> done(surfels.size());
  std::priority_queue<std::tuple<double, std::uint32_t, std::uint32_t>> queue;
  std::vector<std::uint32_t> on_edge;
  for (std::size_t i = 0; i < along[0].size();
       i += strideFor(along[0].size(), kOrientationSamples)) {
    on_edge.push_back(along[0][i]);
  }
  for (const auto& edge : along) {
    const auto nearer = [&](std::uint32_t a, std::uint32_t b) {
      const Eigen::Vector3d& start = surfels[edge[0]].position;
      return (surfels[a].position - start).squaredNorm() <
             (surfels[b].position - start).squaredNorm();
    };
    queue.emplace(0, edge[0], *std::min_element(on_edge.begin(), on_edge.end(), nearer));
    while (!queue.empty()) {
      const auto [agreement, at, from] = queue.top();
      queue.pop();
      if (done[at]) continue;
      done[at] = true;
      Eigen::Vector3d& normal = surfels[at].normal;
      if (normal.dot(surfels[from].normal) < 0) normal = -normal;
      for (const std::uint32_t next : surfels[at].links) {
        if (!done[next]) queue.emplace(std::abs(normal.dot(surfels[next].normal)), next, at);
      }
    }
  }
}

// A k-NN density estimate, from neighbourhoods that no edge or crease cuts, if there are any.
void Support::measureSpacing(const Scene& scene) {
  // A disc this full measures a grid to a few per cent. Chance moves its centroid by 0.07 radii
  // along each axis, and an edge through its middle by 0.42.
  const std::size_t count = std::max(3 * kMinNeighbours, neighbours);
  constexpr double kCentred = 0.2;
  std::vector<Neighbour> near;
  decltype(areas_) cut;
  const std::size_t first = surfels.size() / 2;
  for (std::size_t i = first; i < surfels.size(); i += strideFor(first, kDensitySamples)) {
    Eigen::Vector3d place = surfels[i].position;
    if (scene.terrain != nullptr) place.z() = 0;
    scene.tree.nearest(place.cast<float>(), count, near);
    Eigen::Vector3d offset = Eigen::Vector3d::Zero();
    for (const Neighbour& n : near) offset += (scene.place(n.id) - place) / near.size();
    const double squared_radius = near.back().squared_distance;
    (offset.squaredNorm() < square(kCentred) * squared_radius ? areas_ : cut)
        .emplace_back(place, kPi * squared_radius / (static_cast<double>(near.size()) - 0.5));
  }
  if (areas_.empty()) areas_ = cut;
  spacing = std::sqrt(sampledQuantile(areas_.size(), areas_.size(), 0.5,
                                      [&](std::size_t i) { return areas_[i].second; }));
}

double Support::spacingAt(const Eigen::Vector3d& place) const {
  double sum = 0, weights = 0;
  for (const auto& [at, area] : areas_) {
    const double weight = 1 / ((at - place).squaredNorm() + square(kMinWidth * radius));
    sum += weight * area;
    weights += weight;
  }
  return std::sqrt(sum / weights);
}

}  // namespace pcl::lodd::detail::patching
