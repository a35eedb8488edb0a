#include "cli/inspection.h"

#include <algorithm>

#include "common/text.h"

namespace pcl::lodd::app {

std::vector<Flag> withInspectionFlags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"loops", "FILE",
        "write the loops as polylines " + extensionsHelp(io::Content::polylines) +
            ", or the coverage and the holes as polygons " + extensionsHelp(io::Content::polygons)},
       {"holes-table", "FILE", "write a row for each hole, with its shape and cause (.csv)"},
       {"html", "FILE", "write one page that shows the holes in 3-D, in any browser (.html)"},
       {"fail-on-holes", "",
        "exit with status 3 if any hole is reported, or with 4 if the check is inconclusive"},
       {"fail-on-rims", "", "the same for any loop, where the object should be closed"},
       {"usgs-voids", "SPACING",
        "report as holes the data voids that the USGS defines for this nominal pulse spacing"},
       classesFlag(),
       firstReturnsFlag(),
       floatsFlag(),
       columnsFlag()});
  return own;
}

double pulseSpacing(const Arguments& arguments) {
  if (!arguments.has("usgs-voids")) return 0;
  const std::string text = arguments.text("usgs-voids");
  const double spacing = parseNumber(text).value_or(0);
  if (spacing > 0) return spacing;
  throw UsageError("--usgs-voids must be a pulse spacing above 0, not '" + text + "'");
}

std::optional<GateFailure> gateFailure(const Arguments& arguments, const io::Report& report) {
  const bool on_rims = arguments.has("fail-on-rims");
  if (!on_rims && !arguments.has("fail-on-holes")) return std::nullopt;
  const std::vector<Loop>& loops = report.result().loops;
  const auto is_hole = [](const Loop& loop) { return loop.kind == LoopKind::hole; };
  const std::size_t holes = std::count_if(loops.begin(), loops.end(), is_hole);
  if ((on_rims ? loops.size() : holes) > 0) {
    const std::string rims = on_rims ? " and " + countOf(loops.size() - holes, "rim") : "";
    return GateFailure(kLoopsFound, "found " + countOf(holes, "hole") + rims);
  }
  const std::string reason = report.whyInconclusive();
  if (reason.empty()) return std::nullopt;
  return GateFailure(kInconclusive, "the check is inconclusive: " + reason);
}

}  // namespace pcl::lodd::app
