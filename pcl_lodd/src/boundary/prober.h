#pragma once

#include <optional>

#include "boundary/gaps.h"
#include "boundary/patch.h"

namespace pcl::lodd::detail {

/// Decides whether one site has gaps.
class Prober {
 public:
  Prober(const Surface& surface, double sensitivity, bool from_afar);

  /// Appends the site's gaps and the sites at their ends. As a `start`, it gives up sooner, and
  /// needs a wide gap; what it then finds is what it would find otherwise.
  void probe(Site site, bool start, std::vector<Gap>& gaps, std::vector<Site>& ends);

 private:
  Eigen::Vector3d world(Site site) const { return surface_.points.world(surface_.tree.row(site)); }

  float noise() const { return creased_ ? 0 : patch_.plane().thickness; }

  // Each leaves the fan and the disc set, and returns false where the site has no gap to tell.
  bool lookUpClose(Site site, bool start);
  bool lookWideEnough(Site site, bool start);
  bool lookFromAfar(Site site);

  bool surroundedAtGlance(Site site, bool start);
  bool surroundedFromOutside();
  bool load(Site site, float radius);
  void layOut();
  bool sizeDisc();

  const Surface& surface_;
  Patch patch_;
  /// Scales every length that the sensitivity governs.
  float shrink_;
  bool from_afar_;
  Fan fan_;
  /// In patch radii: the disc that must fit, and the one that this side's sampling alone asks for.
  float disc_ = 0;
  float own_disc_ = 0;
  /// Whether the patch's thickness is shape, and not noise.
  bool creased_ = false;
  /// The normal of the closest points, if they are flat.
  std::optional<Eigen::Vector3f> facet_;
};

}  // namespace pcl::lodd::detail
