#pragma once

#include <pcl/lodd/result.h>

namespace pcl::lodd {

/** \brief A result's loops, grouped and ordered as the summary, the viewer and the page show them.
 * Each number is a place in the list of loops, and each loop is in one group. Within a group, the
 * highest Loop::evidence comes first. That of a hole is weighted by how compact it is. */
struct Overview {
  /** The clear holes, and after them those of mixed cause or hardly wider than their uncertainty.
   */
  std::vector<int> holes;
  /** The main rims, whose evidence is weighted by their size. */
  std::vector<int> rims;
  /** Holes and rims that are a Loop::depth_step. */
  std::vector<int> depth_steps;
  /** Holes and rims that are only a few points wide. */
  std::vector<int> specks;
};

/** \brief Puts first what matters to a person.
 * \param loops those of a result
 * \return their groups
 */
Overview overviewOf(const std::vector<Loop>& loops);

}  // namespace pcl::lodd
