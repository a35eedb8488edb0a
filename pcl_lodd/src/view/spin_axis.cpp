#include "view/spin_axis.h"

#include <Eigen/Eigenvalues>
#include <random>

#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

Eigen::Vector3f leastSpreadAxis(const Eigen::Matrix3d& scatter) {
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  return solver.computeDirect(scatter).eigenvectors().col(0).cast<float>();
}

}  // namespace

std::optional<Eigen::Vector3f> spinAxis(const std::vector<RayBundle::Fan>& fans) {
  // One of a fan's shortest chords in three is on its ring, so 64 pairs fail once in 2,000.
  constexpr int kTrials = 64;
  constexpr std::size_t kShortest = 6;
  // The sine of a chord's angle to its ring's plane. Chosen to allow for rounding to millimetres.
  constexpr float kLevel = 0.05F;
  const auto levelest = [&](const RayBundle::Fan& fan, const Eigen::Vector3f& axis) {
    std::pair<float, std::size_t> least(square(kLevel), 0);
    for (std::size_t i = 0; i < std::min(kShortest, fan.chords.size()); ++i)
      least = std::min(least, {square(fan.chords[i].dot(axis)) / fan.chords[i].squaredNorm(), i});
    return least;
  };
  std::minstd_rand random;  // The standard fixes its sequence.
  const auto any_chord = [&] {
    const auto& chords = fans[random() % fans.size()].chords;
    return chords[random() % std::min(kShortest, chords.size())].normalized().eval();
  };
  Eigen::Vector3f axis = Eigen::Vector3f::UnitZ();
  float least = INFINITY;
  for (int trial = 0; trial < kTrials; ++trial) {
    const Eigen::Vector3f first = any_chord(), guess = first.cross(any_chord()).normalized();
    if (guess.isZero(0)) continue;
    float cost = 0;
    for (const RayBundle::Fan& fan : fans) cost += std::sqrt(levelest(fan, guess).first);
    if (cost < least) least = cost, axis = guess;
  }
  // Half of the fans must have a level chord.
  if (!(least < kLevel / 2 * static_cast<float>(fans.size()))) return std::nullopt;
  for (int round = 0; round < 2; ++round) {
    std::vector<float> tilts;
    tilts.reserve(fans.size());
    for (const RayBundle::Fan& fan : fans) tilts.push_back(levelest(fan, axis).first);
    const float limit = std::min(square(kLevel), 9 * quantile(tilts, 0.5) + 1e-12F);
    Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
    for (const RayBundle::Fan& fan : fans) {
      const auto [tilt, i] = levelest(fan, axis);
      const Eigen::Vector3d chord = fan.chords[i].cast<double>();
      if (tilt < limit) scatter += chord * chord.transpose();
    }
    axis = leastSpreadAxis(scatter);
  }
  return axis;
}

Eigen::Vector3f flattestAxis(const std::vector<Eigen::Vector3f>& rays,
                             const std::vector<std::vector<std::uint32_t>>& samples) {
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const std::vector<std::uint32_t>& rows : samples) {
    Eigen::Vector3d mean = Eigen::Vector3d::Zero();
    for (const std::uint32_t row : rows) mean += rays[row].cast<double>() / rows.size();
    for (const std::uint32_t row : rows) {
      const Eigen::Vector3d offset = rays[row].cast<double>() - mean;
      scatter += offset * offset.transpose();
    }
  }
  return leastSpreadAxis(scatter);
}

}  // namespace pcl::lodd::detail
