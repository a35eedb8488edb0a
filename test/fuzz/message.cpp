#include "fuzz/message.h"

#include <pcl/lodd/point_cloud2.h>

#include <cmath>
#include <stdexcept>

#include "core/option_table.h"
#include "fuzz/dealer.h"

namespace pcl::lodd::test {
namespace {

PCLPointCloud2 messageOf(Dealer& dealer) {
  PCLPointCloud2 cloud;
  const auto type = static_cast<std::uint8_t>(1 + dealer.byte() % PCLPointField::FLOAT64);
  const std::size_t size = type == PCLPointField::FLOAT64 ? 8 : std::min(4, 1 << (type - 1) / 2);
  for (const char* name : {"x", "y", "z"}) {
    const std::uint32_t offset = dealer.number(cloud.fields.size() * size);
    cloud.fields.push_back({name, offset, static_cast<std::uint8_t>(dealer.number(type)), 1});
  }
  cloud.is_bigendian = dealer.byte() % 2;
  cloud.point_step = dealer.number(3 * size);
  cloud.height = dealer.number(1);
  Dealer shape = dealer;
  dealer.rest.remove_prefix(std::min<std::size_t>(4, dealer.rest.size()));
  cloud.width = shape.number(dealer.rest.size() / (3 * size) / std::max(cloud.height, 1U));
  cloud.row_step = shape.number(std::size_t{cloud.width} * cloud.point_step);
  cloud.data.assign(dealer.rest.begin(), dealer.rest.end());
  return cloud;
}

void checkLoops(const LabelledCloud& result) {
  const std::size_t points = std::size_t{result.labelled.width} * result.labelled.height;
  for (const Loop& loop : result.loops) {
    for (const int row : loop.indices) {
      if (static_cast<std::size_t>(row) >= points) {
        throw std::logic_error("a loop leaves the cloud");
      }
    }
  }
}

}  // namespace

void exerciseMessage(std::string_view bytes) {
  Dealer dealer{bytes};
  Options options;
  options.threads = 1;
  options.method = static_cast<Method>(dealer.number(0) % detail::methodNames().size());
  options.sensitivity = std::exp2(dealer.byte() % 5 - 2);
  try {
    checkLoops(labelCloud(messageOf(dealer), options));
  } catch (const std::invalid_argument&) {
    return;
  }
}

}  // namespace pcl::lodd::test
