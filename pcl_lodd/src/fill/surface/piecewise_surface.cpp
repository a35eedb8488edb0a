#include "fill/surface/piecewise_surface.h"

#include <map>

#include "segment/divide.h"

namespace pcl::lodd::detail::patching {
namespace {

// A surfel belongs to a region if this share of its points does. Chosen: the rest may be noise.
constexpr double kPure = 0.9;
// Fewer surfels than this may be a flat spot on a crease. Chosen.
constexpr std::size_t kMinRegionSize = 6;
// A face touches the hole within this many radii, which a crease's surfels may take up. Chosen.
constexpr double kTouching = 1.5;
// Two regions are one face if one lies within this many radii of the other's surface, and within
// this angle of it, which is 9 degrees. Chosen.
constexpr double kSameFace = 0.15, kSameAngle = 0.15;
// A surfel of terrain with this many times the median noise is canopy, with no ground. Chosen.
constexpr double kCanopyInNoises = 3;
// A share of the edge. Chosen above that of a depth camera's stray pixels.
constexpr double kMuchOfEdge = 0.1;

double angleBetween(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
  return std::acos(std::min(1.0, std::abs(a.dot(b))));
}

/// The surfels that lie wholly in each smooth piece of the support. The largest comes first.
std::vector<Surfels> smoothPieces(const Support& support, const faces::Eye& eye) {
  const PointTree tree(Points::ofLocal(asRows(support.points)));
  if (tree.size() <= faces::Surfels::kLinks) return {};
  const std::vector<int> pieces = faces::smoothPieces(tree, eye);
  std::map<int, Surfels> members;
  std::vector<Neighbour> near;
  for (const Surfel& surfel : support.surfels) {
    tree.nearest(surfel.position.cast<float>(), support.neighbours, near);
    const int piece = pieces[near[0].id];
    const auto same = std::count_if(near.begin(), near.end(),
                                    [&](const Neighbour& n) { return pieces[n.id] == piece; });
    const bool alone = std::all_of(near.begin(), near.end(), [&](const Neighbour& n) {
      return pieces[n.id] == piece || pieces[n.id] == faces::kNone;
    });
    if (piece != faces::kNone && alone && same >= kPure * near.size())
      members[piece].push_back(&surfel);
  }
  std::vector<Surfels> regions;
  for (auto& [root, region] : members) {
    if (region.size() >= kMinRegionSize) regions.push_back(std::move(region));
  }
  std::stable_sort(regions.begin(), regions.end(),
                   [](const Surfels& a, const Surfels& b) { return a.size() > b.size(); });
  return regions;
}

bool liesOn(const Surfels& region, const Face& face) {
  double squares = 0, angles = 0;
  for (const Surfel* surfel : region) {
    const auto [distance, normal] = face.at(surfel->position);
    squares += square(distance / surfel->radius);
    angles += normal.dot(surfel->normal) > 0 ? angleBetween(normal, surfel->normal) : kPi;
  }
  const auto count = static_cast<double>(region.size());
  return squares < count * square(kSameFace) && angles < count * kSameAngle;
}

/// Whether much of the hole's edge is behind the region's plane, by more than the region itself is.
bool hidesEdge(const Surfels& region, const Support& support, const Eigen::Vector3d& viewpoint) {
  Eigen::Vector3d centre = Eigen::Vector3d::Zero(), normal = centre;
  for (const Surfel* surfel : region) {
    centre += surfel->position / static_cast<double>(region.size());
    normal += surfel->normal;
  }
  const Eigen::Vector3d back =
      std::copysign(1, normal.dot(centre - viewpoint)) * normal.normalized();
  double own = 0;
  for (const Surfel* surfel : region) own = std::max(own, back.dot(surfel->position - centre));
  const auto behind =
      std::count_if(support.along[0].begin(), support.along[0].end(), [&](auto index) {
        return back.dot(support.surfels[index].position - centre) >
               own + support.surfels[index].radius;
      });
  return static_cast<double>(behind) > kMuchOfEdge * static_cast<double>(support.along[0].size());
}

void sortByDepth(Surfels& surfels) {
  std::stable_sort(surfels.begin(), surfels.end(),
                   [](const Surfel* a, const Surfel* b) { return a->depth < b->depth; });
}

}  // namespace

PiecewiseSurface PiecewiseSurface::smooth(const Support& support, Form form) {
  Surfels all;
  for (const Surfel& surfel : support.surfels) {
    const bool is_canopy = form == Form::terrain &&
                           surfel.noise > kCanopyInNoises * support.noise &&
                           surfel.noise > kRoughestGround * surfel.radius;
    if (!is_canopy) all.push_back(&surfel);
  }
  sortByDepth(all);
  return PiecewiseSurface({Face(all, form)});
}

std::optional<PiecewiseSurface> PiecewiseSurface::creased(const Support& support) {
  std::vector<Surfels> regions = smoothPieces(support, {});
  if (!regions.empty() && regions[0].size() == support.surfels.size()) return std::nullopt;
  return ofRegions(std::move(regions));
}

std::optional<PiecewiseSurface> PiecewiseSurface::background(const Support& support,
                                                             const Eigen::Vector3d& viewpoint) {
  std::vector<Surfels> regions = smoothPieces(support, viewpoint.cast<float>());
  eraseIf(regions, [&](const Surfels& region) { return hidesEdge(region, support, viewpoint); });
  return ofRegions(std::move(regions));
}

std::optional<PiecewiseSurface> PiecewiseSurface::ofRegions(std::vector<Surfels> regions) {
  std::vector<Face> faces;
  // The surfels of each face, with those of the regions that have joined it since it was fitted.
  std::vector<Surfels> members;
  for (Surfels& region : regions) {
    sortByDepth(region);
    if (region[0]->depth > kTouching * region[0]->radius) continue;
    // A hole may cut a face in two, as it does a kerb.
    const auto same = std::find_if(faces.begin(), faces.end(),
                                   [&](const Face& face) { return liesOn(region, face); });
    if (same != faces.end()) {
      Surfels& joined = members[same - faces.begin()];
      joined.insert(joined.end(), region.begin(), region.end());
    } else if (faces.size() < kMaxFaces) {
      faces.emplace_back(region);
      members.push_back(std::move(region));
    } else {
      return std::nullopt;
    }
  }
  if (faces.empty()) return std::nullopt;
  for (std::size_t face = 0; face < faces.size(); ++face) {
    if (members[face].size() == faces[face].surfels().size()) continue;
    sortByDepth(members[face]);
    faces[face] = Face(members[face]);
  }
  return PiecewiseSurface(std::move(faces));
}

PiecewiseSurface::PiecewiseSurface(std::vector<Face> faces)
    : faces_(std::move(faces)), cells_(faces_.size()) {
  for (std::size_t face = 0; face < faces_.size(); ++face) {
    for (const Surfel* surfel : faces_[face].surfels())
      cells_[face].set(cellOf(face, surfel->position));
  }
}

std::size_t PiecewiseSurface::cellOf(std::size_t face, const Eigen::Vector3d& position) const {
  std::size_t cell = 0;
  for (std::size_t other = 0; other < faces_.size(); ++other) {
    if (other != face && faces_[other].side(position)) cell |= 1U << other;
  }
  return cell;
}

double PiecewiseSurface::distance(const Eigen::Vector3d& position) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Face& face : faces_) least = std::fmin(least, std::abs(face.at(position).value));
  return least;
}

}  // namespace pcl::lodd::detail::patching
