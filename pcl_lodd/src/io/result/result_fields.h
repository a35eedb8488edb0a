#pragma once

#include <pcl/lodd/result.h>

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

constexpr const char* kScoreField = "lodd_score";
constexpr const char* kClassField = "lodd_class";
constexpr const char* kLoopField = "lodd_loop";

/// Sets those three fields.
void putResult(Cloud& cloud, const Result& result);

/// Takes back all boundaries, for points that cannot show any, and makes the reason the note.
void withdrawBoundaries(Result& result, const std::string& reason);

/// Removes the three fields.
void removeResult(Cloud& cloud);

/// The scores, classes and loop ids that a cloud carries, if it has all three and they are sound.
std::optional<Result> storedResult(const Cloud& cloud);

}  // namespace pcl::lodd::detail
