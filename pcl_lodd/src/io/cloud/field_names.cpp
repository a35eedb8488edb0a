#include "io/cloud/field_names.h"

#include <algorithm>
#include <map>

namespace pcl::lodd::detail {

std::vector<std::string> fieldNames(const Cloud& cloud) {
  std::vector<std::string> names;
  for (const Field& field : cloud.fields) names.push_back(field.name);
  return names;
}

void makeUnique(std::vector<std::string>& names) {
  std::map<std::string, int> uses;
  for (std::string& name : names) {
    for (int use = ++uses[name]; use > 1; use = ++uses[name]) name += "_" + std::to_string(use);
  }
}

void makeNamesUnique(Cloud& cloud) {
  std::vector<std::string> names = fieldNames(cloud);
  makeUnique(names);
  for (std::size_t i = 0; i < names.size(); ++i) cloud.fields[i].name = names[i];
}

void standardiseNames(Cloud& cloud, const NormalNames& foreign_normal, const NormalNames& normal) {
  std::vector<Field*> axes;
  for (std::size_t i = 0; i < std::min<std::size_t>(3, cloud.axes.size()); ++i) {
    axes.push_back(cloud.find(cloud.axes[i]));
  }
  for (Field& field : cloud.fields) {
    const auto axis = std::find(axes.begin(), axes.end(), &field);
    if (axis != axes.end()) {
      field.name = {"xyz"[axis - axes.begin()]};
    } else if (field.name == "x" || field.name == "y" || field.name == "z") {
      field.name.insert(0, "original_");
    } else if (field.name.empty() || field.name == "_") {
      field.name = "unnamed";
    }
    std::replace_if(
        field.name.begin(), field.name.end(), [](unsigned char c) { return c <= ' '; }, '_');
  }
  if (axes.size() == 2) {
    Field z("z", axes[1]->type);
    z.bytes.assign(axes[1]->bytes.size(), 0);
    cloud.fields.insert(cloud.fields.begin() + (axes[1] - cloud.fields.data()) + 1, std::move(z));
  }
  for (std::size_t i = 0; i < 3; ++i) {
    Field* component = cloud.find(foreign_normal[i]);
    if (component != nullptr && cloud.find(normal[i]) == nullptr) component->name = normal[i];
  }
}

}  // namespace pcl::lodd::detail
