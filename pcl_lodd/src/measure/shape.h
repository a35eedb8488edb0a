#pragma once

#include "measure/nearby/projection.h"

namespace pcl::lodd::detail {

/// Finds a closed loop's shape, and takes the bias of noise out of its diameter. It asks for the
/// points beside the loop only if they can change either, so a survey need not read them.
class ShapeFitter {
 public:
  /// The arguments must outlive it.
  ShapeFitter(const Contour& contour, const Viewpoint& viewpoint);

  /// The band whose points it needs next, or null when it is done. It asks a few times at most.
  const Band* wanted() const { return done_ ? nullptr : &band_; }
  /// Takes those points. In the sensor view, they are the ends of all rays aimed at the band. In
  /// the others, they may come in any order, and with repeats.
  void take(Positions near);

  const Shape& shape() const { return shape_; }
  double diameter() const { return diameter_; }

 private:
  enum class Next { fit, widen, stop };

  Next projectPoints(const Positions& near);
  Next projectOnto(const Slab& plane, const Positions& near);
  bool widenBy(double depth);
  void fit();
  bool byRays() const { return viewpoint_.by_rays; }
  bool mayBeBlurred() const;
  bool isTooCoarse(std::size_t rays) const;

  const Contour& contour_;
  const Viewpoint& viewpoint_;
  Band band_;
  Projection projection_;
  /// The primitives that are worth a fit.
  std::vector<Primitive> starts_;
  bool widened_ = false;
  bool coarsened_ = false;
  /// Whether a free diameter is found. A wider band, which more other edges cross, is no better.
  bool unbiased_ = false;
  bool done_ = true;
  Shape shape_;
  double diameter_;
};

}  // namespace pcl::lodd::detail
