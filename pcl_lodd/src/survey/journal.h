#pragma once

#include <filesystem>
#include <vector>

#include "io/cloud/cloud.h"
#include "os/input_file.h"

namespace pcl::lodd::detail {

template <typename T>
std::string_view bytesOf(const T* values, std::size_t count) {
  return {reinterpret_cast<const char*>(values), count * sizeof(T)};
}

/// What one step found in one tile: a file of lists, each of which can be read without the others.
/// They are this build's own memory images, and no stored format. Throws FileError for damage.
class Record {
 public:
  explicit Record(const std::string& path);

  template <typename T>
  std::vector<T> list(std::size_t number) const {
    const std::string_view bytes = checked(number);
    std::vector<T> values(bytes.size() / sizeof(T));
    std::copy_n(bytes.data(), values.size() * sizeof(T), reinterpret_cast<char*>(values.data()));
    return values;
  }

  static void write(const std::string& path, const std::vector<std::string_view>& lists);
  static bool isSound(const std::string& path);

 private:
  std::string_view checked(std::size_t number) const;
  [[noreturn]] void fail() const;

  std::string path_;
  InputFile file_;
  std::size_t count_ = 0;
};

/// A survey's finished steps, each a record that appears whole or not at all. They lie in a hidden
/// folder named after the job's inputs and options, so that another job never resumes from them.
class Journal {
 public:
  Journal(const std::filesystem::path& folder, const std::string& job);

  /// Makes the folders, and removes what other jobs and killed writers left there. It also removes
  /// the damaged records, so that their steps are done again.
  void prepare() const;

  bool has(std::size_t tile, const std::string& step) const {
    return std::filesystem::exists(path(tile, step));
  }
  void forget(std::size_t tile, const std::string& step) const {
    std::filesystem::remove(path(tile, step));
  }

  template <typename... Lists>
  void save(std::size_t tile, const std::string& step, const Lists&... lists) const {
    Record::write(path(tile, step), {bytesOf(lists.data(), lists.size())...});
  }
  Record load(std::size_t tile, const std::string& step) const { return Record(path(tile, step)); }

  std::string path(std::size_t tile, const std::string& step) const {
    return (own_ / (std::to_string(tile) + "." + step)).string();
  }

 private:
  std::filesystem::path folder_;
  std::filesystem::path own_;
};

}  // namespace pcl::lodd::detail
