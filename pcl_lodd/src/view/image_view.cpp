#include "core/parallel.h"
#include "core/statistics.h"
#include "view/range_jump.h"
#include "view/scan_view.h"

namespace pcl::lodd::detail {
namespace {

using Index = RangeGrid::Index;

// A pixel's links to its neighbours.
constexpr unsigned kRight = 1;
constexpr unsigned kBelow = 2;

/// The triangle mesh of a range image. A quad of four pixels has two triangles if all of its sides
/// are linked, and one if just two adjacent sides are.
class ImageMesh {
 public:
  explicit ImageMesh(const RangeGrid& image)
      : image_(image), links_(image.width() * image.height()) {
    const auto width = static_cast<Index>(image.width());
    parallelFor(image.height(), image.rowsInPiece(), [&](Index begin, Index end) {
      std::vector<float> own(width + 1), under(width + 1);
      const auto load = [&](Index row) {
        own.swap(under);
        for (Index column = 0; column <= width; ++column)
          under[column] = image.range(image.pixelAt(row, column));
      };
      load(begin);
      for (Index row = begin; row < end; ++row) {
        load(row + 1);
        const auto [along, across] = image.line(row).steps;
        // Most neighbours are close in range, and need no look at the slope.
        const auto joins = [&](Index column, std::size_t axis, float other, float angle) {
          return own[column] > 0 && other > 0 &&
                 (closeInRange(own[column], other, angle) || joinsNext(row, column, axis));
        };
        for (Index column = 0; column < width; ++column) {
          links_[row * width + column] = (joins(column, 0, own[column + 1], along) ? kRight : 0) |
                                         (joins(column, 1, under[column], across) ? kBelow : 0);
        }
      }
    });
  }

  unsigned links(Index row, Index column) const {
    const std::uint32_t index = image_.indexAt(row, column);
    return index == RangeGrid::kOutside ? 0 : links_[index];
  }

  /// Whether all four quads around a pixel are whole.
  bool surrounded(Index row, Index column) const {
    return (links(row - 1, column - 1) & links(row - 1, column) & links(row, column - 1) &
            links(row, column)) == (kRight | kBelow) &&
           (links(row - 1, column + 1) & links(row, column + 1) & kBelow) != 0 &&
           (links(row + 1, column - 1) & links(row + 1, column) & kRight) != 0;
  }

  /// The first column from `column` on that may be on a boundary.
  Index skipInterior(Index row, Index column) const {
    const auto width = static_cast<Index>(image_.width());
    if (row == 0 || row + 1 == static_cast<Index>(image_.height()) || column == 0) return column;
    const std::uint8_t* own = &links_[row * width];
    const auto whole = [&](Index at) {
      return (own[at - width] & own[at] & own[at + width]) == (kRight | kBelow);
    };
    if (!whole(column - 1) || !whole(column)) return column;
    while (column + 1 < width && whole(column + 1)) ++column;
    return column;
  }

  bool isolated(Index row, Index column) const {
    return links(row, column) == 0 && (links(row, column - 1) & kRight) == 0 &&
           (links(row - 1, column) & kBelow) == 0;
  }

  void starOf(Index row, Index column, Star& star) const {
    star.triangles.clear();
    addQuad(row, column, 0, star);
    addQuad(row, column - 1, 1, star);
    addQuad(row - 1, column - 1, 2, star);
    addQuad(row - 1, column, 3, star);
  }

 private:
  bool joinsNext(Index row, Index column, std::size_t axis) const {
    const auto range_at = [&](int steps) {
      return image_.range(axis == 0 ? image_.pixelAt(row, column + steps)
                                    : image_.pixelAt(row + steps, column));
    };
    return onOneSurface(range_at, [&](int steps) {
      return image_.line(axis == 0 ? row : row + steps).steps[axis];
    });
  }

  static Eigen::Vector3f placeOf(unsigned corner) {
    return Eigen::Vector3i(corner == 1 || corner == 2, corner >= 2, 0).cast<float>();
  }

