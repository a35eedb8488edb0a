#include "mesh/cell.h"

#include <Eigen/Geometry>

#include "core/knob.h"
#include "core/statistics.h"

namespace pcl::lodd::detail {
namespace {

// A triangle is proposed if its circumradius is below this many usual gaps. That is 1.3 spacings in
// a grid, where a slit three wide has 1.5; and 1.8 in a random sampling, where 1 in 2,000 is wider.
const float kWidestTriangle = knob("WIDE", 1.75F);
// Balls, in reaches: the one that closes most cells, and the one that reaches a sparser side.
const float kNear = knob("NEAR", 1.6F);
const float kFar = knob("FAR", 3.5F);
// A node with more than this in its ball floats beside a far denser surface.
constexpr std::size_t kMostInBall = 1024;
// The share of flat neighbours below which a node is in clutter. At a box's corner it is 0.4.
const float kFewestFlat = knob("CLUTTER", 0.2F);
const float kNoise = knob("NOISE", 2);

/// Four points of a grid lie on one circle, and their cells must agree on a diagonal. A slight
/// stretch of all space along a skew direction picks the same one for each of them.
Eigen::Vector3f breakTies(const Eigen::Vector3f& offset) {
  static const Eigen::Vector3f skew = knob("SKEW", 1) * Eigen::Vector3f(0.0127F, 0.0079F, 0.0101F);
  return offset + skew * skew.dot(offset);
}

}  // namespace

CellMaker::CellMaker(const Thinned& thinned, const MeshRules& rules) : thinned_(thinned), nodes_(thinned.nodes()), rules_(rules), ball_(kMostInBall) {}

// Each neighbour counts for the area that it has to itself, so that the sparser side of a seam has
// its say. A harmonic mean is hardly moved by a hole's edge, and tells which gaps to leave out.
bool CellMaker::measureSampling(Cell& cell) const {
  const float unit = nodes_.reach[ball_.site(0)];
  const auto for_each_gap = [&](float limit, const auto& visit) {
    for (std::size_t i = 0; i < ball_.size(); ++i) {
      const Node node = ball_.site(i);
      if (nodes_.gap[node] < std::min(nodes_.reach[node], limit)) {
        visit(nodes_.gap[node] / unit, square(nodes_.reach[node] / unit));
      }
    }
  };
  float weight = 0, sum = 0, squares = 0;
  for_each_gap(std::numeric_limits<float>::max(), [&](float gap, float area) {
    weight += area;
    sum += area / gap;
  });
  if (!(sum > 0)) return false;
  static const float kTrim = knob("TRIM", 1.4);
  const float limit = kTrim * unit * weight / sum;
  weight = sum = 0;
  for_each_gap(limit, [&](float gap, float area) {
    weight += area;
    sum += area * gap;
  });
  const float usual = sum / weight;
  for_each_gap(unit * usual, [&](float gap, float area) { squares += area * square(usual - gap); });
  cell.usual_gap = unit * usual;
  cell.gap_deviation = unit * std::sqrt(2 * squares / weight);
  return cell.usual_gap > 0;
}

// Heights up to `noise` are ignored, since cells agree best on a plain projection. Beyond that they
// count as distance, which keeps a thin wall's far face out of the cell.
void CellMaker::clip(Node node, const Plane& plane, float noise) {
  const Eigen::Vector3f normal = plane.normal(), u = plane.axes.col(2), v = normal.cross(u);
  corners_ = {{1, 1, Cell::kNone}, {-1, 1, Cell::kNone}, {-1, -1, Cell::kNone}, {1, -1, Cell::kNone}};
  float reach = 8, closest = 1;
  for (std::size_t i = 0; rules_.ranges != nullptr && i < ball_.size(); ++i) {
    if (ball_.site(i) != node) closest = std::min(closest, ball_.offset(i).squaredNorm());
  }
  for (const bool inner : {true, false}) {
    for (std::size_t i = 0; i < ball_.size(); ++i) {
      if ((ball_.offset(i).squaredNorm() < 0.2F) != inner) continue;
      const Eigen::Vector3f offset = breakTies(ball_.offset(i));
      const float pu = offset.dot(u), pv = offset.dot(v);
      const float height = std::max(std::abs(offset.dot(normal)) - noise, 0.0F);
      float squared = pu * pu + pv * pv + height * height;
      if (squared > reach || squared == 0) continue;
      if (rules_.ranges != nullptr) {
        // At a jump the diagonal decides what is joined. The nearer pair gets it, in any pose.
        static const float kLean = knob("LEAN", 0.1F);
        const float own = rules_.ranges[node], other = rules_.ranges[ball_.site(i)];
        squared += kLean * closest * (other - own) / (other + own);
      }
      const auto beyond = [&](const Corner& c) { return c.u * pu + c.v * pv - squared / 2; };
      if (std::none_of(corners_.begin(), corners_.end(), [&](const Corner& c) { return beyond(c) > 0; })) continue;
      clipped_.clear();
      for (std::size_t c = 0; c < corners_.size(); ++c) {
        const Corner& a = corners_[c];
        const Corner& b = corners_[c + 1 < corners_.size() ? c + 1 : 0];
        const float from = beyond(a), to = beyond(b);
        if (from <= 0) clipped_.push_back(a);
        if ((from <= 0) == (to <= 0)) continue;
        const float along = from / (from - to);
        clipped_.push_back({a.u + along * (b.u - a.u), a.v + along * (b.v - a.v),
                            from <= 0 ? ball_.site(i) : a.neighbour});
      }
      corners_.swap(clipped_);
      reach = 4 * square(widest());
    }
  }
}

float CellMaker::widest() const {
  float squared = 0;
  for (const Corner& c : corners_) squared = std::max(squared, c.u * c.u + c.v * c.v);
  return std::sqrt(squared);
}

Cell CellMaker::cellOf(Node node) {
  const Eigen::Vector3f position = nodes_.tree.position(node);
  Cell cell;
  float radius = kNear * nodes_.reach[node];
  if (!ball_.load(nodes_.tree, position, radius) ||
      ball_.shareOf([&](std::size_t i) { return nodes_.flat(ball_.site(i)); }) < kFewestFlat ||
      !measureSampling(cell)) {
    return {};
  }
  const Plane plane =
      nodes_.spread[node] == Spread::line ? ball_.plane() : ball_.planeWithin(1.001F / kNear);
  cell.normal = plane.normal();
  const float noise = kNoise * plane.thickness * radius;
  clip(node, plane, noise / radius);
  if (widest() > 0.5F && ball_.load(nodes_.tree, position, kFar * nodes_.reach[node])) {
    radius = kFar * nodes_.reach[node];
    clip(node, plane, noise / radius);
    cell.bulk = ball_.centroid();
  }
  if (corners_.size() > Cell::kMostSides) return {};
  static const float kThinW = knob("THINW", 0.3), kDevW = knob("DEVW", 0.5);
  const float limit = std::min(std::min(0.5F, (rules_.widest_gap + thinned_.cluster(node).radius) / radius), (kWidestTriangle * cell.usual_gap + kDevW * cell.gap_deviation - std::min(kThinW * thinned_.cluster(node).radius, 0.4F * cell.usual_gap)) / radius);
  cell.openness = widest() / limit;
  cell.size = corners_.size();
  for (std::size_t side = 0; side < cell.size; ++side) {
    const Corner& end = corners_[cell.after(side)];
    cell.neighbours[side] = corners_[side].neighbour;
    if (end.u * end.u + end.v * end.v < limit * limit) cell.proposed |= 1U << side;
  }
  return cell;
}

}  // namespace pcl::lodd::detail
