#include "fill/hole_model.h"

#include <Eigen/Geometry>
#include <map>

#include "core/statistics.h"
#include "geometry/plane.h"

namespace pcl::lodd::detail {
namespace {

// The spline's system is dense, so its cost grows with the cube of this.
constexpr std::size_t kMostKnots = 400;
constexpr double kCellInSpacings = 2.5;
constexpr double kCellGrowth = 1.25;
// The length that the spline smooths over, in cells: always, and more for each spacing of noise.
constexpr double kSmoothing = 1.5;
constexpr double kSmoothingForNoise = 2;
constexpr double kQuietMisfit = 0.2;

// Samples of the band that are enough for each measure.
constexpr std::size_t kFacets = 60;
constexpr std::size_t kMisfitPoints = 500;
constexpr std::size_t kDensityDiscs = 64;

// A hole is refused if this share of the band is edge-on or tilted.
constexpr double kMuchOfBand = 0.25;

}  // namespace

HoleModel::HoleModel(const SiteTree& tree, const std::vector<Site>& edge,
                     const Eigen::Vector3d& origin, const Eigen::Matrix3d& frame)
    : band_(tree, edge) {
  for (const Site site : band_.sites) {
    points_.emplace_back(frame * (tree.position(site).cast<double>() - origin));
  }
  fault_ = band_.sites.size() < 2 * edge.size() || !(spacing() > 0)
               ? "too little surface lies around it"
               : checkFacing(tree, frame.row(2));
  if (!fault_.empty()) return;
  fitSpline();
  fault_ = checkFit();
  if (fault_.empty()) measureDensity();
}

// A shadow's loop runs along the rays, so it stands across the two surfaces that it joins.
std::string HoleModel::checkFacing(const SiteTree& tree, const Eigen::Vector3d& normal) const {
  constexpr std::size_t kFacetPoints = 100;
  constexpr double kEdgeOn = 0.35;   // The cosine of 70 degrees.
  constexpr float kParallel = 0.6F;  // Normals less spread than this are of parallel surfaces.
  std::vector<Neighbour> near;
  std::size_t facets = 0, edge_on = 0;
  Moments normals;
  for (std::size_t i = 0; i < band_.sites.size();
       i += strideFor(band_.sites.size(), kFacets), ++facets) {
    const Eigen::Vector3f centre = tree.position(band_.sites[i]);
    tree.nearest(centre, kFacetPoints, near);
    Moments moments;
    for (const Neighbour& n : near) {
      moments.add((tree.position(n.site) - centre) / static_cast<float>(spacing()));
    }
    const Eigen::Vector3f facet = moments.plane().normal();
    edge_on += std::abs(facet.cast<double>().dot(normal)) < kEdgeOn ? 1 : 0;
    normals.add(facet);
    normals.add(-facet);
  }
  if (static_cast<double>(edge_on) <= kMuchOfBand * static_cast<double>(facets)) return {};
  return normals.plane().roundness() < kParallel ? "it spans a jump in depth"
                                                 : "the surface around it folds over";
}

// The knots are the means of small cells, which averages noise away and evens out the density.
void HoleModel::fitSpline() {
  std::map<std::pair<double, double>, Eigen::Vector4d> cells;
  for (double cell = kCellInSpacings * spacing(); cells.empty() || cells.size() > kMostKnots;
       cell *= kCellGrowth) {
    cells.clear();
    cell_ = cell;
    for (const Eigen::Vector3d& p : points_) {
      cells
          .try_emplace({std::floor(p.x() / cell), std::floor(p.y() / cell)},
                       Eigen::Vector4d::Zero())
          .first->second += p.homogeneous();
    }
  }
  for (const auto& cell : cells) knots_.emplace_back(cell.second.hnormalized());
  spline_.emplace(knots_, kSmoothing * cell_);
  // Noise at the edge would set the slope across the whole hole, so a noisy band is smoothed more.
  const double noise = misfit();
  if (noise > kQuietMisfit) {
    spline_.emplace(knots_, (kSmoothing + kSmoothingForNoise * std::min(noise, 1.0)) * cell_);
  }
}

double HoleModel::misfit() const {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < points_.size();
       i += strideFor(points_.size(), kMisfitPoints), ++count) {
    sum += square(surfaceAt(points_[i].head<2>())[0] - points_[i].z());
  }
  return std::sqrt(sum / count) / spacing();
}

std::string HoleModel::checkFit() const {
  constexpr double kLargestMisfit = 2.5;  // In spacings: more than the noise that detection bears.
  constexpr double kSharpTurn = 0.64;     // The cosine of 50 degrees.
  constexpr double kTilted = 0.8;         // The cosine of 37 degrees.
  constexpr double kAdjacentInCells = 2.5;
  if (!(misfit() < kLargestMisfit)) return "the surface around it folds over, or jumps in depth";
  std::vector<Eigen::Vector3d> normals;
  for (const Eigen::Vector3d& knot : knots_) {
    normals.emplace_back(surfaceAt(knot.head<2>()).tail<2>().homogeneous().normalized());
  }
  // A bump turns sharply too, but only a fold tilts much of the band away from the loop's plane.
  const std::size_t tilted = std::count_if(
      normals.begin(), normals.end(), [](const Eigen::Vector3d& n) { return n.z() < kTilted; });
  if (static_cast<double>(tilted) <= kMuchOfBand * static_cast<double>(knots_.size())) return {};
  for (std::size_t a = 0; a < knots_.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if ((knots_[a] - knots_[b]).head<2>().norm() < kAdjacentInCells * cell_ &&
          normals[a].dot(normals[b]) < kSharpTurn) {
        return "the surface around it folds over a sharp edge, or jumps in depth";
      }
    }
  }
  return {};
}

// Counts the points in discs that lie in the middle of the band, clear of the hole.
void HoleModel::measureDensity() {
  constexpr double kRadiusInWidths = 0.45;
  constexpr double kDeepestInRadii = 1.3;
  std::vector<double> depths = band_.depths;
  const double radius = kRadiusInWidths * quantile(depths, 0.99);
  std::vector<std::size_t> middle;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (band_.depths[i] >= radius && band_.depths[i] <= kDeepestInRadii * radius) {
      middle.push_back(i);
    }
  }
  for (std::size_t i = 0; i < middle.size(); i += strideFor(middle.size(), kDensityDiscs)) {
    const Eigen::Vector2d place = points_[middle[i]].head<2>();
    const Eigen::Vector2d slope = surfaceAt(place).tail<2>();
    const auto inside =
        std::count_if(points_.begin(), points_.end(), [&](const Eigen::Vector3d& p) {
          const Eigen::Vector2d offset = p.head<2>() - place;
          return offset.squaredNorm() + square(offset.dot(slope)) <= square(radius);
        });
    // The point at the centre is there by choice, and counts half.
    densities_.emplace_back(place.x(), place.y(),
                            (static_cast<double>(inside) - 0.5) / (kPi * square(radius)));
  }
  if (densities_.empty()) densities_.emplace_back(0, 0, 1 / square(spacing()));
}

double HoleModel::densityAt(const Eigen::Vector2d& place) const {
  double sum = 0, weights = 0;
  for (const Eigen::Vector3d& sample : densities_) {
    const double weight =
        1 / ((sample.head<2>() - place).squaredNorm() + square(Band::kWidth * spacing()));
    sum += weight * sample.z();
    weights += weight;
  }
  return sum / weights;
}

}  // namespace pcl::lodd::detail
