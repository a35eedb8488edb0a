#include "cli/mapping.h"

#include <memory>

#include "io/gis/layer_files.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::app {
namespace {

bool isLayers(const std::string& path) {
  const auto& extensions = detail::layerExtensions();
  return std::count(extensions.begin(), extensions.end(), detail::extensionOf(path)) != 0;
}

}  // namespace

Flag loopsFlag() {
  return {
      "loops", "FILE",
      "write the loops as polylines (.obj or .ply), or the coverage and the holes as polygons (" +
          detail::listOf(detail::layerExtensions(), "or") + ")"};
}

Flag usgsVoidsFlag() {
  return {"usgs-voids", "SPACING",
          "report as holes the data voids that the USGS defines for this nominal pulse spacing"};
}

detail::MapRequest mapRequest(const Arguments& arguments, Options& options) {
  detail::MapRequest request{0, isLayers(arguments.text("loops"))};
  if (!arguments.has("usgs-voids")) return request;
  request.pulse_spacing = detail::parseNumber(arguments.text("usgs-voids")).value_or(0);
  if (!std::isnormal(request.pulse_spacing) || request.pulse_spacing < 0) {
    throw UsageError("--usgs-voids must be a pulse spacing above 0, not '" +
                     arguments.text("usgs-voids") + "'");
  }
  if (options.method != Method::automatic ||
      (options.view != View::automatic && options.view != View::top)) {
    throw UsageError("--usgs-voids takes no other method than auto, and no other view than top");
  }
  for (const std::string flag : {"sensitivity", "shapes", "causes"}) {
    if (arguments.has(flag)) throw UsageError("--" + flag + " has no meaning with --usgs-voids");
  }
  options.view = View::top;
  return request;
}

detail::OutputFile* openLoops(Outputs& outputs) {
  std::vector<std::string> extensions = detail::layerExtensions();
  extensions.insert(extensions.begin(), {".obj", ".ply"});
  return outputs.open("loops", extensions);
}

void checkLoops(const Arguments& arguments, const detail::Crs& crs) {
  if (isLayers(arguments.text("loops"))) requireLayers(arguments.text("loops"), crs);
}

void writeLoops(const detail::Report& report, const detail::LoopPath& path_of,
                detail::OutputFile& file, Outputs& outputs) {
  if (!isLayers(file.path())) return writePolylines(report, path_of, file);
  const auto rims = std::count_if(report.loops.begin(), report.loops.end(),
                                  [](const Loop& loop) { return loop.kind == LoopKind::rim; });
  const bool overlap = static_cast<std::size_t>(rims) > report.coverage->land.size();
  if (report.view != View::top && (overlap || !detail::showFromAbove(report.view, report.loops))) {
    warn(file.path(),
         "a map shows the loops from above, where some are steep or lie over each other; for "
         "airborne data, add --view top");
  }
  outputs.commitFirst(
      [files = std::make_shared<detail::SideFiles>(report, file)] { files->commit(); });
}

}  // namespace pcl::lodd::app
