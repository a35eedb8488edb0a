#include "io/crs/wkt.h"

#include <algorithm>
#include <cmath>

#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

// Real systems nest about eight deep.
constexpr int kDeepest = 32;
constexpr std::string_view kSeparators = ", \t\r\n";

/// Takes a text in quotes off the front of `rest`. Two quotes within it stand for one.
bool takeQuoted(std::string_view& rest, std::string& text) {
  for (bool first = true; startsWith(rest, "\""); first = false) {
    const std::size_t end = rest.find('"', 1);
    if (end == std::string_view::npos) return false;
    text.append(first ? "" : "\"").append(rest.substr(1, end - 1));
    rest.remove_prefix(end + 1);
  }
  return true;
}

/// Takes the content of a node, and its closing bracket unless it is the outermost.
bool takeContent(std::string_view& rest, int depth, WktNode& node) {
  while (true) {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(kSeparators)));
    if (rest.empty()) return depth == 0;
    if (rest[0] == ']' || rest[0] == ')') {
      rest.remove_prefix(1);
      return depth > 0;
    }
    if (rest[0] == '"') {
      if (!takeQuoted(rest, node.values.emplace_back())) return false;
      continue;
    }
    const std::string_view start = rest;
    const std::string_view word = rest.substr(0, rest.find_first_of("[](),\""));
    rest.remove_prefix(word.size());
    if (!startsWith(rest, "[") && !startsWith(rest, "(")) {
      node.values.emplace_back(trim(word));
      continue;
    }
    rest.remove_prefix(1);
    WktNode& child = node.children.emplace_back();
    child.keyword = lowerCase(trim(word));
    if (depth == kDeepest || !takeContent(rest, depth + 1, child)) return false;
    child.text = start.substr(0, start.size() - rest.size());
  }
}

}  // namespace

bool WktNode::is(Keywords keywords) const {
  return std::find(keywords.begin(), keywords.end(), keyword) != keywords.end();
}

const WktNode* WktNode::child(Keywords keywords) const {
  for (const WktNode& node : children) {
    if (node.is(keywords)) return &node;
  }
  return nullptr;
}

const WktNode* WktNode::descendant(Keywords keywords) const {
  for (const WktNode& node : children) {
    if (const WktNode* found = node.is(keywords) ? &node : node.descendant(keywords)) return found;
  }
  return nullptr;
}

double WktNode::number(std::size_t index) const {
  const double parsed = parseNumber(value(index)).value_or(0);
  return std::isfinite(parsed) ? parsed : 0;
}

WktNode parseWkt(std::string_view text) {
  WktNode root;
  return takeContent(text, 0, root) ? root : WktNode();
}

}  // namespace pcl::lodd::detail
