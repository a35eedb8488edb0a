// A pinhole camera's rays meet any plane in a projective image of its pixels. That homography is
// fitted around one ray, and then on ever wider discs, each of which the last fit can index.
#include <Eigen/Cholesky>
#include <Eigen/Geometry>

#include "core/parallel.h"
#include "core/statistics.h"
#include "view/binning.h"

namespace pcl::lodd::detail {
namespace {

/// Takes a ray to its column and row, as homogeneous coordinates.
using Homography = Eigen::Matrix3d;

Eigen::Vector2d pixelOf(const Homography& map, const Eigen::Vector3f& ray) {
  const Eigen::Vector3d image = map * ray.cast<double>();
  return image.z() > 0 ? Eigen::Vector2d(image.hnormalized()) : Eigen::Vector2d::Constant(NAN);
}

Eigen::Vector2d nearestPixel(const Eigen::Vector2d& place) { return place.array().rint(); }

bool isOnPixel(const Eigen::Vector2d& place) {
  return (place - nearestPixel(place)).squaredNorm() < square(kLooseRay);
}

/// The map that puts a fan's shortest chord and the shortest across it at one pixel, if all of its
/// chords then end on pixels.
std::optional<Homography> mapAround(const RayBundle::Fan& fan) {
  const Eigen::Vector3d ray = fan.ray.cast<double>(), first = fan.chords[0].cast<double>();
  const auto across = std::find_if(fan.chords.begin(), fan.chords.end(), [&](const auto& chord) {
    return 2 * std::abs(chord.normalized().dot(fan.chords[0].normalized())) < 1;
  });
  if (across == fan.chords.end()) return std::nullopt;
  Homography basis;
  basis << first, across->cast<double>(), ray;
  const Homography map = basis.inverse();
  const auto on_pixel = [&](const auto& chord) { return isOnPixel(pixelOf(map, fan.ray + chord)); };
  return std::all_of(fan.chords.begin(), fan.chords.end(), on_pixel) ? std::optional(map)
                                                                     : std::nullopt;
}

/// The direct linear transform of the rays that lie on pixels, as a correction of the map.
Homography refit(const Homography& map, const std::vector<Eigen::Vector3f>& rays, double radius) {
  using Terms = Eigen::Matrix<double, 8, 1>;
  Eigen::Matrix<double, 8, 8> normal = 1e-9 * Eigen::Matrix<double, 8, 8>::Identity();
  Terms right = Terms::Zero();
  for (const Eigen::Vector3f& ray : rays) {
    const Eigen::Vector2d place = pixelOf(map, ray);
    if (!isOnPixel(place)) continue;
    const Eigen::Vector2d from = place / radius, to = nearestPixel(place) / radius;
    for (int axis = 0; axis < 2; ++axis) {
      Terms terms = Terms::Zero();
      terms.segment<3>(3 * axis) = from.homogeneous();
      terms.tail<2>() = -to[axis] * from;
      normal.noalias() += terms * terms.transpose();
      right += (to[axis] - from[axis]) * terms;
    }
  }
  const Terms c = normal.ldlt().solve(right);
  Homography change;
  change << 1 + c[0], c[1], c[2] * radius, c[3], 1 + c[4], c[5] * radius, c[6] / radius,
      c[7] / radius, 1;
  return change * map;
}

Homography widen(Homography map, const RayBundle::Fan& fan,
                 const std::vector<Eigen::Vector3f>& rays) {
  // The rays by the octave of their distance from the fan's, in pixels. Chosen: so many of each
  // average out rounded coordinates.
  constexpr std::size_t kRaysInOctave = 64;
  std::array<std::vector<std::uint32_t>, 16> octaves;
  const float unit = 1 / fan.chords[0].squaredNorm();
  for (std::uint32_t row = 0; row < rays.size(); ++row) {
    const float squared = (rays[row] - fan.ray).squaredNorm() * unit;
    if (squared < 0x1p31F) octaves[std::ilogb(squared + 1) / 2].push_back(row);
  }
  std::vector<Eigen::Vector3f> chosen;
  for (std::size_t octave = 0; octave < octaves.size(); ++octave) {
    const std::vector<std::uint32_t>& rows = octaves[octave];
    for (std::size_t i = 0; i < rows.size(); i += strideFor(rows.size(), kRaysInOctave))
      chosen.push_back(rays[rows[i]]);
    if (octave > 0 && !rows.empty()) map = refit(map, chosen, std::ldexp(2.0, octave));
  }
  return map;
}

/// The angles between adjacent pixels, where they are typical.
std::array<float, 2> stepsOf(const Homography& map, const std::vector<RayBundle::Fan>& fans) {
  const Homography back = map.inverse();
  std::array<float, 2> steps{};
  for (int axis = 0; axis < 2; ++axis) {
    steps[axis] = sampledQuantile(fans.size(), fans.size(), 0.5, [&](std::size_t i) {
      const Eigen::Vector3d ray = fans[i].ray.cast<double>();
      return static_cast<float>(ray.cross(back.col(axis)).norm() * std::abs(map.row(2).dot(ray)));
    });
  }
  return steps;
}

std::optional<RangeGrid::Bins> binsOf(const Homography& map, const RayBundle& bundle) {
  const std::vector<Eigen::Vector3f>& rays = bundle.rays;
  constexpr int kNone = INT32_MIN;
  Buffer<Eigen::Vector2i> pixels(rays.size());
  parallelEach(rays.size(), kLightGrain, [&](std::size_t row) {
    const Eigen::Vector2d place = pixelOf(map, rays[row]);
    const bool held = isOnPixel(place) && place.cwiseAbs().maxCoeff() < INT16_MAX;
    pixels[row] =
        held ? Eigen::Vector2i(nearestPixel(place).cast<int>()) : Eigen::Vector2i(kNone, 0);
  });
  Eigen::AlignedBox2i box;
  std::size_t held = 0, loose = 0;
  for (std::size_t row = 0; row < rays.size(); ++row) {
    if (pixels[row].x() != kNone) {
      box.extend(pixels[row]);
      ++held;
    } else if (!std::isnan(rays[row].x())) {
      ++loose;
    }
  }
  // Each loose ray leaves an empty pixel, so far fewer are borne than among rings.
  if (held == 0 || 10 * static_cast<double>(loose) > kMostLoose * static_cast<double>(held))
    return std::nullopt;
  const Eigen::Vector2i sizes = box.sizes().array() + 1;
  if (!isDenseGrid(sizes.x(), sizes.y(), held)) return std::nullopt;
  RangeGrid::Bins bins{sizes.x(), false, evenLines(sizes.y(), stepsOf(map, bundle.fans)), {}, {}};
  bins.index_of.resize(rays.size());
  parallelEach(rays.size(), kLightGrain, [&](std::size_t row) {
    const Eigen::Vector2i& pixel = pixels[row];
    bins.index_of[row] = pixel.x() == kNone
                             ? RangeGrid::kOutside
                             : (pixel.y() - box.min().y()) * sizes.x() + pixel.x() - box.min().x();
  });
  return bins;
}

/// A fan on a steep surface may span the lattice askew. This is Lagrange's reduction of its basis,
/// with the axes then turned to the cloud's x and y, where a camera has them.
Homography straightened(const Homography& map) {
  Homography back = map.inverse();
  for (int round = 0; round < 4; ++round) {
    const auto a = back.col(round % 2);
    auto b = back.col(1 - round % 2);
    b -= std::round(a.dot(b) / a.squaredNorm()) * a;
  }
  if (std::abs(back(0, 1)) > std::abs(back(0, 0))) back.col(0).swap(back.col(1));
  for (int axis = 0; axis < 2; ++axis) back.col(axis) *= std::copysign(1.0, back(axis, axis));
  return back.inverse();
}

}  // namespace

std::optional<RangeGrid::Bins> binPixels(const RayBundle& bundle) {
  // Chosen: a fan may miss the rays between its own, as on a depth terrace, but not this many do.
  int tries = 3;
  for (const RayBundle::Fan& fan : bundle.fans) {
    const std::optional<Homography> start = mapAround(fan);
    if (!start) continue;
    const Homography map = widen(*start, fan, bundle.rays);
    const auto fits = [&](const RayBundle::Fan& other) {
      return isOnPixel(pixelOf(map, other.ray));
    };
    const auto fitting = std::count_if(bundle.fans.begin(), bundle.fans.end(), fits);
    if (static_cast<double>(fitting) >= (1 - kMostLoose) * static_cast<double>(bundle.fans.size()))
      return binsOf(straightened(map), bundle);
    if (--tries == 0) break;
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
