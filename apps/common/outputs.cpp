#include "common/outputs.h"

#include <filesystem>

namespace pcl::lodd::app {
namespace {

bool sameFile(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto resolve = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return resolve(a) == resolve(b) && !error;
}

}  // namespace

detail::OutputFile* Outputs::open(const std::string& flag,
                                  const std::vector<std::string>& extensions) {
  if (!arguments_.has(flag)) return nullptr;
  const std::string path = arguments_.text(flag);
  if (path.empty()) throw UsageError("--" + flag + " needs a file name");
  if (!extensions.empty() &&
      std::count(extensions.begin(), extensions.end(), detail::extensionOf(path)) == 0) {
    std::string known;
    for (const std::string& extension : extensions) {
      known += (known.empty() ? "" : ", ") + extension;
    }
    throw UsageError(path + ": unknown extension for --" + flag + "; use " + known);
  }
  // A labelled cloud holds all of its input, so it alone may replace it.
  if (flag != "output" && sameFile(path, arguments_.inputs[0])) {
    throw UsageError(path + ": --" + flag + " would overwrite the input");
  }
  for (const detail::OutputFile& file : files_) {
    if (sameFile(path, file.path())) throw UsageError(path + ": two outputs have this name");
  }
  return &files_.emplace_back(path);
}

void Outputs::commit() {
  for (detail::OutputFile& file : files_) file.commit();
}

}  // namespace pcl::lodd::app
