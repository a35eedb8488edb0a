#pragma once

#include <pcl/ModelCoefficients.h>
#include <pcl/features/feature.h>
#include <pcl/lodd/kdtree.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/point_types.h>
#include <pcl/lodd/result.h>

#include <future>

namespace pcl {
namespace lodd::detail {
class BufferPool;
}

/** \brief Finds the boundary points of a cloud, and its holes and rims as ordered loops.
 *
 * It needs no normals and no parameters:
 * \code
 * pcl::LoDDBoundaryEstimation<pcl::PointXYZ, pcl::Boundary> lodd;
 * lodd.setInputCloud(cloud);
 * lodd.compute(boundaries);
 * for (const auto& loop : lodd.getLoops()) std::cout << loop.diameter << "\n";
 * \endcode
 *
 * `setKSearch`, `setRadiusSearch` and `setSearchMethod` choose the neighbours of the score; with
 * neither k nor a radius, k is 20. A point is not its own neighbour. The default search is a
 * search::LoDDKdTree, which `getSearchMethod` returns and other Features can share.
 *
 * The object keeps its working memory for the next `compute`, until it is destroyed.
 *
 * \tparam PointInT any point type with x, y and z
 * \tparam PointOutT pcl::Boundary, pcl::LoDDBoundary, or a type with the fields of either
 */
template <typename PointInT, typename PointOutT = Boundary>
class LoDDBoundaryEstimation : public Feature<PointInT, PointOutT> {
 public:
  /** A shared pointer to this class. */
  using Ptr = shared_ptr<LoDDBoundaryEstimation<PointInT, PointOutT>>;
  /** The same, to a constant. */
  using ConstPtr = shared_ptr<const LoDDBoundaryEstimation<PointInT, PointOutT>>;
  /** The cloud that `compute` fills. */
  using PointCloudOut = typename Feature<PointInT, PointOutT>::PointCloudOut;

  LoDDBoundaryEstimation() {
    this->feature_name_ = "LoDDBoundaryEstimation";
    useOwnSearch();
  }

  /** \brief Traces only these points of the search surface, such as a plane's inliers.
   *
   * The others get lodd::PointClass::invalid, and are on no boundary. The output and the loops'
   * indices stay rows of the whole cloud.
   * \param indices rows of the search surface; null, the default, means all
   */
  void setSurfaceIndices(const IndicesConstPtr& indices) { surface_indices_ = indices; }
  /** \brief The same for what a segmentation gives.
   * \param indices rows of the search surface
   */
  void setSurfaceIndices(const PointIndices::ConstPtr& indices) {
    surface_indices_ = indices ? IndicesConstPtr(indices, &indices->indices) : nullptr;
  }
  /** \brief Traces all points again.
   * \param indices nullptr
   */
  void setSurfaceIndices(std::nullptr_t indices) { surface_indices_ = indices; }
  /** \return the value of setSurfaceIndices() */
  IndicesConstPtr getSurfaceIndices() const { return surface_indices_; }

  /** \brief Crops the points outside these distances from the viewpoint. They are then invalid,
   * and a loop along the cut is a rim. With a crop, the Feature uses its own search.
   * \param min,max 0 and infinity by default
   */
  void setRangeLimits(double min, double max) {
    options_.min_range = min;
    options_.max_range = max;
  }

  /** \brief Crops the points outside a box, in the same way.
   * \param box in the cloud's frame; std::nullopt, the default, keeps all
   */
  void setBox(const std::optional<Eigen::AlignedBox3d>& box) { options_.box = box; }

  /** \brief Selects the method. The default is lodd::Method::automatic.
   * \param method how the boundary points are chosen
   */
  void setMethod(lodd::Method method) { options_.method = method; }
  /** \return the value of setMethod() */
  lodd::Method getMethod() const { return options_.method; }

  /** \brief Sets the share of boundary points, and turns the automatic method into the paper's.
   * \param ratio above 0, and at most 1
   */
  void setRatio(double ratio) {
    options_.ratio = ratio;
    if (options_.method == lodd::Method::automatic) options_.method = lodd::Method::lodd;
  }
  /** \return the value of setRatio() */
  double getRatio() const { return options_.ratio; }

  /** \brief Sets the weight w of the score, from 0 to 1.
   * \param weight 0.5 by default, as in the paper
   */
  void setWeight(double weight) { options_.weight = weight; }
  /** \return the value of setWeight() */
  double getWeight() const { return options_.weight; }

  /** \brief Sets the number of clusters that lodd::Method::alodd assumes; 0 counts them.
   * \param clusters 0 by default
   */
  void setNumberOfClusters(int clusters) { options_.clusters = clusters; }
  /** \return the value of setNumberOfClusters() */
  int getNumberOfClusters() const { return options_.clusters; }

  /** \brief Holes narrower than this, in the cloud's units, count as surface.
   * \param diameter 0 by default
   */
  void setMinHoleDiameter(double diameter) { options_.min_diameter = diameter; }
  /** \return the value of setMinHoleDiameter() */
  double getMinHoleDiameter() const { return options_.min_diameter; }

  /** \brief Holes wider than this make no loop.
   * \param diameter in the cloud's units; there is no limit by default
   */
  void setMaxHoleDiameter(double diameter) { options_.max_diameter = diameter; }
  /** \return the value of setMaxHoleDiameter() */
  double getMaxHoleDiameter() const { return options_.max_diameter; }

