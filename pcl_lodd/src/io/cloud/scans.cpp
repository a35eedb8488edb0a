#include "io/cloud/scans.h"

#include <limits>
#include <map>

#include "core/parallel.h"
#include "io/cloud/field_names.h"
#include "io/cloud/records.h"

namespace pcl::lodd::detail {
namespace {

void transformFields(Cloud& scan, const NormalNames& names, const Eigen::Affine3d& transform,
                     bool widen) {
  std::array<Field*, 3> old{};
  std::vector<Field> moved;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    old[axis] = scan.find(names[axis]);
    if (old[axis] == nullptr) return;
    moved.emplace_back(names[axis], widen || old[axis]->type != Type::f32 ? Type::f64 : Type::f32,
                       scan.size);
  }
  parallelEach(scan.size, kLightGrain, [&](std::size_t row) {
    const Eigen::Vector3d to =
        transform * Eigen::Vector3d(old[0]->value(row), old[1]->value(row), old[2]->value(row));
    for (int axis = 0; axis < 3; ++axis) moved[axis].set(row, to[axis]);
  });
  for (std::size_t axis = 0; axis < 3; ++axis) *old[axis] = std::move(moved[axis]);
}

/// Declares every field that any scan has, and returns their places by name. A field whose type
/// differs between scans becomes a double.
std::map<std::string, std::size_t> declareFields(const std::vector<Cloud>& scans, Cloud& all) {
  std::map<std::string, std::size_t> places;
  for (const Cloud& scan : scans) {
    for (const Field& field : scan.fields) {
      const auto [place, is_new] = places.emplace(field.name, all.fields.size());
      if (is_new) all.fields.emplace_back(field.name, field.type);
      if (all.fields[place->second].type != field.type) all.fields[place->second].type = Type::f64;
    }
  }
  return places;
}

}  // namespace

void setViewpoint(Cloud& scan, const Eigen::Affine3d& pose) {
  const Eigen::Vector3d at = pose.translation();
  const Eigen::Quaterniond turn(Eigen::Matrix3d(pose.linear().colwise().normalized()));
  scan.viewpoint = {at.x(), at.y(), at.z(), 1, 0, 0, 0};
  if (!turn.coeffs().allFinite()) return;
  std::copy_n(std::array{turn.w(), turn.x(), turn.y(), turn.z()}.begin(), 4, &scan.viewpoint[3]);
}

bool onlyShifts(const Eigen::Affine3d& pose) { return pose.linear().isIdentity(); }

void applyPose(Cloud& scan, const Eigen::Affine3d& pose) {
  if (pose.matrix().isIdentity(0)) return;
  transformFields(scan, {"x", "y", "z"}, pose, true);
  Eigen::Affine3d turn = Eigen::Affine3d::Identity();
  turn.linear() = pose.linear().colwise().normalized();
  transformFields(scan, kPcdNormal, turn, false);
}

void requireProportion(std::size_t rows, std::size_t row_size, std::size_t file_size) {
  // A point of three packed bytes may grow to 64 doubles before it is refused.
  constexpr std::size_t kMostGrowth = 171;
  if (rows > kMostPoints || (rows > 0 && row_size > kMostGrowth * file_size / rows)) {
    throw FormatError("header: it promises " + std::to_string(rows) + " points of " +
                      std::to_string(row_size) + " bytes, far more than the file can hold");
  }
}

Cloud joinScans(std::vector<Cloud> scans, std::size_t file_size) {
  if (scans.size() == 1) return std::move(scans[0]);
  Cloud all;
  for (const Cloud& scan : scans) all.size += scan.size;
  const std::map<std::string, std::size_t> places = declareFields(scans, all);
  requireProportion(all.size, recordSize(all.fields), file_size);
  Field numbers(all.freeName("scan"), Type::u32, all.size);
  for (Field& field : all.fields) {
    field.bytes.resize(all.size * field.rowSize());
    parallelEach(all.size, kLightGrain, [&](std::size_t row) {
      field.set(row, std::numeric_limits<double>::quiet_NaN());
    });
  }
  std::size_t first = 0;
  for (std::size_t number = 0; number < scans.size(); ++number) {
    const Cloud scan = std::move(scans[number]);
    for (const Field& from : scan.fields) {
      Field& to = all.fields[places.at(from.name)];
      if (to.type == from.type) {
        std::copy(from.bytes.begin(), from.bytes.end(), to.at(first));
      } else {
        for (std::size_t row = 0; row < scan.size; ++row) to.set(first + row, from.value(row));
      }
    }
    for (std::size_t row = 0; row < scan.size; ++row)
      store<std::uint32_t>(numbers.at(first + row), number);
    first += scan.size;
  }
  all.fields.push_back(std::move(numbers));
  return all;
}

}  // namespace pcl::lodd::detail
