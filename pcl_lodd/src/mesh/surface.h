#pragma once

#include "score/site_scores.h"

namespace pcl::lodd::detail {

/// Neighbours in the screen, which is the paper's usual k. Their reach is 2.5 spacings.
constexpr std::size_t kScreenK = 20;

/// The shape of a site's neighbours.
enum class Spread : std::uint8_t {
  sheet,   ///< Flat and two-dimensional.
  raised,  ///< A sheet, from which the site stands off.
  line,    ///< One-dimensional, as on a scan line or a wire.
  volume   ///< Thick, as in noise, in foliage or at a crease.
};

/// Whether sites may lie anywhere, or all lie on one smooth sheet because they were projected.
enum class Space : std::uint8_t { solid, sheet };

/// The sites of a cloud, and what each one's nearest neighbours show of the surface there.
struct Surface {
  /// Sets the values of a leaf's sites and returns true, if they are known without a search.
  using Known = std::function<bool(const SiteTree::Leaf&, Surface&)>;

  /// `sites` must outlive it.
  explicit Surface(const SiteTree& sites, const Known& known = {});

  /// Gives a site the values of a site of another surface.
  void copy(Site site, const Surface& other, Site theirs);

  /// Whether the neighbours lie on all sides of the site.
  bool enclosed(Site site) const { return gap[site] < reach[site]; }
  bool flat(Site site) const { return spread[site] <= Spread::raised; }

  const SiteTree& tree;
  Buffer<float> lodd;
  /// The distance to the last neighbour.
  Buffer<float> reach;
  /// The radius of the widest empty disc that touches the site in its tangent plane, up to `reach`.
  Buffer<float> gap;
  /// How well the site lies in the middle of its neighbours. Thinning keeps the highest first.
  Buffer<float> centred;
  Buffer<Spread> spread;
};

/// Surface::reach and Surface::spread of one site.
struct Screened {
  float reach;
  Spread spread;
};

/// Serves where a few sites are all that is needed. The tree must have more than kScreenK sites.
Screened screenSite(const SiteTree& tree, Site site);

/// The reach that one site in twenty exceeds; 0 if there are no sites.
float longReach(const Surface& surface);

}  // namespace pcl::lodd::detail
