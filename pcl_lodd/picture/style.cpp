#include "picture/style.h"

#include "core/statistics.h"
#include "picture/frame.h"

namespace pcl::lodd::picture {
namespace {

// isCut() is Cut::hides().
constexpr const char* kCamera = R"(
uniform mat4 modelViewMatrix, projectionMatrix;
uniform vec2 viewport;
uniform vec3 eye, cutOrigin, cutAxis, cutSqueeze;
uniform float cutRadius;
uniform vec4 inside;  // Its w is 1 in a room.

bool isCut(vec3 point, vec3 normal) {
  float height = dot(point - cutOrigin, cutAxis);
  vec3 aside = point - cutOrigin - height * cutAxis;
  if (height > 0.0 && length(aside + dot(aside, cutSqueeze) * cutSqueeze) < cutRadius) return true;
  vec3 inward = inside.xyz - point;
  if (length(normal) > 0.5) inward = normal * dot(normal, inward);
  return inside.w * dot(inward, eye - point) < 0.0;
}

vec3 toEye(vec4 seen) {
  return projectionMatrix[3][3] > 0.5 ? vec3(0.0, 0.0, 1.0) : -normalize(seen.xyz);
}

vec4 project(vec3 point, float lift) {
  vec4 seen = modelViewMatrix * vec4(point, 1.0);
  return projectionMatrix * vec4(seen.xyz + lift * abs(seen.z) * toEye(seen), 1.0);
}
)";

constexpr const char* kLighting = R"(
uniform vec4 depthRamp;  // Its product with a position runs from 0 for near to 1 for far.

const vec3 kNear = vec3(0.90, 0.89, 0.86), kFar = vec3(0.62, 0.67, 0.74);
const vec3 kLight = vec3(-0.36, 0.48, 0.8);  // Over the left shoulder.
const float kAmbient = 0.62;

vec3 greyAt(vec3 point) {
  return mix(kNear, kFar, clamp(dot(depthRamp, vec4(point, 1.0)), 0.0, 1.0));
}

// The normal is in the camera's frame, on the side of the eye.
float shadeOf(vec3 normal) { return mix(kAmbient, 1.0, max(dot(normal, kLight), 0.0)); }
)";

constexpr const char* kSplatVertex = R"(
attribute vec3 position;
attribute vec4 facet, paint;
uniform float ownColours, pixelRatio, leastPixels;
varying vec3 colour;
varying vec3 ellipse;  // The direction of the short axis, and its share of the long one.

const float kDotLift = 0.01;

void main() {
  vec3 normal = (facet.xyz - 128.0) / 127.0;
  float radius = exp2((facet.w - 240.0) / 8.0);
  bool isDot = paint.w > 1.5, isFlat = !isDot && length(normal) > 0.5;
  gl_Position = project(position, isDot ? kDotLift : 0.0);
  float pixels = radius * projectionMatrix[1][1] * viewport.y / gl_Position.w;
  gl_PointSize = isDot ? (paint.w > 2.5 ? 3.0 : 1.5) * pixelRatio : max(pixels, leastPixels);

  vec3 sight = toEye(modelViewMatrix * vec4(position, 1.0));
  vec3 seen = isFlat ? (modelViewMatrix * vec4(normal, 0.0)).xyz : sight;
  float cosine = dot(seen, sight);
  vec2 tilt = seen.xy * sight.z - sight.xy * seen.z + vec2(1e-6, 0.0);
  ellipse = vec3(normalize(tilt), min(max(abs(cosine), leastPixels / gl_PointSize), 1.0));
  // A disc of a pixel or two has no shape, and its round edge could miss every pixel.
  if (gl_PointSize < 2.5) ellipse = vec3(0.0, 0.0, 1.0);

  float shade = isDot ? 1.0 : shadeOf(sign(cosine) * seen);
  colour = paint.w > 0.5 ? sqrt(shade) * paint.rgb / 255.0 : shade * greyAt(position);
  // The file's colours and the scores are not shaded, so that they can be read.
  if (ownColours > 0.5) colour = paint.rgb / 255.0;
  if (isCut(position, normal)) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
}
)";

constexpr const char* kSplatFragment = R"(
varying vec3 colour;
varying vec3 ellipse;

