#include "io/cloud/point_choice.h"

#include <algorithm>

#include "core/no_returns.h"
#include "core/parallel.h"
#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {
namespace {

const Field* numbers(const Cloud& cloud, const char* name) {
  const Field* field = cloud.find(name);
  return field != nullptr && !field->text ? field : nullptr;
}

std::vector<int> unchosenRows(const Cloud& cloud) {
  const PointChoice& choice = cloud.choice;
  const Field* returns = numbers(cloud, "return_number");
  const Field* classes = choice.classes.empty() ? nullptr : numbers(cloud, "classification");
  const Field* filled = choice.measured_only ? numbers(cloud, kFilledField) : nullptr;
  const Field* flags = returns == nullptr ? nullptr : numbers(cloud, "classification_flags");
  const unsigned unwanted = kWithheldFlag | (choice.measured_only ? kSyntheticFlag : 0);
  if (flags != nullptr && isFloating(flags->type)) flags = nullptr;
  if (!choice.first_returns) returns = nullptr;
  std::vector<int> rows;
  if (flags == nullptr && classes == nullptr && returns == nullptr && filled == nullptr)
    return rows;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    // Sensors that record one return for each pulse often leave its number at 0.
    if ((flags != nullptr && (load<std::uint8_t>(flags->at(row)) & unwanted) != 0) ||
        (returns != nullptr && returns->value(row) > 1) ||
        (filled != nullptr && filled->value(row) == 1) ||
        (classes != nullptr &&
         std::count(choice.classes.begin(), choice.classes.end(), classes->value(row)) == 0)) {
      rows.push_back(static_cast<int>(row));
    }
  }
  return rows;
}

/// A mesh has none: its faces may share a vertex at the origin, or each have their own.
std::vector<int> noReturnRows(const Cloud& cloud) {
  if (cloud.axes.size() != 3 || cloud.choice.is_table || !cloud.faces.empty()) return {};
  const Field &x = *cloud.find(cloud.axes[0]), &y = *cloud.find(cloud.axes[1]),
              &z = *cloud.find(cloud.axes[2]);
  auto zeros = parallelCollect<std::vector<int>>(
      cloud.size, kLightGrain, [&](std::size_t row, std::vector<int>& found) {
        if (x.value(row) == 0 && y.value(row) == 0 && z.value(row) == 0)
          found.push_back(static_cast<int>(row));
      });
  const auto position_of = [&](std::size_t row) {
    return Eigen::Vector3d(x.value(row), y.value(row), z.value(row));
  };
  if (!areNoReturns(zeros.size(), cloud.size, cloud.height > 1, position_of)) zeros.clear();
  return zeros;
}

}  // namespace

void choosePoints(Cloud& cloud, const PointChoice& choice) {
  if (!choice.classes.empty() && numbers(cloud, "classification") == nullptr) {
    throw FormatError("classes cannot be chosen: it has no field classification, as LAS has");
  }
  if (choice.first_returns && !choice.returns_optional &&
      numbers(cloud, "return_number") == nullptr) {
    throw FormatError("first returns cannot be chosen: it has no field return_number, as LAS has");
  }
  cloud.choice = choice;
  const bool chooses = !choice.classes.empty() || choice.first_returns;
  if (chooses && cloud.size > 0 && unchosenRows(cloud).size() == cloud.size) {
    cloud.warnings.emplace_back("none of its points is of the chosen classes and returns");
  }
}

std::vector<int> unusedRows(const Cloud& cloud) {
  const std::vector<int> unchosen = unchosenRows(cloud), missing = noReturnRows(cloud);
  std::vector<int> rows;
  std::set_union(unchosen.begin(), unchosen.end(), missing.begin(), missing.end(),
                 std::back_inserter(rows));
  return rows;
}

}  // namespace pcl::lodd::detail