  /// Adds the triangles at one corner of a quad. Corners and sides are numbered clockwise from
  /// the top left, and a triangle is named by the corner with its right angle.
  void addQuad(Index row, Index column, unsigned own, Star& star) const {
    const std::array linked = {
        (links(row, column) & kRight) != 0, (links(row, column + 1) & kBelow) != 0,
        (links(row + 1, column) & kRight) != 0, (links(row, column) & kBelow) != 0};
    const auto sides = std::count(linked.begin(), linked.end(), true);
    const auto spoke = [&](unsigned corner) {
      const std::uint32_t to = image_.pixelAt(row + corner / 2, column + (corner + 1) / 2 % 2);
      return Spoke{to, placeOf(corner) - placeOf(own)};
    };
    for (unsigned right_angle = 0; right_angle < 4; ++right_angle) {
      const bool stands = sides == 4
                              ? right_angle % 2 == 0
                              : sides == 2 && linked[right_angle] && linked[(right_angle + 3) % 4];
      const unsigned opposite = (right_angle + 2) % 4;
      if (!stands || opposite == own) continue;
      std::array<Spoke, 2>& triangle = star.triangles.emplace_back();
      for (unsigned corner = 0, at = 0; corner < 4; ++corner) {
        if (corner != own && corner != opposite) triangle[at++] = spoke(corner);
      }
    }
  }

