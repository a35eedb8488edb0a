#include "survey/plan.h"

#include <filesystem>
#include <set>

#include "io/cloud/origin.h"
#include "io/cloud_file.h"
#include "os/input_file.h"

namespace pcl::lodd::detail {

namespace fs = std::filesystem;

std::string describeJob(const SurveyPlan& plan) {
  // The number changes with the layout of the journal's records, so that no build reads another's.
  std::string job = "records 6\n" + plan.settings;
  for (const std::string& tile : plan.tiles) {
    const InputFile file(tile);
    job += "\n" + fs::canonical(tile).string() + " " + std::to_string(file.content().size()) + " " +
           std::to_string(fs::last_write_time(tile).time_since_epoch().count());
  }
  return job;
}

std::vector<std::string> outputPaths(const SurveyPlan& plan) {
  std::set<fs::path> inputs;
  for (const std::string& tile : plan.tiles) {
    if (!inputs.insert(fs::weakly_canonical(tile)).second) {
      throw FileError(tile, "this tile is given twice");
    }
  }
  std::set<fs::path> taken;
  std::vector<std::string> paths;
  for (const std::string& tile : plan.tiles) {
    const std::string extension =
        plan.extension.empty() ? outputExtensionFor(tile) : plan.extension;
    // The output has no octree, so its name must not promise one.
    fs::path stem = fs::path(tile).stem();
    if (extension == ".laz" && extensionOf(stem.string()) == ".copc") stem = stem.stem();
    const auto named = [&](const std::string& suffix) {
      return fs::path(plan.folder) / fs::path(stem).concat(suffix).concat(extension);
    };
    fs::path path = named("");
    for (int number = 2; !taken.insert(path).second; ++number) {
      path = named("_" + std::to_string(number));
    }
    if (inputs.count(fs::weakly_canonical(path)) != 0) {
      throw FileError(path.string(), "the output would overwrite this tile; choose another folder");
    }
    paths.push_back(path.string());
  }
  return paths;
}

Cloud readTile(const SurveyPlan& plan, std::size_t tile, bool first) {
  Cloud cloud = readCloud(plan.tiles[tile], plan.columns, plan.points);
  if (!cloud.too_sparse.empty()) throw FileError(plan.tiles[tile], cloud.too_sparse);
  if (first) {
    for (const std::string& warning : cloud.warnings) plan.warn(plan.tiles[tile], warning);
  }
  return cloud;
}

void writeTile(const SurveyPlan& plan, Cloud cloud, const std::string& path,
               const Eigen::AlignedBox3d& bounds) {
  if (plan.floats) cloud.origin = originFor(bounds.min(), bounds.max(), cloud.crs);
  OutputFile file(path);
  const std::string warning = writeCloud(std::move(cloud), file);
  file.commit();
  if (!warning.empty()) plan.warn(path, warning);
}

}  // namespace pcl::lodd::detail
