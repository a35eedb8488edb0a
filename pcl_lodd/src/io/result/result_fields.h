#pragma once

#include <pcl/lodd/result.h>

#include <optional>

#include "io/cloud/cloud.h"

namespace pcl::lodd::detail {

constexpr const char* kScoreField = "lodd_score";
constexpr const char* kClassField = "lodd_class";
constexpr const char* kLoopField = "lodd_loop";
/// A point's place along its loop, from 1. It is negative on an open loop, and 0 off the path.
constexpr const char* kOrderField = "lodd_order";

/// Sets those four fields. An index of -1 in a loop stands for a point of another tile.
void putResult(Cloud& cloud, const Result& result);

/// Takes back all boundaries, for points that cannot show any, and makes the reason the note.
void withdrawBoundaries(Result& result, const std::string& reason);

/// Removes the four fields.
void removeResult(Cloud& cloud);

/// The scores, classes and loop ids that a cloud carries, if it has all three and they are sound.
std::optional<Result> storedResult(const Cloud& cloud);

}  // namespace pcl::lodd::detail
