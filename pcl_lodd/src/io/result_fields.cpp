#include "io/result_fields.h"

namespace pcl::lodd::detail {

void putResult(Cloud& cloud, const Result& result) {
  cloud.put(fieldOf("lodd_score", Type::f32, result.scores));
  cloud.put(fieldOf("lodd_class", Type::u8, result.classes));
  cloud.put(fieldOf("lodd_loop", Type::i32, result.loop_ids));
}

std::optional<Result> storedResult(const Cloud& cloud) {
  const Field* scores = cloud.find("lodd_score");
  const Field* classes = cloud.find("lodd_class");
  const Field* loops = cloud.find("lodd_loop");
  if (scores == nullptr || classes == nullptr || loops == nullptr) return std::nullopt;
  Result result;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    const double kind = classes->value(row);
    const double loop = loops->value(row);
    if (!(kind >= 0 && kind <= static_cast<int>(PointClass::invalid) && loop >= -1 &&
          loop <= kMostPoints))
      return std::nullopt;
    result.scores.push_back(static_cast<float>(scores->value(row)));
    result.classes.push_back(static_cast<PointClass>(kind));
    result.loop_ids.push_back(static_cast<int>(loop));
  }
  return result;
}

Rgb classColour(PointClass value) {
  switch (value) {
    case PointClass::hole:
      return {213, 94, 0};
    case PointClass::rim:
      return {0, 114, 178};
    case PointClass::boundary:
      return {150, 130, 0};
    case PointClass::stray:
      return {204, 121, 167};
    default:
      return {200, 200, 200};
  }
}

}  // namespace pcl::lodd::detail
