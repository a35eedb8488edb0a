#include "fill/surface/band.h"

#include <queue>
#include <unordered_map>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail::patching {
namespace {

// A facet has at least enough points to average the noise in a paraboloid's six terms, and at most
// enough for the thickest noise that detection bears.
constexpr std::size_t kFewestNeighbours = 16;
constexpr std::size_t kMostNeighbours = 512;
// With this much noise for its reach, a facet's normal is good to about three degrees.
constexpr double kQuiet = 0.07;
// The band's width in diameters of the hole, and its limits in reaches of a facet at the edge.
// The least leaves a ring to hold out and two more to fit.
constexpr double kWidthInDiameters = 0.25;
constexpr double kLeastWidth = 2.5;
constexpr double kMostWidth = 15;
// Samples that are enough for a median, and for a density that varies around the hole.
constexpr std::size_t kEdgeSamples = 12;
constexpr std::size_t kDensitySamples = 48;
// Samples of the hole's edge, among which an island finds one that faces the same way as it does.
constexpr std::size_t kShoreSamples = 256;

struct Scale {
  std::size_t neighbours;
  double reach;
};

/// The fewest neighbours that span the scan lines and are flat for their noise, or else the
/// flattest.
Scale chooseScale(const Scene& scene, const Edge& edge) {
  std::vector<Neighbour> near;
  Scale best{};
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t count = kFewestNeighbours; count <= kMostNeighbours && least > kQuiet;
       count *= 2) {
    std::vector<double> roughness, reaches;
    for (std::size_t i = 0; i < edge.size(); i += strideFor(edge.size(), kEdgeSamples)) {
      scene.tree.nearest(scene.tree.position(edge[i]), count, near);
      const Facet facet(scene, near);
      roughness.push_back(facet.roundness > Plane::kRound ? facet.noise / facet.reach : 1);
      reaches.push_back(facet.reach);
    }
    const double typical = quantile(roughness, 0.6);
    if (best.neighbours == 0 || typical < least) {
      best = {count, quantile(reaches, 0.5)};
      least = typical;
    }
  }
  return best;
}

}  // namespace

Band::Band(const Scene& scene, const std::vector<Edge>& edges, double diameter,
           std::size_t coarseness) {
  const Scale scale = chooseScale(scene, edges[0]);
  neighbours = std::min(coarseness * scale.neighbours, kMostNeighbours);
  const double at_edge = scale.reach * std::sqrt(neighbours / scale.neighbours);
  spread(scene, edges,
         std::clamp(kWidthInDiameters * diameter, kLeastWidth * at_edge, kMostWidth * at_edge));
  linkEdges();
  orient();
  const auto median = [&](double Facet::*member) {
    return sampledQuantile(facets.size(), facets.size(), 0.5,
                           [&](std::size_t i) { return facets[i].*member; });
  };
  reach = median(&Facet::reach);
  noise = median(&Facet::noise);
  measureSpacing(scene);
}

// A facet covers the inner half of its reach. The uncovered point nearest to the edge gets the
// next.
void Band::spread(const Scene& scene, const std::vector<Edge>& edges, double width) {
  constexpr std::uint32_t kNone = UINT32_MAX;
  struct Seen {
    std::uint32_t cover = kNone;
    bool is_centre = false;
    /// The facet that led here.
    std::uint32_t from = kNone;
  };
  std::unordered_map<PointId, Seen> seen;
  using Entry = std::pair<float, PointId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<Eigen::Vector3f> places;
  for (const Edge& edge : edges) {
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
    const auto index = static_cast<std::uint32_t>(facets.size());
    scene.tree.nearest(scene.tree.position(id), neighbours, near);
    facets.emplace_back(scene, near).depth = depth;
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
  for (const Edge& edge : edges) {
    along.emplace_back();
    for (const PointId id : edge) along.back().push_back(seen[id].cover);
  }
}

void Band::link(std::uint32_t a, std::uint32_t b) {
  if (a == b) return;
  facets[a].links.push_back(b);
  facets[b].links.push_back(a);
}

// An edge joins parts that neighbours do not, such as a depth camera's terraces.
void Band::linkEdges() {
  for (const auto& edge : along) {
    for (std::size_t i = 1; i < edge.size(); ++i) link(edge[i - 1], edge[i]);
  }
}

// Signs spread along the links that bend least (Hoppe and others, 1992). An island starts from
// the sign of the nearest facet on the hole's edge.
void Band::orient() {
  std::vector<bool> done(facets.size());
  std::priority_queue<std::tuple<double, std::uint32_t, std::uint32_t>> queue;
  std::vector<std::uint32_t> shore;
  for (std::size_t i = 0; i < along[0].size(); i += strideFor(along[0].size(), kShoreSamples)) {
    shore.push_back(along[0][i]);
  }
  for (const auto& edge : along) {
    const auto nearer = [&](std::uint32_t a, std::uint32_t b) {
      const Eigen::Vector3d& start = facets[edge[0]].position;
      return (facets[a].position - start).squaredNorm() <
             (facets[b].position - start).squaredNorm();
    };
    queue.emplace(0, edge[0], *std::min_element(shore.begin(), shore.end(), nearer));
    while (!queue.empty()) {
      const auto [agreement, at, from] = queue.top();
      queue.pop();
      if (done[at]) continue;
      done[at] = true;
      Eigen::Vector3d& normal = facets[at].normal;
      if (normal.dot(facets[from].normal) < 0) normal = -normal;
      for (const std::uint32_t next : facets[at].links) {
        if (!done[next]) queue.emplace(std::abs(normal.dot(facets[next].normal)), next, at);
      }
    }
  }
}

// Counts the points in discs that an edge or a crease does not cut, if there are any.
void Band::measureSpacing(const Scene& scene) {
  // A disc this full measures a grid to a few per cent. Chance moves its centroid by 0.07 radii
  // along each axis, and an edge through its middle by 0.42.
  const std::size_t count = std::max(3 * kFewestNeighbours, neighbours);
  constexpr double kCentred = 0.2;
  std::vector<Neighbour> near;
  decltype(areas_) cut;
  const std::size_t first = facets.size() / 2;
  for (std::size_t i = first; i < facets.size(); i += strideFor(first, kDensitySamples)) {
    Eigen::Vector3d place = facets[i].position;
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

double Band::spacingAt(const Eigen::Vector3d& place) const {
  double sum = 0, weights = 0;
  for (const auto& [at, area] : areas_) {
    const double weight = 1 / ((at - place).squaredNorm() + square(kLeastWidth * reach));
    sum += weight * area;
    weights += weight;
  }
  return std::sqrt(sum / weights);
}

}  // namespace pcl::lodd::detail::patching
