#include "viewer/splats.h"

#include <vtkCellArray.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkShaderProperty.h>

#include "core/statistics.h"

namespace pcl::lodd::app {
namespace {

constexpr std::size_t kSampleSize = 5000;
constexpr double kStepsPerDoubling = 3;
// Strays and far, sparse points stay specks: no point is drawn wider than this many usual ones.
constexpr float kWidestInUsual = 2.5F;
constexpr const char* kRoundPoints =
    "if (length(gl_PointCoord - 0.5) > 0.52) discard;\n//VTK::Color::Impl";

}  // namespace

void Splats::set(const Appearance& appearance, const std::vector<std::uint32_t>& entries) {
  for (auto& group : groups_) renderer_->RemoveActor(group.second.actor);
  groups_.clear();
  if (entries.empty()) return;
  const auto width_of = [&](std::size_t entry) { return appearance.widths[entry]; };
  const float usual = std::max(
      detail::sampledQuantile(appearance.widths.size(), kSampleSize, 0.6, width_of), 1e-9F);
  for (const std::uint32_t entry : entries) {
    const float width = std::clamp(appearance.widths[entry], usual / 4, kWidestInUsual * usual);
    groups_[static_cast<int>(std::lround(kStepsPerDoubling * std::log2(width)))].entries.push_back(
        entry);
  }
  for (auto& [step, group] : groups_) {
    const auto count = static_cast<vtkIdType>(group.entries.size());
    const vtkNew<vtkPoints> points;
    const vtkNew<vtkCellArray> cells;
    points->SetNumberOfPoints(count);
    cells->InsertNextCell(static_cast<int>(count));
    for (vtkIdType i = 0; i < count; ++i) {
      points->SetPoint(i, appearance.positions[group.entries[i]].data());
      cells->InsertCellPoint(i);
    }
    group.colours->SetNumberOfComponents(3);
    group.colours->SetNumberOfTuples(count);
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->SetVerts(cells);
    data->GetPointData()->SetScalars(group.colours);
    const vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputData(data);
    group.actor->SetMapper(mapper);
    group.actor->GetProperty()->LightingOff();
    vtkShaderProperty* shader = group.actor->GetShaderProperty();
    shader->AddFragmentShaderReplacement("//VTK::Color::Impl", true, kRoundPoints, false);
    renderer_->AddActor(group.actor);
  }
}

void Splats::paint(const std::function<detail::Rgb(std::size_t)>& colour_of) {
  for (auto& [step, group] : groups_) {
    unsigned char* channel = group.colours->GetPointer(0);
    for (const std::uint32_t entry : group.entries) {
      channel = std::copy_n(colour_of(entry).begin(), 3, channel);
    }
    group.colours->Modified();
  }
}

void Splats::setVisible(bool visible) {
  for (auto& group : groups_) group.second.actor->SetVisibility(visible ? 1 : 0);
}

void Splats::resize(double pixels_per_unit, double least_pixels, double most_pixels) {
  for (auto& [step, group] : groups_) {
    const double pixels = std::ceil(pixels_per_unit * std::exp2(step / kStepsPerDoubling));
    group.actor->GetProperty()->SetPointSize(
        static_cast<float>(std::clamp(pixels, least_pixels, most_pixels)));
  }
}

}  // namespace pcl::lodd::app
