#pragma once

#include <pybind11/numpy.h>

#include "io/cloud/cloud.h"

namespace pcl::lodd::app {

using Columns = std::vector<std::pair<std::string, pybind11::array>>;

/// A cloud with these fields, and no axes yet.
detail::Cloud toCloud(const Columns& columns);

/// Adds `read` and `write` to the module, and turns their errors into Python's.
void defineFiles(pybind11::module_& module);

}  // namespace pcl::lodd::app
