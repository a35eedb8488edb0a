#include "viewer/overlay.h"

#include <vtkCellArray.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper2D.h>
#include <vtkProperty2D.h>
#include <vtkScalarBarActor.h>
#include <vtkTextProperty.h>
#include <vtkTextRenderer.h>

#include "picture/wording.h"
#include "viewer/captions.h"
#include "viewer/keys.h"

namespace pcl::lodd::app {
namespace {

using Eigen::Vector2d;

// More labels than this would hide the scan.
constexpr std::size_t kMostLabels = 25;
constexpr int kFontSize = 14;
// Few characters of that font are wider.
constexpr int kCharacterWidth = 8;
// Where the list's columns start: the id, the shape, the size and the cause.
constexpr std::array<int, 4> kColumns = {kMargin, 58, 136, 266};
constexpr Rgb kPanel = {243, 244, 246};
constexpr Rgb kSelectedRow = {255, 227, 205};
constexpr Rgb kFaintInk = {90, 98, 112};

void style(vtkTextProperty* font, const Rgb& colour, bool bold = false) {
  font->SetFontFamilyToArial();
  font->SetFontSize(kFontSize);
  font->SetColor(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0);
  font->SetBold(bold ? 1 : 0);
  font->ItalicOff();
  font->ShadowOff();
}

vtkSmartPointer<vtkTextActor> textActor(const std::string& text, const Rgb& colour = kInk,
                                        bool bold = false) {
  auto actor = vtkSmartPointer<vtkTextActor>::New();
  actor->SetInput(text.c_str());
  style(actor->GetTextProperty(), colour, bold);
  actor->GetTextProperty()->SetVerticalJustificationToTop();
  return actor;
}

/// Text that stays legible over the picture.
vtkSmartPointer<vtkTextActor> backedText(const std::string& text, bool bold = false) {
  auto actor = textActor(text, kInk, bold);
  actor->GetTextProperty()->SetBackgroundColor(1, 1, 1);
  actor->GetTextProperty()->SetBackgroundOpacity(0.88);
  actor->GetTextProperty()->SetLineSpacing(1.25);
  return actor;
}

vtkSmartPointer<vtkScalarBarActor> colourBar(vtkScalarsToColors* scale, const Pixels& share) {
  auto bar = vtkSmartPointer<vtkScalarBarActor>::New();
  bar->SetLookupTable(scale);
  bar->SetTitle("score");
  bar->SetLabelFormat("%.3g");
  bar->UnconstrainedFontSizeOn();
  bar->SetVerticalTitleSeparation(10);
  bar->SetPosition(share.min().x(), 1 - share.max().y());
  bar->SetPosition2(share.sizes().x(), share.sizes().y());
  style(bar->GetTitleTextProperty(), kInk);
  style(bar->GetLabelTextProperty(), kInk);
  return bar;
}

}  // namespace

Overlay::Overlay(const Session& session, vtkRenderer* renderer)
    : session_(session), renderer_(renderer) {
  // Otherwise a file's name with a bar or dollar signs would be set as a table or a formula.
  vtkTextRenderer::GetInstance()->SetDefaultBackend(vtkTextRenderer::FreeType);
}

void Overlay::clear(Props& props) {
  for (const auto& prop : props) renderer_->RemoveViewProp(prop);
  props.clear();
}

void Overlay::add(Props& props, vtkProp* prop) {
  props.emplace_back(prop);
  renderer_->AddViewProp(prop);
}

Vector2d Overlay::sizeOf(vtkTextActor* text) const {
  Vector2d pixels;
  text->GetSize(renderer_, pixels.data());
  return pixels;
}

Pixels Overlay::write(Props& props, vtkTextActor* text, const Vector2d& corner) {
  text->SetPosition(corner.x(), size().y() - corner.y());
  add(props, text);
  return {corner, corner + sizeOf(text)};
}

void Overlay::paint(Props& props, const Pixels& box, const Rgb& colour) {
  const vtkNew<vtkPoints> corners;
  for (const auto type :
       {Pixels::BottomLeft, Pixels::BottomRight, Pixels::TopRight, Pixels::TopLeft}) {
    corners->InsertNextPoint(box.corner(type).x(), size().y() - box.corner(type).y(), 0);
  }
  const vtkNew<vtkCellArray> faces;
  faces->InsertNextCell({0, 1, 2, 3});
  const vtkNew<vtkPolyData> data;
  data->SetPoints(corners);
  data->SetPolys(faces);
  const vtkNew<vtkPolyDataMapper2D> mapper;
  mapper->SetInputData(data);
  const vtkNew<vtkActor2D> actor;
  actor->SetMapper(mapper);
  actor->GetProperty()->SetColor(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0);
  add(props, actor);
}

void Overlay::showLegend() {
  constexpr int kSwatch = 12;
  Vector2d corner(kMargin, kMargin);
  for (const Caption& caption : legend(session_)) {
    const bool keyed = caption.colour != kInk;
    if (keyed) {
      const Vector2d from = corner + Vector2d(0, 2);
      paint(texts_, {from, from + Vector2d::Constant(kSwatch)}, caption.colour);
    }
    write(texts_, textActor(caption.text, kInk, corner.y() == kMargin),
          corner + Vector2d(keyed ? kLineHeight : 0, 0));
    corner.y() += kLineHeight;
  }
}

void Overlay::showList() {
  const std::vector<const Loop*> holes = session_.holes();
  if (holes.empty()) return;
  const auto write_row = [&](int row, const ListCells& cells, const Rgb& colour) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i].empty()) continue;
      write(texts_, textActor(cells[i], colour),
            {kColumns[i], ListRows::kTop + row * kLineHeight + 3});
    }
  };
  write_row(-1, {"hole", "shape", "size", "cause"}, kFaintInk);
  const int first = session_.firstListed();
  const int count = std::min<int>(ListRows::countIn(renderer_->GetSize()[1]), holes.size() - first);
  for (int row = 0; row < count; ++row) {
    const double top = ListRows::kTop + row * kLineHeight;
    if (holes[first + row] == session_.selectedHole()) {
      paint(texts_, {Vector2d(0, top), Vector2d(kPanelWidth, top + kLineHeight)}, kSelectedRow);
    }
    write_row(row, cellsOf(*holes[first + row]), kInk);
  }
  write_row(count, {listFoot(first, count, holes.size())}, kFaintInk);
}

