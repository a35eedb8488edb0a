#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// What a file states about its fields, and their values do not show. LAS needs both.
struct FieldScales {
  /// Whether `gps_time` counts from the start of a week.
  bool week_time = false;
  /// Or else the standard GPS time at which it is 0, if that is known.
  std::optional<double> time_origin;
  /// The intensities of no return and of the strongest: one pair for the cloud, or one for each
  /// number in the field `scan`. A pair is unknown unless its second is the greater.
  std::vector<std::array<double, 2>> intensity_limits;
};

/// The comments that record them in a header, each after `marker`.
std::string scaleComments(const FieldScales& scales, const std::string& marker);

/// Takes in such a comment's text. False, with the scales as they were, for any other comment.
bool takeScaleComment(std::string_view text, FieldScales& scales);

}  // namespace pcl::lodd::detail
