#pragma once

#include <optional>

#include "fill/surface/rbf.h"
#include "fill/surface/surfel.h"
#include "geometry/surface.h"

namespace pcl::lodd::detail::patching {

using Surfels = std::vector<const Surfel*>;

/// What a face may be: any smooth surface, a membrane that extrapolates no slope, or a height
/// field.
enum class Form { any, membrane, terrain };

/// One smooth surface through some surfels: a plane, cylinder, cone or sphere, or else the zero set
/// of an RBF. Its model is chosen by hold-out validation: the simplest that predicts the surfels
/// nearest to the hole from the others.
class Face {
 public:
  /// `surfels` are sorted by depth.
  explicit Face(Surfels surfels, Form form = Form::any);

  const Surfels& surfels() const { return surfels_; }

  /// The signed distance to first order, and the unit normal. Over terrain, the distance is upward.
  /// It is NaN where an RBF's gradient vanishes.
  Rbf::Value at(const Eigen::Vector3d& position) const { return implicit_->at(position); }
  /// Whether a position is on the side that the normals point to, however far away.
  bool side(const Eigen::Vector3d& position) const { return implicit_->side(position); }

  /// The expected square of the distance from a point on it to the true surface.
  double squaredErrorAt(const Eigen::Vector3d& position) const {
    return unit_variance_ * implicit_->varianceAt(position);
  }

 private:
  class Implicit {
   public:
    Implicit(const Surfels& surfels, const RbfModel& model, bool terrain);
    Rbf::Value at(const Eigen::Vector3d& position) const;
    bool side(const Eigen::Vector3d& position) const {
      return (primitive_ ? primitive_->at(position).distance : rbf_.at(position).value) > 0;
    }
    /// The prediction variance, in units of a constraint's.
    double varianceAt(const Eigen::Vector3d& position) const;
    /// The mean square of the surfels' distances.
    double meanSquaredError(const Surfels& surfels) const;
    /// Puts the simplest Surface in place of a polynomial, unless that fits significantly better.
    void snapToPrimitive(const Surfels& surfels, bool flat);

   private:
    bool terrain_;
    Rbf rbf_;
    double slope_ = 0;
    /// Where there is one, the RBF only says how the variance grows.
    std::optional<Surface> primitive_;
  };

  /// The models that are worth trying, safest first.
  std::vector<RbfModel> candidates(Form form) const;

  Surfels surfels_;
  std::optional<Implicit> implicit_;
  double unit_variance_ = 0;
};

}  // namespace pcl::lodd::detail::patching
