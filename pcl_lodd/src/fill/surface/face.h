#pragma once

#include <optional>

#include "fill/surface/facet.h"
#include "fill/surface/spline.h"

namespace pcl::lodd::detail::patching {

using Facets = std::vector<const Facet*>;

/// What a face may be: any smooth surface, a membrane that carries no slope on, or a height over x
/// and y.
enum class Form { any, taut, terrain };

/// One smooth surface through some facets, as the zeros of a spline. It is the simplest that
/// predicts the facets nearest to the hole from the others: a plane, a quadric, or a free form.
class Face {
 public:
  /// `facets` are sorted by depth.
  explicit Face(Facets facets, Form form = Form::any);

  const Facets& facets() const { return facets_; }

  /// The signed distance to first order, and the unit normal. Over terrain, the distance is upward.
  /// It is NaN where the surface has no direction, as at the tip of a cone.
  Spline::Sample at(const Eigen::Vector3d& position) const { return fit_->at(position); }
  /// Whether a position is on the side that the normals point to, however far away.
  bool side(const Eigen::Vector3d& position) const { return fit_->side(position); }

  /// The expected square of the distance from a point on it to the true surface.
  double squaredErrorAt(const Eigen::Vector3d& position) const {
    return unit_variance_ * fit_->varianceAt(position);
  }

 private:
  class Fit {
   public:
    Fit(const Facets& facets, const Stiffness& stiffness, bool terrain);
    Spline::Sample at(const Eigen::Vector3d& position) const;
    bool side(const Eigen::Vector3d& position) const { return spline_.at(position).value > 0; }
    /// Of a facet that it has not seen, in units of the variance of one that it has.
    double varianceAt(const Eigen::Vector3d& position) const;
    /// The mean square of the facets' distances.
    double misfit(const Facets& facets) const;
    /// Makes a quadric a true cone, if it fits the facets no better than a cone does.
    void sharpenTip(const Facets& facets);

   private:
    bool terrain_;
    Spline spline_;
    double slope_ = 0;
    /// Of a cone, and the distance from it within which the surface has no direction.
    std::optional<Eigen::Vector3d> tip_;
    double tip_radius_ = 0;
  };

  /// The stiffnesses that are worth trying, safest first.
  std::vector<Stiffness> candidates(Form form) const;

  Facets facets_;
  std::optional<Fit> fit_;
  double unit_variance_ = 0;
};

}  // namespace pcl::lodd::detail::patching
