#include "survey/journal.h"

#include "io/text/text.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view kPrefix = ".pcl_lodd-";

std::uint64_t checksum(std::string_view bytes) { return std::hash<std::string_view>()(bytes); }

}  // namespace

Journal::Journal(const fs::path& folder, const std::string& job)
    : folder_(folder),
      own_(folder / (std::string(kPrefix) + "survey-" + std::to_string(checksum(job)))) {}

void Journal::prepare() const {
  std::error_code error;
  fs::create_directories(own_, error);
  if (error) throw FileError(folder_, "cannot be written: " + error.message());
  for (const fs::path& folder : {folder_, own_}) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
      if (startsWith(entry.path().filename().string(), kPrefix) && entry.path() != own_) {
        fs::remove_all(entry.path());
      }
    }
  }
}

void Journal::saveBytes(const std::string& path, std::string_view bytes) {
  const std::uint64_t sum = checksum(bytes);
  OutputFile file(path);
  file.write({reinterpret_cast<const char*>(&sum), sizeof sum});
  file.write(bytes);
  file.commit();
}

std::string_view Journal::checked(const std::string& path, std::string_view content) {
  constexpr std::size_t kSum = sizeof(std::uint64_t);
  if (content.size() < kSum ||
      detail::load<std::uint64_t>(content.data()) != checksum(content.substr(kSum))) {
    throw FileError(path,
                    "this record of an earlier run is damaged; delete its folder and run again");
  }
  return content.substr(kSum);
}

}  // namespace pcl::lodd::detail
