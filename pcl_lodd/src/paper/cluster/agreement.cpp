#include "paper/cluster/agreement.h"

#include <Eigen/Core>
#include <cmath>
#include <limits>
#include <map>

namespace pcl::lodd::detail {
namespace {

/// The largest sum that takes one entry from each row, and no column twice. Needs rows <= columns.
/// This is the Hungarian method: each row joins along a shortest augmenting path.
double bestMatching(const Eigen::MatrixXd& gain) {
  const Eigen::Index columns = gain.cols();
  Eigen::VectorXd row_price = Eigen::VectorXd::Zero(gain.rows());
  Eigen::VectorXd column_price = Eigen::VectorXd::Zero(columns + 1);
  std::vector<Eigen::Index> owner(columns + 1, -1), came_from(columns + 1, 0);
  for (Eigen::Index row = 0; row < gain.rows(); ++row) {
    Eigen::VectorXd slack =
        Eigen::VectorXd::Constant(columns + 1, std::numeric_limits<double>::infinity());
    std::vector<bool> reached(columns + 1, false);
    Eigen::Index at = columns;  // A spare column holds the new row.
    for (owner[at] = row; owner[at] >= 0;) {
      reached[at] = true;
      Eigen::Index next = -1;
      for (Eigen::Index column = 0; column < columns; ++column) {
        if (reached[column]) continue;
        const double cost = -gain(owner[at], column) - row_price[owner[at]] - column_price[column];
        if (cost < slack[column]) {
          slack[column] = cost;
          came_from[column] = at;
        }
        if (next < 0 || slack[column] < slack[next]) next = column;
      }
      const double step = slack[next];
      for (Eigen::Index column = 0; column <= columns; ++column) {
        if (reached[column]) {
          row_price[owner[column]] += step;
          column_price[column] -= step;
        } else {
          slack[column] -= step;
        }
      }
      at = next;
    }
    for (; at != columns; at = came_from[at]) owner[at] = owner[came_from[at]];
  }
  double sum = 0;
  for (Eigen::Index column = 0; column < columns; ++column) {
    sum += owner[column] >= 0 ? gain(owner[column], column) : 0;
  }
  return sum;
}

double entropy(const Eigen::ArrayXXd& shares) {
  return -(shares > 0).select(shares * shares.log(), 0).sum();
}

std::map<int, Eigen::Index> number(const std::vector<int>& labels) {
  std::map<int, Eigen::Index> numbers;
  for (const int label : labels) numbers.emplace(label, numbers.size());
  return numbers;
}

}  // namespace

Agreement compareLabels(const std::vector<int>& found, const std::vector<int>& truth) {
  const auto rows = number(found);
  const auto columns = number(truth);
  Eigen::MatrixXd counts = Eigen::MatrixXd::Zero(static_cast<Eigen::Index>(rows.size()),
                                                 static_cast<Eigen::Index>(columns.size()));
  for (std::size_t i = 0; i < found.size(); ++i) ++counts(rows.at(found[i]), columns.at(truth[i]));
  const auto total = static_cast<double>(found.size());
  const Eigen::ArrayXXd shares = counts.array() / total;
  const double of_found = entropy(shares.rowwise().sum());
  const double of_truth = entropy(shares.colwise().sum());
  double nmi = rows.size() == columns.size() ? 1 : 0;
  if (rows.size() > 1 && columns.size() > 1) {
    nmi = std::max(0.0, of_found + of_truth - entropy(shares)) / std::sqrt(of_found * of_truth);
  }
  for (const auto& [label, row] : rows) {
    if (label < 0) counts.row(row).setZero();
  }
  if (counts.rows() > counts.cols()) counts.transposeInPlace();
  return {bestMatching(counts) / total, nmi};
}

}  // namespace pcl::lodd::detail
