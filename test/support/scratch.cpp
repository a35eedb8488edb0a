#include "support/scratch.h"

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

namespace pcl::lodd::test {

Scratch::Scratch() {
  do {
    const std::string name = "pcl_lodd_" + std::to_string(std::random_device()());
    folder_ = (std::filesystem::temp_directory_path() / name).string();
  } while (!std::filesystem::create_directory(folder_));
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(std::filesystem::u8path(path(name)), std::ios::binary) << content;
  return path(name);
}

std::string Scratch::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(std::filesystem::u8path(path(name)), std::ios::binary).rdbuf();
  return content.str();
}

std::size_t Scratch::fileCount() const {
  return std::distance(std::filesystem::directory_iterator(folder_), {});
}

}  // namespace pcl::lodd::test
