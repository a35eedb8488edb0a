#pragma once

#include <pcl/lodd/result.h>

#include <Eigen/Geometry>

namespace pcl::lodd {

/** \brief One hole, over the frames in which it was seen. Its figures are the means over them. */
struct Track {
  /** It counts up from 0, and is never used again. */
  int id = 0;
  /** The id of the hole's loop in the last of those frames. */
  int loop = -1;
  /** How many they are. */
  int frames = 0;
  /** The centre of its shape, in the fixed frame. */
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  /** Of its shape. */
  double length = 0;
  /** Of its shape. */
  double width = 0;
  /** As Loop::diameter. */
  double diameter = 0;
};

/** \brief Follows holes from frame to frame.
 *
 * A hole continues a track if its centre is within the radius that the track's hole last had, and
 * their sizes differ by less than a factor of two. The closest pairs are joined first.
 */
class HoleTracker {
 public:
  /** \param patience a track ends when its hole is missing from more frames in a row than this */
  explicit HoleTracker(int patience = 5) : patience_(patience) {}

  /** \brief Takes the loops of the next frame.
   * \param loops the frame's loops, of which the rims are passed over
   * \param pose takes the frame's points into a fixed frame, if the sensor moves
   * \return the track of each hole, in the order of the loops
   */
  std::vector<Track> update(const std::vector<Loop>& loops,
                            const Eigen::Isometry3d& pose = Eigen::Isometry3d::Identity());

  /** \brief Ends every track. */
  void reset() { open_.clear(); }

 private:
  struct Open {
    Track mean;
    Track last;
    int missed = 0;
  };

  int patience_;
  int next_id_ = 0;
  std::vector<Open> open_;
};

}  // namespace pcl::lodd
