#include <pcl/lodd/option_text.h>

#include <array>

#include "core/option_table.h"

namespace pcl::lodd {

std::vector<OptionDescription> describeOptions() {
  std::vector<OptionDescription> options;
  for (const detail::OptionSpec& spec : detail::optionTable()) {
    options.push_back({spec.name, spec.placeholder, spec.help, spec.initial});
  }
  return options;
}

Options optionsFromText(const std::map<std::string, std::string>& values) {
  return detail::parseOptions(values);
}

std::string nameOf(Method value) { return detail::methodName(value); }
std::string nameOf(View value) { return detail::viewName(value); }
std::string nameOf(ShapeType value) { return detail::shapeName(value); }
std::string nameOf(Cause value) { return detail::causeName(value); }

std::string nameOf(PatchKind value) {
  constexpr std::array kNames = {"smooth", "sharp", "cap", "terrain"};
  return kNames.at(static_cast<std::size_t>(value));
}

}  // namespace pcl::lodd
