#include "viewer/overlay.h"

#include <vtkActor.h>
#include <vtkCellArray.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkScalarBarActor.h>
#include <vtkTextProperty.h>

#include <Eigen/Geometry>

#include "io/result/palette.h"
#include "io/text/encoding.h"
#include "measure/drawn.h"
#include "viewer/captions.h"
#include "viewer/keys.h"

namespace pcl::lodd::app {
namespace {

constexpr std::size_t kLabelledHoles = 10;
constexpr int kFontSize = 16;
constexpr int kLineHeight = 23;
constexpr int kMargin = 16;

void style(vtkTextProperty* font, const detail::Rgb& colour) {
  font->SetFontFamilyToArial();
  font->SetFontSize(kFontSize);
  font->SetColor(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0);
  font->BoldOff();
  font->ItalicOff();
  font->ShadowOff();
}

vtkSmartPointer<vtkTextActor> textActor(const std::string& text, const detail::Rgb& colour) {
  auto actor = vtkSmartPointer<vtkTextActor>::New();
  // VTK would set text with a bar as a table, and text between dollar signs as a formula.
  std::string plain = text;
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return c == '|' || c == '$'; }, '_');
  actor->SetInput(plain.c_str());
  style(actor->GetTextProperty(), colour);
  actor->GetTextProperty()->SetBackgroundColor(1, 1, 1);
  actor->GetTextProperty()->SetBackgroundOpacity(0.85);
  return actor;
}

/// Pins text a number of pixels from a corner of the window, given as 0 or 1 each way.
void pin(vtkTextActor* text, int corner_x, int corner_y, int pixels_x, int pixels_y) {
  const vtkNew<vtkCoordinate> corner;
  corner->SetCoordinateSystemToNormalizedViewport();
  corner->SetValue(corner_x, corner_y);
  text->GetPositionCoordinate()->SetReferenceCoordinate(corner);
  text->SetPosition(pixels_x, pixels_y);
  if (corner_y == 1) text->GetTextProperty()->SetVerticalJustificationToTop();
}

std::vector<Eigen::Vector3d> outlineOf(const Document& document, const Loop& loop) {
  std::vector<Eigen::Vector3d> outline;
  for (const int row : loop.indices) {
    Eigen::Vector3d world = Eigen::Vector3d::Zero();
    world.head(document.points.cols()) = document.points.row(row);
    outline.push_back(world);
  }
  outline = detail::lineOf(loop, std::move(outline));
  for (Eigen::Vector3d& corner : outline) corner = document.appearance.toScene(corner);
  return outline;
}

vtkSmartPointer<vtkActor> linesOf(const Session& session, LoopKind kind) {
  const vtkNew<vtkPoints> points;
  const vtkNew<vtkCellArray> lines;
  for (const Loop& loop : session.result().loops) {
    if (loop.kind != kind) continue;
    const std::vector<Eigen::Vector3d> outline = outlineOf(*session.document(), loop);
    lines->InsertNextCell(static_cast<int>(outline.size()));
    for (const Eigen::Vector3d& corner : outline) {
      lines->InsertCellPoint(points->InsertNextPoint(corner.data()));
    }
  }
  const vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetLines(lines);
  const vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(data);
  auto actor = vtkSmartPointer<vtkActor>::New();
  const detail::Rgb colour = detail::loopColour(kind);
  actor->SetMapper(mapper);
  actor->GetProperty()->LightingOff();
  actor->GetProperty()->SetLineWidth(kind == LoopKind::hole ? 2.5F : 1.5F);
  actor->GetProperty()->SetColor(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0);
  return actor;
}

