#include "fill/surface/shell.h"

#include <map>

#include "core/disjoint_sets.h"

namespace pcl::lodd::detail::patching {
namespace {

// A facet is on a crease if its normal turns from a neighbour's by this many times the band's
// usual turn, and by more than a face that is 15 spacings in radius turns: 9 degrees.
constexpr double kCreaseInTurns = 2.5;
constexpr double kLeastCrease = 0.15;
// Fewer facets than this may be a flat spot on a crease.
constexpr std::size_t kFewestFacets = 6;
// A face reaches the hole if it comes within this many reaches, which a crease's facets may take.
constexpr double kTouching = 1.5;
// Two parts are one face if one lies this many reaches from the other's surface, or less.
constexpr double kSameFace = 0.15;
// A face is fitted again when it has grown by this factor, so many small parts take linear time.
constexpr double kGrowthBeforeRefit = 1.25;
// A facet of terrain with this many times the band's usual noise has found no ground under a tree.
constexpr double kCanopyInNoises = 3;
// A depth camera's stray pixels are less than this share of an edge.
constexpr double kMuchOfEdge = 0.1;

double turn(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
  return std::acos(std::min(1.0, std::abs(a.dot(b))));
}

/// The connected parts that are left without the creases, largest first.
std::vector<Facets> smoothParts(const std::vector<Facet>& facets) {
  std::vector<double> turns;
  for (const Facet& facet : facets) {
    double least = 1;
    for (const std::uint32_t other : facet.links) {
      least = std::min(least, std::abs(facet.normal.dot(facets[other].normal)));
    }
    turns.push_back(std::acos(least));
  }
  std::vector<double> sorted = turns;
  const double crease = std::max(kLeastCrease, kCreaseInTurns * quantile(sorted, 0.3));
  DisjointSets sets(facets.size());
  for (std::size_t i = 0; i < facets.size(); ++i) {
    for (const std::uint32_t other : facets[i].links) {
      if (std::max(turns[i], turns[other]) < crease) sets.join(i, other);
    }
  }
  std::map<std::uint32_t, Facets> members;
  for (std::size_t i = 0; i < facets.size(); ++i) members[sets.find(i)].push_back(&facets[i]);
  std::vector<Facets> parts;
  for (auto& [root, part] : members) {
    if (part.size() >= kFewestFacets) parts.push_back(std::move(part));
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Facets& a, const Facets& b) { return a.size() > b.size(); });
  return parts;
}

bool liesOn(const Facets& part, const Face& face) {
  double squares = 0, turns = 0;
  for (const Facet* facet : part) {
    const auto [distance, normal] = face.at(facet->position);
    squares += square(distance / facet->reach);
    turns += normal.dot(facet->normal) > 0 ? turn(normal, facet->normal) : kPi;
  }
  const auto count = static_cast<double>(part.size());
  return squares < count * square(kSameFace) && turns < count * kLeastCrease;
}

/// Whether much of the hole's edge is behind the part's plane, by more than the part itself is.
bool hidesEdge(const Facets& part, const Band& band, const Eigen::Vector3d& viewpoint) {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero(), normal = centre;
  for (const Facet* facet : part) {
    centre += facet->position / static_cast<double>(part.size());
    normal += facet->normal;
  }
  const Eigen::Vector3d back =
      std::copysign(1, normal.dot(centre - viewpoint)) * normal.normalized();
  double own = 0;
  for (const Facet* facet : part) own = std::max(own, back.dot(facet->position - centre));
  const auto behind = std::count_if(band.along[0].begin(), band.along[0].end(), [&](auto index) {
    return back.dot(band.facets[index].position - centre) > own + band.facets[index].reach;
  });
  return static_cast<double>(behind) > kMuchOfEdge * static_cast<double>(band.along[0].size());
}

void sortByDepth(Facets& facets) {
  std::stable_sort(facets.begin(), facets.end(),
                   [](const Facet* a, const Facet* b) { return a->depth < b->depth; });
}

}  // namespace

Shell Shell::smooth(const Band& band, Form form) {
  Facets all;
  for (const Facet& facet : band.facets) {
    const bool is_canopy = form == Form::terrain && facet.noise > kCanopyInNoises * band.noise &&
                           facet.noise > kRoughestGround * facet.reach;
    if (!is_canopy) all.push_back(&facet);
  }
  sortByDepth(all);
  return Shell({Face(all, form)});
}

std::optional<Shell> Shell::creased(const Band& band) {
  std::vector<Facets> parts = smoothParts(band.facets);
  if (!parts.empty() && parts[0].size() == band.facets.size()) return std::nullopt;
  return ofParts(std::move(parts));
}

std::optional<Shell> Shell::background(const Band& band, const Eigen::Vector3d& viewpoint) {
  std::vector<Facets> parts = smoothParts(band.facets);
  eraseIf(parts, [&](const Facets& part) { return hidesEdge(part, band, viewpoint); });
  return ofParts(std::move(parts));
}

std::optional<Shell> Shell::ofParts(std::vector<Facets> parts) {
  std::vector<Face> faces;
  // The facets of each face, with those of the parts that have joined it since it was fitted.
  std::vector<Facets> members;
  const auto refit = [&](std::size_t face) {
    sortByDepth(members[face]);
    faces[face] = Face(members[face]);
  };
  for (Facets& part : parts) {
    sortByDepth(part);
    if (part[0]->depth > kTouching * part[0]->reach) continue;
    // A hole may cut a face in two, as it does a kerb.
    const auto same = std::find_if(faces.begin(), faces.end(),
                                   [&](const Face& face) { return liesOn(part, face); });
    if (same != faces.end()) {
      const std::size_t face = same - faces.begin();
      members[face].insert(members[face].end(), part.begin(), part.end());
      if (members[face].size() > kGrowthBeforeRefit * same->facets().size()) refit(face);
    } else if (faces.size() < kMostFaces) {
      faces.emplace_back(part);
      members.push_back(std::move(part));
    } else {
      return std::nullopt;
    }
  }
  if (faces.empty()) return std::nullopt;
  for (std::size_t face = 0; face < faces.size(); ++face) {
    if (members[face].size() > faces[face].facets().size()) refit(face);
  }
  return Shell(std::move(faces));
}

Shell::Shell(std::vector<Face> faces) : faces_(std::move(faces)), cells_(faces_.size()) {
  for (std::size_t face = 0; face < faces_.size(); ++face) {
    for (const Facet* facet : faces_[face].facets())
      cells_[face].set(cellOf(face, facet->position));
  }
}

std::size_t Shell::cellOf(std::size_t face, const Eigen::Vector3d& position) const {
  std::size_t cell = 0;
  for (std::size_t other = 0; other < faces_.size(); ++other) {
    if (other != face && faces_[other].side(position)) cell |= 1U << other;
  }
  return cell;
}

double Shell::distance(const Eigen::Vector3d& position) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Face& face : faces_) least = std::fmin(least, std::abs(face.at(position).value));
  return least;
}

}  // namespace pcl::lodd::detail::patching
