#include "os/input_file.h"

#include "os/windows/system.h"

namespace pcl::lodd::detail {

InputFile::InputFile(const std::string& path) {
  const fs::path name = fs::u8path(path);
  std::error_code absent;
  if (fs::is_directory(name, absent))
    throw FileError(path, "is a folder (a directory), not a file");
  const Handle file = own(CreateFileW(name.c_str(), GENERIC_READ,
                                      FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                      nullptr, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr));
  if (!file) failWithLastError(path, "opened");
  LARGE_INTEGER size;
  if (GetFileType(file.get()) != FILE_TYPE_DISK || GetFileSizeEx(file.get(), &size) == 0) {
    throw FileError(path, "is not a regular file");
  }
  if (size.QuadPart == 0) throw FileError(path, "the file is empty");
  size_ = static_cast<std::size_t>(size.QuadPart);
  const Handle mapping = own(CreateFileMappingW(file.get(), nullptr, PAGE_READONLY, 0, 0, nullptr));
  if (mapping) memory_ = MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, 0);
  if (memory_ == nullptr) failWithLastError(path, "read");
}

InputFile::~InputFile() { UnmapViewOfFile(memory_); }

}  // namespace pcl::lodd::detail
