#pragma once

#include <pcl/lodd/options.h>

#include "boundary/contour.h"

namespace pcl::lodd::detail {

/// Whether the options may leave out a hole for its diameter, shape or cause.
bool filtersHoles(const Options& options);

/// Leaves out the numbered holes whose shape or cause is not chosen, and numbers the rest anew.
/// Their points stay on the boundary. If that leaves no hole, the note gains a sentence on it.
void keepChosen(TracedBoundary& boundary, const Options& options, std::string& note);

}  // namespace pcl::lodd::detail
