#include "io/result/shape_text.h"

#include <pcl/lodd/option_text.h>

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace pcl::lodd::detail {
namespace {

/// How well a loop's sizes are known.
double errorOf(const Loop& loop) {
  // A loop with no shape is placed to this share of its diameter.
  constexpr double kShareOfDiameter = 0.01;
  return loop.shape.uncertainty > 0 ? loop.shape.uncertainty : kShareOfDiameter * loop.diameter;
}

/// The power of ten of a number's first digit, once it is rounded to that digit.
int firstDigitOf(double value) {
  // From here up, one digit rounds to 10.
  constexpr double kRoundsUp = 0.95;
  return value > 0 ? static_cast<int>(std::floor(std::log10(value / kRoundsUp))) : 0;
}

std::string textToDigit(double value, int digit) {
  const double unit = std::pow(10.0, digit);
  std::ostringstream out;
  out.imbue(std::locale::classic());
  // Adding zero turns a negative zero into a plain one.
  out << std::fixed << std::setprecision(std::max(-digit, 0))
      << std::round(value / unit) * unit + 0.0;
  return out.str();
}

/// To the first digit of its error, or to its own first where it is the smaller.
std::string amountWithin(double value, double error) {
  return textToDigit(value, firstDigitOf(value > 0 ? std::min(value, error) : error));
}

}  // namespace

std::string measureText(double value, const Loop& loop, int extra_decimals) {
  return textToDigit(value, firstDigitOf(errorOf(loop)) - extra_decimals);
}

std::string lengthText(double value, const Loop& loop) {
  return amountWithin(value, errorOf(loop));
}

std::string sizeText(const Loop& loop) {
  if (loop.depth_step) return {};
  if (!loop.closed) return lengthText(loop.diameter, loop);
  std::string width = lengthText(loop.shape.width, loop);
  if (loop.shape.type == ShapeType::circle) return width;
  return lengthText(loop.shape.length, loop) + " \u00D7 " + width;
}

std::string areaText(const Loop& loop) {
  if (loop.depth_step || !loop.closed) return {};
  // A change of the width moves the whole edge by half as much.
  return amountWithin(loop.shape.area, errorOf(loop) * loop.shape.perimeter / 2);
}

std::string perimeterText(const Loop& loop) {
  if (loop.depth_step) return {};
  return lengthText(loop.closed ? loop.shape.perimeter : loop.perimeter, loop);
}

std::string shapeText(const Loop& loop, const std::string& unit) {
  std::string text = loop.depth_step ? "depth step" : "open";
  if (loop.closed && !loop.depth_step) {
    text = nameOf(loop.shape.type) + (loop.shape.type == ShapeType::circle ? ", diameter " : ", ") +
           sizeText(loop) + " \u00B1 " + lengthText(loop.shape.uncertainty, loop) + unit;
  }
  if (loop.cause != Cause::unknown) text += ", " + nameOf(loop.cause);
  if (loop.relief) text += ", " + nameOf(*loop.relief);
  if (loop.depth)
    text += (loop.relief == Relief::raised ? ", height " : ", depth ") +
            lengthText(*loop.depth, loop) + unit;
  return loop.face < 0 ? text : text + ", in face " + std::to_string(loop.face);
}

}  // namespace pcl::lodd::detail
