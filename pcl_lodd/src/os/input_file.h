#pragma once

#include <string>
#include <string_view>

namespace pcl::lodd::detail {

/// A regular, non-empty file, mapped into memory. Throws FileError.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  std::string_view content() const { return {static_cast<const char*>(memory_), size_}; }

 private:
  void* memory_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace pcl::lodd::detail
