#include "survey/journal.h"

#include "io/text/text.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view kPrefix = ".pcl_lodd-";

std::uint64_t checksum(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

/// A record starts with the number of its lists, and one of these for each.
struct ListEntry {
  std::uint64_t offset, size, sum;
};
constexpr std::size_t kCountSize = sizeof(std::uint64_t);

/// It includes the file's name, so that one record cannot pass for another.
std::uint64_t listSum(const fs::path& path, std::size_t count, std::string_view bytes) {
  return checksum(bytes) + checksum(path.filename().string()) + count;
}

}  // namespace

Record::Record(const std::string& path) : path_(path), file_(path) {
  const std::string_view content = file_.content();
  if (content.size() >= kCountSize) count_ = load<std::uint64_t>(content.data());
  if (count_ == 0 || count_ > (content.size() - kCountSize) / sizeof(ListEntry)) fail();
}

void Record::write(const std::string& path, const std::vector<std::string_view>& lists) {
  const std::uint64_t count = lists.size();
  std::vector<ListEntry> entries;
  std::uint64_t offset = kCountSize + count * sizeof(ListEntry);
  for (const std::string_view bytes : lists) {
    entries.push_back({offset, bytes.size(), listSum(path, count, bytes)});
    offset += bytes.size();
  }
  OutputFile file(path);
  file.write(bytesOf(&count, 1));
  file.write(bytesOf(entries.data(), entries.size()));
  for (const std::string_view bytes : lists) file.write(bytes);
  file.commit();
}

bool Record::isSound(const std::string& path) {
  try {
    const Record record(path);
    for (std::size_t number = 0; number < record.count_; ++number) record.checked(number);
    return true;
  } catch (const FileError&) {
    return false;
  }
}

std::string_view Record::checked(std::size_t number) const {
  if (number >= count_) fail();
  const std::string_view content = file_.content();
  const auto entry = load<ListEntry>(content.data() + kCountSize + number * sizeof(ListEntry));
  if (entry.offset > content.size()) fail();
  const std::string_view bytes = content.substr(entry.offset, entry.size);
  if (entry.sum != listSum(path_, count_, bytes)) fail();
  return bytes;
}

void Record::fail() const {
  throw FileError(path_, "this record was damaged during the survey; run it again");
}

Journal::Journal(const fs::path& folder, const std::string& job)
    : folder_(folder),
      own_(folder / (std::string(kPrefix) + "survey-" + std::to_string(checksum(job)))) {}

void Journal::prepare() const {
  std::error_code error;
  if (fs::exists(fs::symlink_status(own_, error)) && !fs::is_directory(own_, error))
    fs::remove(own_, error);
  fs::create_directories(own_, error);
  if (error) throw FileError(folder_.string(), "cannot be written: " + error.message());
  for (const fs::path& path : fs::directory_iterator(folder_)) {
    if (startsWith(path.filename().string(), kPrefix) && path != own_) fs::remove_all(path);
  }
  for (const fs::path& path : fs::directory_iterator(own_)) {
    if (!Record::isSound(path.string())) fs::remove_all(path);
  }
}

}  // namespace pcl::lodd::detail
