#include "survey/plan.h"

#include <filesystem>
#include <set>

#include "io/cloud_file.h"
#include "io/input_file.h"

namespace pcl::lodd::detail {

namespace fs = std::filesystem;

std::string describeJob(const SurveyPlan& plan) {
  std::string job = plan.settings;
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
    std::string extension = plan.extension.empty() ? extensionOf(tile) : plan.extension;
    if (std::count(cloudExtensions().begin(), cloudExtensions().end(), extension) == 0) {
      extension = ".ply";
    }
    const auto named = [&](const std::string& suffix) {
      return fs::path(plan.folder) / fs::path(tile).stem().concat(suffix).concat(extension);
    };
    fs::path path = named("");
    for (int number = 2; !taken.insert(path).second; ++number) {
      path = named("_" + std::to_string(number));
    }
    if (inputs.count(fs::weakly_canonical(path)) != 0) {
      throw FileError(path, "the output would overwrite this tile; choose another folder");
    }
    paths.push_back(path);
  }
  return paths;
}

}  // namespace pcl::lodd::detail
