#pragma once

#include <pcl/lodd/matrix.h>
#include <pcl/lodd/options.h>

#include <vector>

namespace pcl::lodd {

/** \brief Settings of peeled clustering. */
struct ClusterOptions {
  /** What clusters the interior points. */
  enum class Algorithm { kmeans, dbscan };

  /** K-means needs `clusters`, and DBSCAN needs nothing. */
  Algorithm algorithm = Algorithm::kmeans;
  /** K-means: the number of clusters. */
  int clusters = 0;
  /** DBSCAN: the neighbourhood's radius, after scaling; 0 estimates it. */
  double eps = 0;
  /** DBSCAN: how many points within `eps`, itself included, make a core point. */
  int min_points = 5;
  /** Whether each column is first scaled to [0, 1]. */
  bool scale = true;
  /** False clusters all points at once. */
  bool peel = true;
  /** What finds the boundary to peel. Method::automatic means Method::alodd here. */
  Options detector;
};

/** \brief Peels the boundary off, clusters the rest, and gives each peeled row the label of its
 * nearest interior row. Labels count from 0; DBSCAN's noise and rows that are not finite get -1.
 * \param points one point in each row, in any dimension
 * \param options the algorithm, and what is peeled
 * \return a label for each row
 * \throws std::invalid_argument for an option out of range, or too few rows.
 */
std::vector<int> cluster(const MatrixRef<double>& points, const ClusterOptions& options);

/** \brief Rows of a training and a test set, each in rising order. */
struct Split {
  std::vector<int> train;  ///< The rows nearest to a boundary.
  std::vector<int> test;   ///< The other rows.
};

/** \brief Makes the share of rows with the lowest LoDD the training set. Of `options` it uses k,
 * the weight and the threads. Rows that are not finite are in neither set.
 * \param points one point in each row, in any dimension
 * \param train_share the share of the rows that train
 * \param options the settings of the score
 * \return the two sets
 * \throws std::invalid_argument unless the share is between 0 and 1.
 */
Split split(const MatrixRef<double>& points, double train_share = 0.9, const Options& options = {});

}  // namespace pcl::lodd
