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
        "report as holes the data voids that the USGS defines for this nominal pulse spacing, "
        "in the data's unit or with one, as in 0.71m"},
       classesFlag(),
       firstReturnsFlag(),
       floatsFlag(),
       columnsFlag()});
  return own;
}

io::MapOptions mapOptions(const Arguments& arguments) {
  if (!arguments.has("usgs-voids")) return {};
  const std::string text = arguments.text("usgs-voids");
  const std::size_t number_end = text.find_last_of("0123456789.") + 1;
  const std::size_t unit_start = std::min(text.find_first_not_of(' ', number_end), text.size());
  const double spacing = parseNumber(text.substr(0, number_end)).value_or(0);
  if (spacing > 0) return {spacing, "", text.substr(unit_start)};
  throw UsageError("--usgs-voids must be a pulse spacing above 0, such as 2.3 or 0.71m, not '" +
                   text + "'");
}

std::optional<GateFailure> gateFailure(const Arguments& arguments, const io::Report& report) {
  const bool on_rims = arguments.has("fail-on-rims");
  if (!on_rims && !arguments.has("fail-on-holes")) return std::nullopt;
  const std::vector<Loop>& loops = report.result().loops;
  const auto is_hole = [](const Loop& loop) { return loop.kind == LoopKind::hole; };
  const std::size_t holes = std::count_if(loops.begin(), loops.end(), is_hole);
  if (on_rims && !loops.empty()) {
    return GateFailure(kLoopsFound, "found " + countOf(holes, "hole") + " and " +
                                        countOf(loops.size() - holes, "rim"));
  }
  // Something that stands on a face leaves a hole in that face, and none in the part.
  const auto is_raised = [](const Loop& loop) { return loop.relief == Relief::raised; };
  const std::size_t open = holes - std::count_if(loops.begin(), loops.end(), is_raised);
  if (open > 0) return GateFailure(kLoopsFound, "found " + countOf(open, "hole"));
  const std::string reason = report.whyInconclusive();
  if (reason.empty()) return std::nullopt;
  return GateFailure(kInconclusive, "the check is inconclusive: " + reason);
}

}  // namespace pcl::lodd::app
