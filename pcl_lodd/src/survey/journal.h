#pragma once

#include <filesystem>
#include <vector>

#include "io/cloud/cloud.h"
#include "os/input_file.h"

namespace pcl::lodd::detail {

/// A survey's finished steps, each a file that appears whole or not at all. They lie in a hidden
/// folder named after the job's inputs and options, so that another job never resumes from them.
/// They are this build's own memory images, and no stored format.
class Journal {
 public:
  Journal(const std::filesystem::path& folder, const std::string& job);

  /// Makes the folders, and removes what other jobs and killed writers left there.
  void prepare() const;

  bool has(std::size_t tile, const std::string& step) const {
    return std::filesystem::exists(path(tile, step));
  }
  void forget(std::size_t tile, const std::string& step) const {
    std::filesystem::remove(path(tile, step));
  }

  template <typename T>
  void save(std::size_t tile, const std::string& step, const std::vector<T>& values) const {
    saveBytes(path(tile, step),
              {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
  }

  template <typename T>
  std::vector<T> load(std::size_t tile, const std::string& step) const {
    const InputFile file(path(tile, step));
    const std::string_view bytes = checked(path(tile, step), file.content());
    std::vector<T> values(bytes.size() / sizeof(T));
    std::copy_n(bytes.data(), values.size() * sizeof(T), reinterpret_cast<char*>(values.data()));
    return values;
  }

 private:
  std::string path(std::size_t tile, const std::string& step) const {
    return own_ / (std::to_string(tile) + "." + step);
  }
  static void saveBytes(const std::string& path, std::string_view bytes);
  static std::string_view checked(const std::string& path, std::string_view content);

  std::filesystem::path folder_;
  std::filesystem::path own_;
};

}  // namespace pcl::lodd::detail
