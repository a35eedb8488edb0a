#include "viewer/overlay.h"

#include <vtkCellArray.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper2D.h>
#include <vtkProperty2D.h>
#include <vtkScalarBarActor.h>
#include <vtkTextProperty.h>
#include <vtkTextRenderer.h>

#include "viewer/captions.h"
#include "viewer/panel.h"

namespace pcl::lodd::app {
namespace {

using Eigen::Vector2d;

// More labels than this would hide the scan.
constexpr std::size_t kMostLabels = 25;
constexpr int kFontSize = 14;
// Few characters of that font are wider.
constexpr int kCharacterWidth = 8;
constexpr Rgb kInk = {40, 44, 52};
constexpr Rgb kPanel = {243, 244, 246};
constexpr Rgb kSelectedRow = {255, 243, 160};
constexpr Rgb kNoticeRow = {255, 226, 196};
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
  paintQuad(props,
            {box.min(), box.corner(Pixels::BottomRight), box.max(), box.corner(Pixels::TopLeft)},
            colour);
}

void Overlay::paintQuad(Props& props, const std::array<Vector2d, 4>& corners, const Rgb& colour) {
  const vtkNew<vtkPoints> points;
  for (const Vector2d& corner : corners)
    points->InsertNextPoint(corner.x(), size().y() - corner.y(), 0);
  const vtkNew<vtkCellArray> faces;
  faces->InsertNextCell({0, 1, 2, 3});
  const vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetPolys(faces);
  const vtkNew<vtkPolyDataMapper2D> mapper;
  mapper->SetInputData(data);
  const vtkNew<vtkActor2D> actor;
  actor->SetMapper(mapper);
  actor->GetProperty()->SetColor(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0);
  add(props, actor);
}

void Overlay::drawLine(const Vector2d& from, const Vector2d& to) {
  const Vector2d aside = Vector2d(from.y() - to.y(), to.x() - from.x()).normalized();
  paintQuad(moving_, {from - aside, to - aside, to + aside, from + aside}, kInk);
}

void Overlay::showPanel() {
  using Style = PanelRow::Style;
  constexpr int kSwatch = 12;
  paint(texts_, {Vector2d::Zero(), Vector2d(kPanelWidth, size().y())}, kPanel);
  double top = kMargin;
  for (const PanelRow& row : panelOf(session_)) {
    if (row.style == Style::selected || row.style == Style::notice) {
      paint(texts_, {Vector2d(0, top), Vector2d(kPanelWidth, top + kLineHeight)},
            row.style == Style::selected ? kSelectedRow : kNoticeRow);
    }
    const Vector2d corner(kMargin, top + 4);
    if (row.swatch) paint(texts_, {corner, corner + Vector2d::Constant(kSwatch)}, *row.swatch);
    for (const Cell& cell : row.cells) {
      if (cell.text.empty()) continue;
      const Rgb ink = row.style == Style::faint ? kFaintInk : kInk;
      write(texts_, textActor(cell.text, ink, row.style == Style::bold), {cell.x, top + 3});
    }
    top += kLineHeight;
  }
}

void Overlay::showTexts(vtkScalarsToColors* scale) {
  clear(texts_);
  showPanel();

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
  const Unit& unit = session_.document().unit;
  const std::string text =
      lengthText(session_, length) + (unit.length.empty() ? suffix(unit.label()) : "");
  return bar.extend(write(moving_, backedText(text), start - Vector2d(0, kLineHeight)));
}

void Overlay::showRuler(const Projection& projection, std::vector<Pixels>& taken) {
  const Vector2d half(4, 4);
  std::vector<Vector2d> ends;
  for (const int row : session_.ruler) {
    const auto pixel = projection.pixelOf(session_.document().scenePosition(row));
    if (pixel) ends.push_back(*pixel);
    if (pixel && projection.frame.contains(*pixel))
      paint(moving_, {*pixel - half, *pixel + half}, kInk);
  }
  if (ends.size() < 2) return;
  // The line stops at the panel.
  for (int i = 0; i < 2; ++i) {
    const Vector2d step = ends[1 - i] - ends[i];
    const double over = projection.frame.min().x() - ends[i].x();
    if (over > 0) ends[i] += over / std::max(step.x(), over) * step;
  }
  drawLine(ends[0], ends[1]);
  const Vector2d middle = ((ends[0] + ends[1]) / 2 + half).array().round();
  const std::string text = " " + lengthText(session_, rulerOffset(session_).norm()) + " ";
  if (projection.frame.contains(middle))
    taken.push_back(write(moving_, backedText(text, true), middle));
}

/// For the selected loop, and the first clear holes in sight.
void Overlay::showLabels(const Projection& projection, const std::vector<Pixels>& taken) {
  const Entry* selected = session_.list.selected();
  std::vector<const Loop*> loops;
  if (selected != nullptr) loops.push_back(selected->loop);
  for (const Entry& entry : session_.list.listed()) {
    if (&entry != selected && entry.isClearHole()) loops.push_back(entry.loop);
  }
  const Cut cut = session_.cut();
  std::vector<vtkSmartPointer<vtkTextActor>> texts;
  std::vector<Label> labels;
  for (const Loop* loop : loops) {
    const Trace& trace = session_.traceOf(*loop);
    if (labels.size() == kMostLabels) break;
    std::vector<Vector2d> line;
    for (const Eigen::Vector3f& point : trace.line) {
      const auto pixel = projection.pixelOf(point.cast<double>());
      if (pixel && projection.frame.contains(*pixel) &&
          !cut.hides(point, trace.facing(), projection.eye)) {
        line.push_back(*pixel);
      }
    }
    if (line.empty()) continue;
    texts.push_back(backedText(" " + std::to_string(loop->id) + " ", true));
    labels.push_back({sizeOf(texts.back()), std::move(line)});
  }
  const auto places = placeLabels(labels, projection.frame, taken);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i]) write(moving_, texts[i], places[i]->min());
  }
}

void Overlay::followCamera(const Projection& projection, double pixel_length,
                           const std::optional<Pixels>& box) {
  clear(moving_);
  std::vector<Pixels> taken = taken_;
  taken.push_back(showScaleBar(pixel_length));
  showRuler(projection, taken);
  showLabels(projection, taken);
  if (!box) return;
  for (const auto corner : {Pixels::TopLeft, Pixels::BottomRight}) {
    drawLine(box->min(), box->corner(corner));
    drawLine(box->max(), box->corner(corner));
  }
}

}  // namespace pcl::lodd::app
