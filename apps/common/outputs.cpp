#include "common/outputs.h"

#include <unistd.h>

#include <filesystem>
#include <iostream>

#include "io/cloud/origin.h"
#include "io/text/text.h"

namespace pcl::lodd::app {

bool sameFile(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto resolve = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return resolve(a) == resolve(b) && !error;
}

namespace {

/// A device such as /dev/null can take any number of outputs.
bool collide(const detail::OutputTarget& a, const detail::OutputTarget& b) {
  if (a.descriptor || b.descriptor) return a.descriptor == b.descriptor;
  std::error_code error;
  return sameFile(a.path, b.path) && !std::filesystem::is_character_file(a.path, error);
}

}  // namespace

Flag floatsFlag() {
  return {"floats", "",
          "in PCD and PLY, write the coordinates as floats about a recorded origin, for PCL"};
}

detail::OutputFile* Outputs::open(const std::string& flag,
                                  const std::vector<std::string>& extensions) {
  if (!arguments_.has(flag)) return nullptr;
  const std::string path = arguments_.text(flag);
  if (path.empty()) throw UsageError("--" + flag + " needs a file name");
  const detail::OutputTarget target(path);
  std::string extension = detail::extensionOf(path);
  if (!extensions.empty() && std::count(extensions.begin(), extensions.end(), extension) == 0) {
    if (!target.is_stream) {
      throw UsageError(path + ": unknown extension for --" + flag + "; use " +
                       detail::listOf(extensions, "or"));
    }
    extension = extensions[0];
  }
  // A labelled cloud holds all of its input, so it alone may replace it.
  if ((flag != "output" || target.descriptor) && sameFile(path, arguments_.inputs[0])) {
    throw UsageError(path + ": --" + flag + " would overwrite the input");
  }
  for (const detail::OutputFile& file : files_) {
    if (collide(target, file.target())) throw UsageError(path + ": two outputs have this name");
  }
  return &files_.emplace_back(path, extension);
}

detail::OutputFile* Outputs::openCloud(const std::string& flag) {
  std::vector<std::string> extensions = detail::cloudExtensions();
  std::iter_swap(extensions.begin(), std::find(extensions.begin(), extensions.end(),
                                               detail::outputExtensionFor(arguments_.inputs[0])));
  return open(flag, extensions);
}

void Outputs::write(detail::Cloud cloud, detail::OutputFile& file) const {
  if (arguments_.has("floats")) useFloats(cloud);
  const std::string warning = writeCloud(std::move(cloud), file);
  if (!warning.empty()) warn(file.path(), warning);
}

void Outputs::commit() {
  for (const auto& step : steps_) step();
  for (detail::OutputFile& file : files_) file.commit();
}

std::ostream& Outputs::console() const {
  const bool taken = std::any_of(files_.begin(), files_.end(), [](const detail::OutputFile& file) {
    return file.target().descriptor == STDOUT_FILENO;
  });
  return taken ? std::cerr : std::cout;
}

}  // namespace pcl::lodd::app
