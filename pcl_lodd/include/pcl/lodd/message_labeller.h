#pragma once

#include <pcl/PCLPointCloud2.h>
#include <pcl/lodd/options.h>
#include <pcl/lodd/result.h>

#include <memory>

namespace pcl::lodd {

/** \brief Does what labelCloud() does for a stream of messages. It reads each in place, keeps its
 * memory for the next, and makes only the outputs that are asked for.
 */
class MessageLabeller {
 public:
  MessageLabeller();
  ~MessageLabeller();

  /** \brief Takes the next message, without working on it.
   * \param layout the message's size, steps, byte order and fields; its `data` is not read
   * \param data the points, which must stay valid until the next message
   * \param bytes their length
   * \param options the settings for this message
   * \throws std::invalid_argument for a malformed or empty message.
   */
  void setInput(const PCLPointCloud2& layout, const std::uint8_t* data, std::size_t bytes,
                const Options& options = {});

  /** \brief Detects, once for each message. The functions below call it.
   * \return the result, which stays valid until the next message
   * \throws std::invalid_argument for an option out of range, or if there is no message.
   */
  const Result& result();

  /** \return the points, with lodd_score, lodd_class and lodd_loop added */
  PCLPointCloud2 labelled();
  /** \return the same for the boundary points alone */
  PCLPointCloud2 boundary();

  /** \brief The line to draw for a loop: its fitted shape, or its points if the shape is free.
   * \param loop one of the result's
   * \return positions, which for a closed loop end with the first
   */
  std::vector<Eigen::Vector3d> polyline(const Loop& loop);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace pcl::lodd
