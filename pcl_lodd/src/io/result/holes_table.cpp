#include "io/result/holes_table.h"

#include <cmath>

#include "core/option_table.h"
#include "io/text/numbers.h"
#include "measure/drawn.h"

namespace pcl::lodd::detail {

std::string holesTable(const std::vector<Loop>& loops) {
  std::string text =
      "id,shape,cause,x,y,z,diameter,length,width,uncertainty,axis_x,axis_y,axis_z,"
      "normal_x,normal_y,normal_z,perimeter,area,missing\n";
  const auto add = [&](const auto& values, bool known) {
    for (const double value : values) text += known ? "," + numberText(value) : ",";
  };
  for (const Loop& hole : loops) {
    if (hole.kind != LoopKind::hole) continue;
    const Shape& shape = hole.shape;
    text += std::to_string(hole.id) + "," + (hole.closed ? shapeName(shape.type) : "") + "," +
            causeName(hole.cause);
    add(centreOf(hole), true);
    add(std::array{hole.diameter}, true);
    add(std::array{shape.length, shape.width, shape.uncertainty}, hole.closed);
    add(shape.axis, hole.closed);
    add(normalOf(hole), true);
    add(std::array{hole.perimeter, hole.area}, true);
    text += "," + std::to_string(std::llround(hole.missing)) + "\n";
  }
  return text;
}

}  // namespace pcl::lodd::detail
