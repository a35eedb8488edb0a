// What lies behind the public handles of pcl::lodd::io.
#pragma once

#include <pcl/lodd/io/report.h>

#include "io/result/report.h"
#include "survey/plan.h"

namespace pcl::lodd::detail {

/// The state of an io::Report.
struct Findings {
  Report report;
  Result result;
  Options options;
  /// One of these two is set.
  std::optional<io::Cloud> cloud = std::nullopt;
  std::optional<SurveyPlan> survey = std::nullopt;
  std::optional<Filling> filling = std::nullopt;
  std::optional<Mesh> mesh = std::nullopt;
};

struct Access {
  template <typename Handle>
  static const auto& read(const Handle& handle) {
    return *handle.data_;
  }

  /// Copy-on-write: the data is cloned first if another handle shares it.
  template <typename Handle>
  static auto& edit(Handle& handle) {
    auto& data = handle.data_;
    if (data.use_count() > 1) data = std::make_shared<std::decay_t<decltype(*data)>>(*data);
    return *data;
  }

  template <typename Handle, typename Data>
  static Handle wrap(Data data) {
    Handle handle;
    handle.data_ = std::make_shared<Data>(std::move(data));
    return handle;
  }
};

/// Passes a warning, unless it is empty, to the handler or to standard error.
void warnAbout(const std::string& path, const std::string& warning, const io::WarningHandler& warn);

/// The options with which to detect for a map. Throws io::UsageError if they contradict it.
Options optionsForMap(Options options, double pulse_spacing);

}  // namespace pcl::lodd::detail
