#include "cli/table_input.h"

#include "common/input.h"
#include "io/cloud_file.h"
#include "io/columns.h"
#include "io/field_names.h"

namespace pcl::lodd::app {

Table::Table(const Arguments& arguments) {
  const std::string& path = arguments.inputs[0];
  const std::string label = arguments.text("label-column");
  // A point cloud's other fields, such as colour, are no coordinates.
  const std::string extension = detail::extensionOf(path);
  const bool is_cloud = extension == ".pcd" || extension == ".ply" || extension == ".las";
  cloud = readInput(
      path, {arguments.has("columns") || is_cloud ? arguments.text("columns") : "all", label});
  if (label.empty()) return;
  const detail::Field& field = cloud.fields[detail::findColumn(fieldNames(cloud), label)];
  std::map<std::string_view, int> numbers;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    labels.push_back(
        numbers.emplace(std::string_view(field.at(row), field.rowSize()), numbers.size())
            .first->second);
  }
}

}  // namespace pcl::lodd::app
