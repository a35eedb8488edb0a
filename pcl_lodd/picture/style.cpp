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

constexpr const char* kSplatVertex = R"(
attribute vec3 position;
attribute vec4 facet, paint;
uniform vec4 depthRamp;  // Its product with a position runs from 0 for near to 1 for far.
uniform float ownColours, pixelRatio, leastPixels;
varying vec3 colour;
varying vec3 ellipse;  // The direction of the short axis, and its share of the long one.

const vec3 kNear = vec3(0.90, 0.89, 0.86), kFar = vec3(0.62, 0.67, 0.74);
const vec3 kLight = vec3(-0.36, 0.48, 0.8);  // Over the left shoulder.
const float kAmbient = 0.62, kDotLift = 0.01;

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

  float shade = mix(kAmbient, 1.0, max(sign(cosine) * dot(seen, kLight), 0.0));
  float depth = clamp(dot(depthRamp, vec4(position, 1.0)), 0.0, 1.0);
  colour = paint.w + ownColours > 0.5 ? paint.rgb / 255.0 : shade * mix(kNear, kFar, depth);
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

constexpr const char* kStrokeVertex = R"(
attribute vec3 position, other, facing;
attribute float side;
uniform float width, lift;
varying float cut;

void main() {
  vec4 here = project(position, lift), there = project(other, lift);
  vec2 along = (there.xy * here.w - here.xy * there.w) * viewport;
  along = length(along) > 0.0 ? normalize(along) : vec2(0.0);
  // The ends stand out by half the width, so that the smallest hole is still a dot.
  vec2 aside = side * vec2(-along.y, along.x) - abs(side) * along;
  gl_Position = here + vec4(aside * width / viewport * here.w, 0.0, 0.0);
  cut = isCut(position, facing) ? 1.0 : 0.0;
}
)";

constexpr const char* kStrokeFragment = R"(
uniform vec4 ink;
varying float cut;

void main() {
  if (cut > 0.5) discard;
  gl_FragData[0] = ink;
}
)";

}  // namespace

Rgb markColour(PointClass kind) {
  constexpr Rgb kPaleBlue = {110, 160, 196};
  return kind == PointClass::rim ? kPaleBlue : colorOf(kind);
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
  static const Rgb hole = colorOf(LoopKind::hole);
  static const Rgb tint = {255, 140, 50};
  static const std::vector<Stroke> table = {
      {Part::insides, tint, 0.45F, 0, kUnder, false},
      {Part::rims, colorOf(LoopKind::rim), 1, 1, kOver, false},
      {Part::holes, hole, 0.3F, 1.5F, 0, true},
      {Part::holes, hole, 1, 2.5F, kOver, false},
      {Part::selected, hole, 1, 4, 0, true}};
  return table;
}

Shader splatShader() { return {std::string(kCamera) + kSplatVertex, kSplatFragment}; }
Shader strokeShader() { return {std::string(kCamera) + kStrokeVertex, kStrokeFragment}; }

}  // namespace pcl::lodd::picture
