#pragma once

#include <pybind11/pybind11.h>

namespace pcl::lodd::app {

/// Adds `read` and `write` to the module, and turns their errors into Python's.
void defineFiles(pybind11::module_& module);

}  // namespace pcl::lodd::app
