#include "io/result/holes_table.h"

#include <pcl/lodd/option_text.h>

#include <cmath>

#include "io/text/numbers.h"
#include "measure/drawn.h"

namespace pcl::lodd::detail {

std::string holesTable(const std::vector<Loop>& loops, bool with_faces) {
  std::string text =
      "id,shape,cause,x,y,z,diameter,length,width,uncertainty,axis_x,axis_y,axis_z,"
      "normal_x,normal_y,normal_z,perimeter,area,missing,shape_perimeter,shape_area,depth_step";
  text += with_faces ? ",face,relief,depth,volume\n" : "\n";
  const auto add = [&](const auto& values, bool known) {
    for (const double value : values) text += known ? "," + numberText(value) : ",";
  };
  for (const Loop& hole : loops) {
    if (hole.kind != LoopKind::hole) continue;
    const Shape& shape = hole.shape;
    text += std::to_string(hole.id) + "," + (hole.closed ? nameOf(shape.type) : "") + "," +
            nameOf(hole.cause);
    add(centreOf(hole), true);
    add(std::array{hole.diameter}, true);
    add(std::array{shape.length, shape.width, shape.uncertainty}, hole.closed);
    add(shape.axis, hole.closed);
    add(normalOf(hole), true);
    add(std::array{hole.perimeter, hole.area}, true);
    text += "," + std::to_string(std::llround(hole.missing));
    add(std::array{shape.perimeter, shape.area}, hole.closed);
    text += hole.depth_step ? ",1" : ",0";
    if (with_faces) {
      text += "," + std::to_string(hole.face) + "," + (hole.relief ? nameOf(*hole.relief) : "");
      for (const auto& size : {hole.depth, hole.volume})
        text += size ? "," + numberText(*size) : ",";
    }
    text += "\n";
  }
  return text;
}

}  // namespace pcl::lodd::detail