  const RangeGrid& image_;
  Buffer<std::uint8_t> links_;
};

/// A pixel's place and normal. Lengths are in pixels, however unlike the steps along rows and
/// columns are. An image whose rows wrap round is a cylinder.
std::pair<Eigen::Vector3d, Eigen::Vector3f> placeInImage(const RangeGrid& image, Index row,
                                                         Index column) {
  const Eigen::Vector3d flat(static_cast<double>(column), static_cast<double>(row), 0);
  if (!image.wraps()) return {flat, Eigen::Vector3f::UnitZ()};
  const double radius = static_cast<double>(image.width()) / (2 * kPi);
  const Eigen::Vector3d outwards(std::cos(flat.x() / radius), std::sin(flat.x() / radius), 0);
  return {radius * outwards + flat.y() * Eigen::Vector3d::UnitZ(), outwards.cast<float>()};
}

/// A pixel's corner, as yet with no sector.
Corner cornerAt(const RangeGrid& image, const Star& star, Index row, Index column) {
  const std::uint32_t pixel = image.pixelAt(row, column);
  Corner corner =
      cornerOf(star, pixel, 1, [&](std::uint32_t of) { return image.points().world(of); });
  corner.vertex = corner.path[0] = pixel;
  corner.path_size = 1;
  corner.gap = std::sqrt(0.5F);
  std::tie(corner.place, corner.normal) = placeInImage(image, row, column);
  return corner;
}

Sampling samplingOf(const RangeGrid& image) {
  // Chosen to bound the cost.
  constexpr std::size_t kPlaces = 1000;
  const auto width = static_cast<Index>(image.width());
  const std::size_t size = image.width() * image.height();
  std::vector<Sampling> places;
  for (Index at = 0; at < static_cast<Index>(size); at += strideFor(size, kPlaces) | 1U) {
    const auto [along, across] = image.line(at / width).steps;
    const double range =
        image.range(image.pixelAt(at / width, at % width)) / image.points().scale();
    places.push_back({range * std::sqrt(along * across), range * std::hypot(along, across) / 2});
  }
  return typicalOf(places);
}

/// The cell that proposes just the triangles of a pixel's star.
CellSides cellOf(const Star& star) {
  // The eighths of a turn to each of the 3 by 3 pixels.
  constexpr std::array<unsigned, 9> kEighths = {5, 6, 7, 4, 0, 0, 3, 2, 1};
  const auto eighths = [&](const Spoke& spoke) {
    return kEighths[static_cast<std::size_t>(4 + spoke.offset.x() + 3 * spoke.offset.y())];
  };
  std::array<Node, 8> around;
  around.fill(Cell::kNone);
  unsigned starts = 0;
  for (const auto& [a, b] : star.triangles) {
    around[eighths(a)] = a.to;
    around[eighths(b)] = b.to;
    starts |= 1U << eighths(a.offset.cross(b.offset).z() > 0 ? a : b);
  }
  CellSides cell;
  for (unsigned i = 0; i < around.size(); ++i) {
    if (around[i] == Cell::kNone) continue;
    cell.proposed |= (starts >> i & 1U) << cell.size;
    cell.neighbours[cell.size++] = around[i];
    if ((starts >> i & 1U) == 0) cell.neighbours[cell.size++] = Cell::kNone;
  }
  return cell;
}

/// Each pixel is the node of its own number.
NodeCells pixelCells(const RangeGrid& image, const ImageMesh& mesh) {
  NodeCells all(image.points().size());
  std::iota(all.rows.begin(), all.rows.end(), 0U);
  parallelFor(image.height(), image.rowsInPiece(), [&](Index begin, Index end) {
    Star star;
    for (Index row = begin; row < end; ++row) {
      for (Index column = 0; column < static_cast<Index>(image.width()); ++column) {
        if (image.pixelAt(row, column) == RangeGrid::kOutside) continue;
        mesh.starOf(row, column, star);
        const auto [place, normal] = placeInImage(image, row, column);
        NodeCell& cell = all.cells[image.pixelAt(row, column)];
        cell = {cellOf(star), place.cast<float>()};
        cell.normal = normal;
      }
    }
  });
  return all;
}

Edges pixelEdges(const RangeGrid& image, const ImageMesh& mesh) {
  std::vector<Edges> bands(pieceCount(image.height(), image.rowsInPiece()));
  parallelFor(image.height(), image.rowsInPiece(), [&](Index begin, Index end) {
    Edges& band = bands[begin / image.rowsInPiece()];
    Star star;
    std::vector<Sector> sectors;
    for (Index row = begin; row < end; ++row) {
      for (Index column = 0; column < static_cast<Index>(image.width()); ++column) {
        column = mesh.skipInterior(row, column);
        const std::uint32_t pixel = image.pixelAt(row, column);
        if (mesh.isolated(row, column)) {
          // Flying pixels; and missing rays, which many drivers put at the sensor itself.
          if (pixel != RangeGrid::kOutside && image.points().valid(pixel))
            band.strays.push_back(pixel);
          continue;
        }
        if (mesh.surrounded(row, column)) continue;
        mesh.starOf(row, column, star);
        emptySectors(star, sectors);
        for (const auto& [to, from] : sectors) {
          Corner& corner = band.corners.emplace_back(cornerAt(image, star, row, column));
          corner.from = from.to;
          corner.to = to.to;
          // The star lies in the image's plane, which a full turn leaves.
          if (!image.wraps()) corner.outward = outwardOf(star, {to, from});
        }
      }
    }
  });
  Edges edges;
  std::size_t corners = 0;
  for (const Edges& band : bands) corners += band.corners.size();
  edges.corners.reserve(corners);
  for (std::uint32_t row = 0; image.binned() && row < image.points().size(); ++row) {
    if (!image.holds(row) && image.points().valid(row)) edges.strays.push_back(row);
  }
  for (const Edges& band : bands) {
    edges.corners.insert(edges.corners.end(), band.corners.begin(), band.corners.end());
    edges.strays.insert(edges.strays.end(), band.strays.begin(), band.strays.end());
  }
  edges.sampling = samplingOf(image);
  return edges;
}

/// Joins adjacent pixels into triangles, except across depth discontinuities.
class ImageView : public ScanView {
 public:
  ImageView(const RangeGrid& grid, const Eigen::Vector3d& position)
      : ScanView(View::sensor, {position, true, true, false, true}), grid_(grid) {}

  Edges boundaryEdges(double /*sensitivity*/, std::size_t /*own_rows*/,
                      NodeCells* cells) const override {
    const ImageMesh mesh(grid_);
    if (cells != nullptr) *cells = pixelCells(grid_, mesh);
    return pixelEdges(grid_, mesh);
  }

 private:
  const RangeGrid& grid_;
};

}  // namespace

std::unique_ptr<ScanView> imageView(const ViewRequest& request, bool /*insisted*/) {
  const RangeGrid* grid = request.scan.grid();
  if (grid == nullptr) return nullptr;
  return std::make_unique<ImageView>(*grid, request.scan.sensor().viewpoint);
}

}  // namespace pcl::lodd::detail
