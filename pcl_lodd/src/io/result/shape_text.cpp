#include "io/result/shape_text.h"

#include <pcl/lodd/option_text.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace pcl::lodd::detail {
namespace {

/// The power of ten of the last digit that is printed, which is the uncertainty's first.
int lastDigitOf(const Loop& loop) {
  // A loop with no shape is placed to this share of its diameter.
  constexpr double kShareOfDiameter = 0.01;
  // From here up, one digit rounds to 10.
  constexpr double kRoundsUp = 0.95;
  const double error =
      loop.shape.uncertainty > 0 ? loop.shape.uncertainty : kShareOfDiameter * loop.diameter;
  return error > 0 ? static_cast<int>(std::floor(std::log10(error / kRoundsUp))) : 0;
}

}  // namespace

std::string measureText(double value, const Loop& loop, int extra_decimals) {
  const int digit = lastDigitOf(loop) - extra_decimals;
  const double unit = std::pow(10.0, digit);
  std::ostringstream out;
  out.imbue(std::locale::classic());
  // Adding zero turns a negative zero into a plain one.
  out << std::fixed << std::setprecision(std::max(-digit, 0))
      << std::round(value / unit) * unit + 0.0;
  return out.str();
}

std::string sizeText(const Loop& loop) {
  std::string width = measureText(loop.shape.width, loop);
  if (loop.shape.type == ShapeType::circle) return width;
  return measureText(loop.shape.length, loop) + " \u00D7 " + width;
}

std::string shapeText(const Loop& loop) {
  std::string text = "open";
  if (loop.closed) {
    text = nameOf(loop.shape.type) + (loop.shape.type == ShapeType::circle ? ", diameter " : ", ") +
           sizeText(loop) + " \u00B1 " + measureText(loop.shape.uncertainty, loop);
  }
  if (loop.cause != Cause::unknown) text += ", " + nameOf(loop.cause);
  if (loop.relief) text += ", " + nameOf(*loop.relief);
  if (loop.depth)
    text +=
        (loop.relief == Relief::raised ? ", height " : ", depth ") + measureText(*loop.depth, loop);
  return loop.face < 0 ? text : text + ", in face " + std::to_string(loop.face);
}

}  // namespace pcl::lodd::detail
