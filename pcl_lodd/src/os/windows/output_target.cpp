#include "os/output_target.h"

#include "io/text/text.h"
#include "os/windows/system.h"

namespace pcl::lodd::detail {

OutputTarget::OutputTarget(const std::string& name) : path(name) {
  if (name == "-") descriptor = 1;
  const std::string device = lowerCase(name);
  is_stream = descriptor || device == "nul" || device == "con" || startsWith(name, R"(\\.\)");
}

}  // namespace pcl::lodd::detail
