#include "io/cloud/point_choice.h"

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {
namespace {

const Field* numbers(const Cloud& cloud, const char* name) {
  const Field* field = cloud.find(name);
  return field != nullptr && !field->text ? field : nullptr;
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
  if (chooses && cloud.size > 0 && unusedRows(cloud).size() == cloud.size) {
    cloud.warnings.emplace_back("none of its points is of the chosen classes and returns");
  }
}

std::vector<int> unusedRows(const Cloud& cloud) {
  const std::vector<int>& wanted = cloud.choice.classes;
  const Field* returns = numbers(cloud, "return_number");
  const Field* classes = wanted.empty() ? nullptr : numbers(cloud, "classification");
  const Field* flags = returns == nullptr ? nullptr : numbers(cloud, "classification_flags");
  if (flags != nullptr && isFloating(flags->type)) flags = nullptr;
  if (!cloud.choice.first_returns) returns = nullptr;
  std::vector<int> rows;
  if (flags == nullptr && classes == nullptr && returns == nullptr) return rows;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    // Sensors that record one return for each pulse often leave its number at 0.
    if ((flags != nullptr && (load<std::uint8_t>(flags->at(row)) & kWithheldFlag) != 0) ||
        (returns != nullptr && returns->value(row) > 1) ||
        (classes != nullptr &&
         std::count(wanted.begin(), wanted.end(), classes->value(row)) == 0)) {
      rows.push_back(static_cast<int>(row));
    }
  }
  return rows;
}

}  // namespace pcl::lodd::detail
