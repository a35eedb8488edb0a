#include "io/result/result_fields.h"

namespace pcl::lodd::detail {

void putResult(Cloud& cloud, const Result& result) {
  cloud.put(fieldOf(kScoreField, Type::f32, result.scores));
  cloud.put(fieldOf(kClassField, Type::u8, result.classes));
  cloud.put(fieldOf(kLoopField, Type::i32, result.loop_ids));
  std::vector<int> order(cloud.size);
  for (const Loop& loop : result.loops) {
    int place = 0;
    for (const int row : loop.indices) {
      place += loop.closed ? 1 : -1;
      if (row >= 0 && result.loop_ids[row] == loop.id) order[row] = place;
    }
  }
  cloud.put(fieldOf(kOrderField, Type::i32, order));
}

void withdrawBoundaries(Result& result, const std::string& reason) {
  for (PointClass& kind : result.classes) {
    if (kind != PointClass::invalid) kind = PointClass::interior;
  }
  result.loop_ids.assign(result.loop_ids.size(), -1);
  result.loops.clear();
  result.smallest_hole = 0;
  result.unchecked = 0;
  result.diagnostics = {};
  result.note = "No holes or rims can be told, because " + reason + ".";
}

void removeResult(Cloud& cloud) {
  for (const char* name : {kScoreField, kClassField, kLoopField, kOrderField}) cloud.remove(name);
}

std::optional<Result> storedResult(const Cloud& cloud) {
  const Field* scores = cloud.find(kScoreField);
  const Field* classes = cloud.find(kClassField);
  const Field* loops = cloud.find(kLoopField);
  if (scores == nullptr || classes == nullptr || loops == nullptr) return std::nullopt;
  Result result;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    const double kind = classes->value(row);
    const double loop = loops->value(row);
    const bool unchecked = kind == static_cast<int>(PointClass::unchecked);
    const bool known = unchecked || (kind >= 0 && kind <= static_cast<int>(PointClass::invalid));
    if (!(known && loop >= -1 && loop <= kMostPoints)) return std::nullopt;
    result.unchecked += unchecked ? 1 : 0;
    result.scores.push_back(static_cast<float>(scores->value(row)));
    result.classes.push_back(static_cast<PointClass>(kind));
    result.loop_ids.push_back(static_cast<int>(loop));
  }
  return result;
}

}  // namespace pcl::lodd::detail