vtkSmartPointer<vtkScalarBarActor> colourBar(vtkScalarsToColors* scale) {
  auto bar = vtkSmartPointer<vtkScalarBarActor>::New();
  bar->SetLookupTable(scale);
  bar->SetTitle("score");
  bar->SetLabelFormat("%.3g");
  bar->UnconstrainedFontSizeOn();
  bar->SetVerticalTitleSeparation(10);
  bar->SetMaximumWidthInPixels(70);
  bar->SetPosition(0.92, 0.08);
  bar->SetPosition2(0.07, 0.4);
  style(bar->GetTitleTextProperty(), kInk);
  style(bar->GetLabelTextProperty(), kInk);
  return bar;
}

}  // namespace

void Overlay::clear(Props& props) {
  for (const auto& prop : props) {
    hidable_->RemoveActor(prop);
    renderer_->RemoveViewProp(prop);
  }
  props.clear();
}

void Overlay::add(Props& props, vtkProp* prop) {
  props.emplace_back(prop);
  renderer_->AddViewProp(prop);
}

void Overlay::showLoops(const Session& session) {
  clear(loops_);
  labels_.clear();
  for (const LoopKind kind : {LoopKind::rim, LoopKind::hole}) {
    hidable_->AddActor(loops_.emplace_back(linesOf(session, kind)));
    const auto faint = linesOf(session, kind);
    faint->GetProperty()->SetOpacity(kind == LoopKind::hole ? 0.4 : 0.2);
    add(loops_, faint);
  }
  for (const Loop& loop : session.result().loops) {
    const bool selected = &loop == session.selectedHole();
    if (loop.kind != LoopKind::hole || (labels_.size() >= kLabelledHoles && !selected)) continue;
    const auto label =
        labels_.insert(selected ? labels_.begin() : labels_.end(),
                       {textActor(labelOf(loop), kInk), outlineOf(*session.document(), loop)});
    add(loops_, label->text);
  }
}

void Overlay::showTexts(const Session& session, vtkScalarsToColors* scale) {
  clear(texts_);
  int down = -kMargin;
  for (const Caption& caption : legend(session)) {
    const auto line = textActor(caption.text, caption.colour);
    line->GetTextProperty()->SetBold(down == -kMargin || caption.colour != kInk ? 1 : 0);
    pin(line, 0, 1, kMargin, down);
    add(texts_, line);
    down -= kLineHeight;
  }
  const auto foot = textActor(detail::asUtf8(status(session)), kInk);
  pin(foot, 0, 0, kMargin, kMargin);
  add(texts_, foot);
  if (session.shows_help) {
    const auto help = textActor(keyHelp(), kInk);
    help->GetTextProperty()->SetFontFamilyToCourier();
    help->GetTextProperty()->SetLineSpacing(1.3);
    pin(help, 0, 1, kMargin, down - kLineHeight);
    add(texts_, help);
  }
  if (scale != nullptr) add(texts_, colourBar(scale));
}

void Overlay::placeLabels() {
  std::vector<Eigen::AlignedBox2d> taken;
  for (const Label& label : labels_) {
    Eigen::Vector3d top(0, -1e9, 0);
    for (const Eigen::Vector3d& corner : label.outline) {
      renderer_->SetWorldPoint(corner.x(), corner.y(), corner.z(), 1);
      renderer_->WorldToDisplay();
      const Eigen::Vector3d pixel(renderer_->GetDisplayPoint());
      if (pixel.y() > top.y() && pixel.z() > 0 && pixel.z() < 1) top = pixel;
    }
    const double width =
        0.55 * kFontSize * static_cast<double>(std::strlen(label.text->GetInput()));
    const Eigen::Vector2d corner(std::round(top.x() - width / 2), std::round(top.y() + 6));
    const Eigen::AlignedBox2d box(corner, corner + Eigen::Vector2d(width, kLineHeight));
    const bool free =
        top.y() > 0 && std::none_of(taken.begin(), taken.end(),
                                    [&](const auto& other) { return box.intersects(other); });
    label.text->SetVisibility(free ? 1 : 0);
    if (!free) continue;
    label.text->SetPosition(corner.x(), corner.y());
    taken.push_back(box);
  }
}

}  // namespace pcl::lodd::app