void Overlay::showTexts(vtkScalarsToColors* scale) {
  clear(texts_);
  paint(texts_, {Vector2d::Zero(), Vector2d(kPanelWidth, size().y())}, kPanel);
  showLegend();
  showList();

  const double left = kPanelWidth + kMargin;
  const auto width =
      static_cast<std::size_t>(std::max((size().x() - left) / kCharacterWidth, 20.0));
  const auto foot = backedText(wrapped(displayText(status(session_)), width));
  foot_ = size().y() - kMargin - sizeOf(foot).y();
  taken_ = {write(texts_, foot, {left, foot_})};
  if (session_.shows_help) {
    const auto help = backedText(keyHelp());
    help->GetTextProperty()->SetFontFamilyToCourier();
    taken_.push_back(write(texts_, help, {left, kMargin}));
  }
  if (scale == nullptr) return;
  const Pixels& bar = taken_.emplace_back(Vector2d(size().x() - 90, kMargin),
                                          Vector2d(size().x() - 20, 0.4 * size().y()));
  add(texts_, colourBar(scale, {bar.min().cwiseQuotient(size()), bar.max().cwiseQuotient(size())}));
}

Pixels Overlay::showScaleBar(double pixel_length) {
  constexpr double kLongest = 170, kThickness = 3;
  const double length = roundLength(kLongest * pixel_length);
  const Vector2d start(kPanelWidth + kMargin, foot_ - kMargin);
  Pixels bar(start, start + Vector2d(std::round(length / pixel_length), kThickness));
  paint(moving_, bar, kInk);
  return bar.extend(
      write(moving_, backedText(lengthText(session_, length)), start - Vector2d(0, kLineHeight)));
}

void Overlay::followCamera(const Eigen::Matrix4d& to_clip, const Eigen::Vector3d& eye,
                           double pixel_length) {
  clear(moving_);
  std::vector<Pixels> taken = taken_;
  taken.push_back(showScaleBar(pixel_length));
  const Pixels frame(Vector2d(kPanelWidth, 0), size());
  std::vector<const Loop*> holes = session_.holes();
  std::stable_partition(holes.begin(), holes.end(),
                        [&](const Loop* hole) { return hole == session_.selectedHole(); });
  const Cut cut = session_.cut();
  std::vector<vtkSmartPointer<vtkTextActor>> texts;
  std::vector<Label> labels;
  for (const Loop* hole : holes) {
    const Trace& trace = session_.traceOf(*hole);
    if (labels.size() == kMostLabels) break;
    std::vector<Vector2d> line;
    for (const Eigen::Vector3f& point : trace.line) {
      const Eigen::Vector3d at = (to_clip * point.cast<double>().homogeneous()).hnormalized();
      if (at.cwiseAbs().maxCoeff() > 1 || cut.hides(point, trace.normal, eye)) continue;
      line.emplace_back(frame.center() + Vector2d(at.x(), -at.y()).cwiseProduct(frame.sizes()) / 2);
    }
    if (line.empty()) continue;
    texts.push_back(backedText(" " + std::to_string(hole->id) + " ", true));
    labels.push_back({sizeOf(texts.back()), std::move(line)});
  }
  const auto places = placeLabels(labels, frame, taken);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i]) write(moving_, texts[i], places[i]->min());
  }
}

}  // namespace pcl::lodd::app
