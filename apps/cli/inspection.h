// The flags that detect and survey share.
#pragma once

#include "common/files.h"

namespace pcl::lodd::app {

/// `own`, followed by those flags.
std::vector<Flag> withInspectionFlags(std::vector<Flag> own);

/// The spacing and the unit of --usgs-voids.
io::MapOptions mapOptions(const Arguments& arguments);

/// What a --fail-on flag makes of a report. A command throws it last, so that the outputs say which
/// loops were found.
std::optional<GateFailure> gateFailure(const Arguments& arguments, const io::Report& report);

}  // namespace pcl::lodd::app
