// The flags with which detect and survey serve surveyors.
#pragma once

#include "common/outputs.h"
#include "io/result/loop_file.h"
#include "io/result/map.h"
#include "io/result/report.h"

namespace pcl::lodd::app {

Flag loopsFlag();
Flag usgsVoidsFlag();

/// What those flags ask for. Data voids are seen from above, so they set the options' view.
detail::MapRequest mapRequest(const Arguments& arguments, Options& options);

/// The file that --loops names, or null.
detail::OutputFile* openLoops(Outputs& outputs);

/// Throws FileError unless that file can be written for points in this system.
void checkLoops(const Arguments& arguments, const detail::Crs& crs);

/// Writes polylines or layers, as the file's extension says.
void writeLoops(const detail::Report& report, const detail::LoopPath& path_of,
                detail::OutputFile& file, Outputs& outputs);

}  // namespace pcl::lodd::app
