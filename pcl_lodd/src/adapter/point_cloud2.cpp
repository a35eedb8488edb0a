#include <pcl/lodd/message_labeller.h>
#include <pcl/lodd/point_cloud2.h>

#include "adapter/message.h"
#include "core/buffer_pool.h"
#include "core/parallel.h"
#include "measure/drawn.h"

namespace pcl::lodd {

LabelledCloud labelCloud(const PCLPointCloud2& cloud, const Options& options) {
  const detail::Message message(cloud, cloud.data.data(), cloud.data.size());
  Result result = message.detect(options);
  const detail::Job job(options.threads);
  LabelledCloud out{
      message.labelled(result), message.boundary(result), std::move(result.loops), {}};
  for (const Loop& loop : out.loops) out.outlines.push_back(message.outline(loop));
  return out;
}

struct MessageLabeller::State {
  std::shared_ptr<detail::BufferPool> buffers;
  std::optional<detail::Message> message;
  Options options;
  std::optional<Result> result;
};

MessageLabeller::MessageLabeller() : state_(std::make_unique<State>()) {}
MessageLabeller::~MessageLabeller() = default;

void MessageLabeller::setInput(const PCLPointCloud2& layout, const std::uint8_t* data,
                               std::size_t bytes, const Options& options) {
  state_->result.reset();
  state_->message.emplace(layout, data, bytes);
  state_->options = options;
}

const Result& MessageLabeller::result() {
  if (!state_->message) throw std::invalid_argument("there is no message to label");
  const detail::BufferPool::Use reuse(state_->buffers);
  if (!state_->result) state_->result = state_->message->detect(state_->options);
  return *state_->result;
}

PCLPointCloud2 MessageLabeller::labelled() {
  const Result& labels = result();
  const detail::Job job(state_->options.threads);
  return state_->message->labelled(labels);
}

PCLPointCloud2 MessageLabeller::boundary() {
  const Result& labels = result();
  const detail::Job job(state_->options.threads);
  return state_->message->boundary(labels);
}

std::vector<Eigen::Vector3d> MessageLabeller::polyline(const Loop& loop) {
  result();
  return detail::lineOf(loop, state_->message->outline(loop));
}

}  // namespace pcl::lodd
