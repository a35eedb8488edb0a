#pragma once

#include <pcl/lodd/mesh.h>
#include <pcl/surface/reconstruction.h>

namespace pcl {

/** \brief Joins a cloud into a manifold, oriented mesh that is open at its holes and rims, or
 * closed on request. It needs no normals, no search method and no parameters.
 *
 * A vertex has the fields of the point that it stands for, and a patch's vertex has those that
 * LoDDHoleFilling gives it. With setIndices(), only those points are the surface. Bad parameters,
 * or points that form no surface, print an error and give an empty mesh. It uses the header of
 * PCL's surface module, and not its library.
 */
template <typename PointT>
class LoDDReconstruction : public SurfaceReconstruction<PointT> {
 public:
  /** A shared pointer to this class. */
  using Ptr = shared_ptr<LoDDReconstruction<PointT>>;
  /** The same, to a constant. */
  using ConstPtr = shared_ptr<const LoDDReconstruction<PointT>>;

  /** \brief Starts with the defaults, which suit any scan. */
  LoDDReconstruction() { this->check_tree_ = false; }

  /** \brief Sets how the loops are found, and on how many threads.
   * \param detector the settings of the detection that `reconstruct` runs first
   */
  void setDetector(const lodd::Options& detector) { detector_ = detector; }
  /** \return the value of setDetector() */
  const lodd::Options& getDetector() const { return detector_; }

  /** \brief Closes holes with the patches of lodd::fill().
   * \param options which holes; `lodd::FillOptions()` means all, and std::nullopt, the default,
   * none
   */
  void setFillOptions(const std::optional<lodd::FillOptions>& options) { fill_options_ = options; }
  /** \return the value of setFillOptions() */
  const std::optional<lodd::FillOptions>& getFillOptions() const { return fill_options_; }

  /** \brief The last mesh with its area and volume, its loops, and the holes that stay open.
   * \return a result that holds until the next `reconstruct`
   */
  const lodd::Meshing& getMeshing() const { return meshing_; }

 protected:
  /** \param output gets the vertices and the triangles */
  void performReconstruction(PolygonMesh& output) override;
  /** \param points gets the vertices
   * \param polygons gets the triangles
   */
  void performReconstruction(PointCloud<PointT>& points, std::vector<Vertices>& polygons) override;
  /** \return the name in PCL's messages */
  std::string getClassName() const override { return "LoDDReconstruction"; }

 private:
  lodd::Options detector_;
  std::optional<lodd::FillOptions> fill_options_;
  lodd::Meshing meshing_;
};

}  // namespace pcl

#include <pcl/lodd/impl/reconstruction.hpp>
