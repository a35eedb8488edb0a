#pragma once

#include <pcl/lodd/io/cloud.h>

namespace pcl::lodd::io {

/** \brief Rows for cluster() or split(), with their true labels. */
struct Table {
  /** Its points() are the rows. */
  Cloud cloud;
  /** Each row's label as a number from 0; empty if no column holds labels. */
  std::vector<int> labels;
};

/** \brief As read(), but by default all of a table's columns are coordinates, but for the labels.
 * \param path the file
 * \param label_column a name, a number from 1, or "last"; empty for none
 * \param options which columns and points to use
 * \return the rows and their labels
 * \throws FileError
 */
Table readTable(const std::string& path, const std::string& label_column = "",
                const ReadOptions& options = {});

/** \brief How well a clustering matches the true labels, from 0 to 1. */
struct ClusterScores {
  /** The share of rows that the best one-to-one matching of labels gets right. */
  double accuracy = 0;
  /** Mutual information over the geometric mean of the entropies. */
  double nmi = 0;
};

/** \param table rows with labels
 * \param clusters a label for each row; a negative one is noise, and never right
 * \return their agreement
 * \throws std::invalid_argument unless there are as many clusters' labels as true ones.
 */
ClusterScores scoreClusters(const Table& table, const std::vector<int>& clusters);

}  // namespace pcl::lodd::io
