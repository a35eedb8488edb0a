#include "cli/table_input.h"

#include "common/input.h"
#include "io/cloud/columns.h"
#include "io/cloud/field_names.h"
#include "io/cloud_file.h"

namespace pcl::lodd::app {

Table::Table(const Arguments& arguments) {
  const std::string& path = arguments.inputs[0];
  const std::string label = arguments.text("label-column");
  // A point cloud's other fields, such as colour, are no coordinates.
  const detail::Format* format = detail::formatNamed(detail::extensionOf(path));
  const bool is_cloud = format != nullptr && format->kind != detail::Format::Kind::table;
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
