#pragma once

#include <string>

namespace pcl::lodd::test {

/// A folder that is removed with all that it holds.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string write(const std::string& name, const std::string& content) const;
  std::string read(const std::string& name) const;
  std::size_t fileCount() const;

 private:
  std::string folder_;
};

}  // namespace pcl::lodd::test
