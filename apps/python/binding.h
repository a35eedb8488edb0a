// What the compiled half of the Python package shares. The Python half checks and documents the
// arguments.
#pragma once

#include <pcl/lodd/io/writer.h>
#include <pcl/lodd/option_text.h>
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

namespace pcl::lodd::app {

namespace py = pybind11;

/// Options by name, spelt as on the command line.
using Texts = std::map<std::string, std::string>;

template <typename Scalar>
using Array = py::array_t<Scalar, py::array::c_style | py::array::forcecast>;

/// Runs the work with the GIL released.
template <typename Work>
auto unlocked(const Work& work) {
  const py::gil_scoped_release release;
  return work();
}

template <typename Stored, typename T>
py::array toArray(const std::vector<T>& values) {
  return py::array_t<Stored>(static_cast<py::ssize_t>(values.size()),
                             reinterpret_cast<const Stored*>(values.data()));
}

/// Text from a file or a path need not be UTF-8.
py::str decoded(const std::string& text);

/// Keeps warnings while the GIL is released.
class Warnings {
 public:
  io::WarningHandler handler() const;
  py::list list() const;

 private:
  std::shared_ptr<std::vector<std::string>> texts_ = std::make_shared<std::vector<std::string>>();
};

/// A cloud's fields from the row `first` on, as arrays by name.
py::dict columnsOf(const io::Cloud& cloud, std::size_t first = 0);

/// The members of a Python Result, and then its diagnostics.
py::tuple toTuple(const Result& result);

/// Adds `Cloud`, `read` and `write` to the module, and turns their errors into Python's.
void defineFiles(py::module_& module);
/// Adds `Report` and `survey`.
void defineReports(py::module_& module);

}  // namespace pcl::lodd::app