  /** \brief From 0.25 to 4. Above 1 finds smaller holes, below 1 only clearer ones.
   * \param sensitivity divides the area that a hole needs; 1 by default
   */
  void setSensitivity(double sensitivity) { options_.sensitivity = sensitivity; }
  /** \return the value of setSensitivity() */
  double getSensitivity() const { return options_.sensitivity; }

  /** \brief Sets how the points are joined into a surface. By default it is chosen from them.
   * \param view one that cannot serve the points makes `compute` fail
   */
  void setView(lodd::View view) { options_.view = view; }
  /** \return the value of setView() */
  lodd::View getView() const { return options_.view; }

  /** \brief Sets the sensor's position, in place of the cloud's `sensor_origin_`.
   * \param x,y,z the position, in the cloud's frame
   */
  void setViewPoint(float x, float y, float z) { options_.viewpoint = Eigen::Vector3d(x, y, z); }

  /** \brief Holes of other shapes make no loop.
   * \param shapes the shapes to keep; empty, the default, keeps all
   */
  void setHoleShapes(const std::vector<lodd::ShapeType>& shapes) { options_.shapes = shapes; }
  /** \return the value of setHoleShapes() */
  const std::vector<lodd::ShapeType>& getHoleShapes() const { return options_.shapes; }

  /** \brief Holes of other causes make no loop.
   * \param causes the causes to keep; empty, the default, keeps all
   */
  void setHoleCauses(const std::vector<lodd::Cause>& causes) { options_.causes = causes; }
  /** \return the value of setHoleCauses() */
  const std::vector<lodd::Cause>& getHoleCauses() const { return options_.causes; }

  /** \brief Divides the surface into faces and creases. The loops are then those of the faces.
   * \param faces false by default; it needs the automatic method
   */
  void setFaces(bool faces) { options_.faces = faces; }

  /** \brief 0, the default, uses every core. The result does not depend on it.
   * \param threads how many threads `compute` may use
   */
  void setNumberOfThreads(unsigned int threads = 0) {
    options_.threads = static_cast<int>(threads);
  }
  /** \return the value of setNumberOfThreads() */
  unsigned int getNumberOfThreads() const { return static_cast<unsigned int>(options_.threads); }

  /** \brief The loops of the last `compute`, largest first.
   *
   * They are those of the search surface, which is the whole input cloud unless one was set, and
   * their indices are its rows. The first call fits their shapes, unless `compute` needed those
   * to filter the holes or to write loop ids.
   * \return a list that holds until the next `compute`
   */
  const std::vector<lodd::Loop>& getLoops() const;

  /** \return the faces of the last `compute`, largest first; none without setFaces() */
  const std::vector<lodd::Face>& getFaces() const { return verdict_.faces; }

  /** \return the creases of the last `compute`, longest first; none without setFaces() */
  const std::vector<lodd::Crease>& getCreases() const { return verdict_.creases; }

  /** \brief The faces as PCL's segmentations give them, in the order of getFaces().
   * \param inliers gets each face's rows of the search surface
   * \param models gets the coefficients of SACMODEL_PLANE, SACMODEL_CYLINDER, SACMODEL_CONE or
   * SACMODEL_SPHERE, by the face's type. A free face has none.
   */
  void getFaces(std::vector<PointIndices>& inliers, std::vector<ModelCoefficients>& models) const;

  /** \brief The view that the last `compute` ran, or lodd::View::automatic if it ran none.
   * \return the view
   */
  lodd::View getViewUsed() const { return verdict_.view; }

  /** \brief The spacing of the points, as that view measured it; otherwise 0.
   * \return the side of the square that one point has to itself
   */
  double getSpacing() const { return verdict_.spacing; }

  /** \return lodd::Result::smallest_hole of the last `compute` */
  double getSmallestHole() const { return verdict_.smallest_hole; }

  /** \return lodd::Result::unchecked of the last `compute` */
  std::size_t getNumberOfUncheckedPoints() const { return verdict_.unchecked; }

  /** \brief Why the last `compute` failed, or else its lodd::Result::note.
   * \return a text for a person, which may be empty
   */
  const std::string& getNote() const { return verdict_.note; }

 protected:
  /** \brief Unlike Feature's, it needs neither k nor a radius.
   * \return whether the input can be computed
   */
  bool initCompute() override;

  /** \brief Runs the detection.
   * \param output has a point for each index, and is cleared on failure
   */
  void computeFeature(PointCloudOut& output) override;

 private:
  using OwnSearch = search::LoDDKdTree<PointInT>;

  void useOwnSearch() {
    own_search_ = this->tree_ = std::make_shared<OwnSearch>();
    own_search_user_ = this;
  }
  bool prepareSearch();
  OwnSearch* searchOverSurface() const;
  bool fail(const std::string& cause);

  lodd::Options options_;
  IndicesConstPtr surface_indices_;
  /// Those that the search was last given.
  IndicesConstPtr searched_indices_;
  /// The default search, and the object that made it. A copy of that object makes another.
  std::weak_ptr<search::Search<PointInT>> own_search_;
  const void* own_search_user_ = nullptr;
  std::shared_future<std::vector<lodd::Loop>> loops_;
  PCLHeader surface_header_;
  /// The result without its points and loops.
  lodd::Result verdict_;
  std::shared_ptr<lodd::detail::BufferPool> buffers_;
};

}  // namespace pcl

#include <pcl/features/impl/lodd_boundary.hpp>
