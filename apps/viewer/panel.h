// The legend, the filters and the list, as rows of text that can be clicked.
#pragma once

#include "viewer/keys.h"

namespace pcl::lodd::app {

struct Cell {
  /// Where it starts, in pixels.
  int x;
  std::string text;
  Action click = nullptr;
};

struct PanelRow {
  enum class Style { plain, bold, faint, selected, notice };

  std::vector<Cell> cells;
  Style style = Style::plain;
  /// The colour of a square at its start.
  std::optional<Rgb> swatch = std::nullopt;
  /// For a click on no cell that has its own.
  Action click = nullptr;
};

/// From the top down, kLineHeight apart.
std::vector<PanelRow> panelOf(const Session& session);

/// How many loops the list has room for in a window of this height.
int listRoom(const Session& session, int height);

Effect clickPanel(Session& session, const Eigen::Vector2d& pixel);

}  // namespace pcl::lodd::app
