#include <pcl/lodd/point_cloud2.h>

#include "adapter/message.h"
#include "core/parallel.h"

namespace pcl::lodd {

LabelledCloud labelCloud(const PCLPointCloud2& cloud, const Options& options) {
  const detail::Message message(cloud);
  Result result = message.detect(options);
  const detail::Job job(options.threads);
  LabelledCloud out{
      message.labelled(result), message.boundary(result), std::move(result.loops), {}};
  out.labelled.header = out.boundary.header = cloud.header;
  for (const Loop& loop : out.loops) out.outlines.push_back(message.outline(loop));
  return out;
}

}  // namespace pcl::lodd