void main() {
  vec2 at = vec2(2.0, -2.0) * (gl_PointCoord - 0.5);
  vec2 onDisc = vec2(dot(at, ellipse.xy) / ellipse.z, at.x * ellipse.y - at.y * ellipse.x);
  if (dot(onDisc, onDisc) > 1.0) discard;
  gl_FragData[0] = vec4(colour, 1.0);
}
)";

constexpr const char* kMeshVertex = R"(
attribute vec3 position;
attribute vec4 paint;
uniform float ownColours;
varying vec3 colour, place;

void main() {
  gl_Position = project(position, 0.0);
  place = position;
  colour = paint.w + ownColours > 0.5 ? paint.rgb / 255.0 : greyAt(position);
}
)";

constexpr const char* kMeshFragment = R"(
varying vec3 colour, place;

void main() {
  vec3 normal = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));
  if (isCut(place, normal)) discard;
  gl_FragData[0] = vec4(colour * shadeOf((modelViewMatrix * vec4(normal, 0.0)).xyz), 1.0);
}
)";

constexpr const char* kStrokeVertex = R"(
attribute vec3 position, other, facing, paint;
attribute float side;
uniform float width, lift;
uniform vec4 ink;  // A colour, and its share beside the loop's own.
varying vec3 colour, place, normal;

void main() {
  vec4 here = project(position, lift), there = project(other, lift);
  vec2 along = (there.xy * here.w - here.xy * there.w) * viewport;
  along = length(along) > 0.0 ? normalize(along) : vec2(0.0);
  // The ends stand out by half the width, so that the smallest hole is still a dot.
  vec2 aside = side * vec2(-along.y, along.x) - abs(side) * along;
  gl_Position = here + vec4(aside * width / viewport * here.w, 0.0, 0.0);
  colour = mix(paint / 255.0, ink.rgb, ink.a);
  place = position;
  normal = facing;
}
)";

constexpr const char* kStrokeFragment = R"(
uniform float opacity;
varying vec3 colour, place, normal;

void main() {
  // What is cut is not discarded, since it must still count in the stencil.
  gl_FragData[0] = vec4(colour, isCut(place, normal) ? 0.0 : opacity);
}
)";

}  // namespace

Rgb faceColour(int id) {
  // Hues follow each other by the golden angle.
  const double hue = id * detail::kPi * (3 - std::sqrt(5.0));
  const auto level = [&](int channel) {
    return static_cast<std::uint8_t>(205 + 35 * std::cos(hue + channel * 2 * detail::kPi / 3));
  };
  return {level(0), level(1), level(2)};
}

std::pair<double, double> scoreRange(const std::vector<float>& scores) {
  std::vector<float> sample;
  const std::size_t stride = detail::strideFor(scores.size(), kSampleSize);
  for (std::size_t row = 0; row < scores.size(); row += stride) {
    if (std::isfinite(scores[row])) sample.push_back(scores[row]);
  }
  if (sample.empty()) return {0, 1};
  const double low = detail::quantile(sample, 0.002);
  return {low, std::max<double>(detail::quantile(sample, 0.998), low + 1e-9)};
}

const std::vector<Stroke>& strokes() {
  using Part = Stroke::Part;
  // Lines stand clear of the noise. Insides lie a little back, so that an island covers them.
  constexpr float kOver = 0.015F, kUnder = -0.003F;
  constexpr Rgb kBlack = {0, 0, 0}, kYellow = {255, 240, 0};
  static const std::vector<Stroke> table = {
      {Part::insides, {}, 0.36F, 0, kUnder, false}, {Part::other_loops, {}, 1, 1.3F, kOver, false},
      {Part::creases, {}, 1, 2, kOver, false},      {Part::holes, {}, 0.3F, 1.5F, 0, true},
      {Part::holes, {}, 1, 2.5F, kOver, false},     {Part::selected, kBlack, 1, 10, 0, true},
      {Part::selected, kYellow, 1, 8, 0, true},     {Part::selected, {}, 1, 3, 0, true}};
  return table;
}

Shader splatShader() { return {std::string(kCamera) + kLighting + kSplatVertex, kSplatFragment}; }

Shader meshShader() {
  const std::string common = std::string(kCamera) + kLighting;
  return {common + kMeshVertex, common + kMeshFragment};
}

Shader strokeShader() {
  return {std::string(kCamera) + kStrokeVertex, std::string(kCamera) + kStrokeFragment};
}

}  // namespace pcl::lodd::picture
