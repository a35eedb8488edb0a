#include "io/e57/e57_description.h"

#include <limits>
#include <pugixml.hpp>

#include "io/cloud/cloud.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

// Records are flat in practice. The limits keep the recursion and the joined names short.
constexpr int kDeepestRecord = 8;
constexpr std::size_t kLongestName = 256;

class Description {
 public:
  explicit Description(const E57Pages& pages) : pages_(pages) {
    const std::string xml = pages.xml();
    const pugi::xml_parse_result parsed =
        document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) failAt(parsed.offset, std::string("the XML is corrupt: ") + parsed.description());
  }

  E57Contents contents() const {
    std::vector<E57Scan> all;
    for (const pugi::xml_node node : document_.child("e57Root").child("data3D").children()) {
      if (node.type() == pugi::node_element)
        all.push_back(scan(node, "scan " + std::to_string(all.size())));
    }
    if (all.empty()) failAt(0, "no points: the file describes no scan");
    return {all, document_.child("e57Root").child("coordinateMetadata").text().get()};
  }

 private:
  [[noreturn]] void failAt(std::ptrdiff_t offset, const std::string& cause) const {
    failAtOffset(pages_.physical(pages_.xmlStart() + std::max<std::ptrdiff_t>(offset, 0)), cause);
  }

  [[noreturn]] void fail(pugi::xml_node node, const std::string& cause) const {
    failAt(node.offset_debug(), "the XML element " + quote(node.name()) + " " + cause);
  }

  template <typename T>
  T parsed(pugi::xml_node node, std::string_view text, Type type, T fallback) const {
    text = trim(text);
    T value = fallback;
    if (!text.empty() &&
        (!parseValue(text, type, reinterpret_cast<char*>(&value)) || !std::isfinite(value))) {
      fail(node, "has the faulty number " + quote(text));
    }
    return value;
  }

  double real(pugi::xml_node node, const char* attribute, double fallback) const {
    return parsed(node, node.attribute(attribute).value(), Type::f64, fallback);
  }

  /// An element's number. An empty element stands for 0, and an absent one for `fallback`.
  double number(pugi::xml_node node, double fallback) const {
    if (!node) return fallback;
    return parsed(node, node.text().get(), Type::f64, 0.0) * real(node, "scale", 1) +
           real(node, "offset", 0);
  }

  Eigen::Affine3d pose(pugi::xml_node node) const {
    const pugi::xml_node rotation = node.child("rotation");
    const pugi::xml_node translation = node.child("translation");
    const Eigen::Quaterniond turn(number(rotation.child("w"), 1), number(rotation.child("x"), 0),
                                  number(rotation.child("y"), 0), number(rotation.child("z"), 0));
    Eigen::Affine3d result = Eigen::Affine3d::Identity();
    // A quaternion of zeros is one that was never set.
    if (turn.norm() > 0) result.linear() = turn.normalized().toRotationMatrix();
    result.translation() =
        Eigen::Vector3d(number(translation.child("x"), 0), number(translation.child("y"), 0),
                        number(translation.child("z"), 0));
    return result;
  }

  E57Column column(pugi::xml_node node, const std::string& name) const {
    using Kind = E57Column::Kind;
    using Limits = std::numeric_limits<std::int64_t>;
    const std::string_view type = node.attribute("type").value();
    E57Column result;
    result.name = name;
    if (type == "String") {
      result.kind = Kind::string;
    } else if (type == "Float") {
      const bool single = std::string_view(node.attribute("precision").value()) == "single";
      result.kind = single ? Kind::single : Kind::real;
    } else if (type == "Integer" || type == "ScaledInteger") {
      result.kind = type == "Integer" ? Kind::integer : Kind::scaled;
      result.minimum = parsed(node, node.attribute("minimum").value(), Type::i64, Limits::min());
      result.maximum = parsed(node, node.attribute("maximum").value(), Type::i64, Limits::max());
      result.scale = real(node, "scale", 1);
      result.offset = real(node, "offset", 0);
      if (result.minimum > result.maximum) fail(node, "has a minimum above its maximum");
    } else {
      fail(node, "has the type " + quote(type) + ", which no record may hold");
    }
    return result;
  }

  /// The scan's limits for a channel, or else the range of the channel's own type.
  void setRange(pugi::xml_node node, pugi::xml_node limits, E57Column& channel) const {
    const bool is_whole =
        channel.kind == E57Column::Kind::integer || channel.kind == E57Column::Kind::scaled;
    const auto bound = [&](const char* attribute) {
      return is_whole ? real(node, attribute, 0) * channel.scale + channel.offset
                      : real(node, attribute, 0);
    };
    channel.darkest = number(limits.child((channel.name + "Minimum").c_str()), 0);
    channel.brightest = number(limits.child((channel.name + "Maximum").c_str()), 0);
    if (channel.brightest > channel.darkest) return;
    channel.darkest = bound("minimum");
    channel.brightest = bound("maximum");
    // No sensor has more than 16 bits, so a wider range is only that of a type.
    if (channel.name == "intensity" && channel.brightest - channel.darkest > UINT16_MAX) {
      channel.darkest = channel.brightest = 0;
    }
  }

  void addColumns(pugi::xml_node parent, const std::string& prefix, int depth,
                  pugi::xml_node scan_node, E57Scan& scan) const {
    if (depth > kDeepestRecord) fail(parent, "is nested too deeply");
    for (const pugi::xml_node node : parent.children()) {
      if (node.type() != pugi::node_element) continue;
      const std::string name = prefix + node.name();
      const std::string_view type = node.attribute("type").value();
      if (name.size() > kLongestName) fail(node, "has too long a name");
      if (type == "Structure" || type == "Vector") {
        addColumns(node, name + "_", depth + 1, scan_node, scan);
        continue;
      }
      if (scan.columns.size() == kMostFields) fail(parent, "has more than 65536 fields");
      E57Column& added = scan.columns.emplace_back(column(node, name));
      if (name == "colorRed" || name == "colorGreen" || name == "colorBlue")
        setRange(node, scan_node.child("colorLimits"), added);
      if (name == "intensity") setRange(node, scan_node.child("intensityLimits"), added);
    }
  }

  E57Scan scan(pugi::xml_node node, const std::string& label) const {
    const pugi::xml_node points = node.child("points");
    if (!points.attribute("fileOffset") || !points.attribute("recordCount")) {
      fail(node, "has no points with a fileOffset and a recordCount");
    }
    for (const pugi::xml_node codec : points.child("codecs").children("vectorChild")) {
      if (!codec.child("bitPackCodec")) fail(codec, "names another codec than the standard's");
    }
    E57Scan result;
    result.label = label;
    result.section =
        parsed<std::uint64_t>(points, points.attribute("fileOffset").value(), Type::u64, 0);
    result.records =
        parsed<std::uint64_t>(points, points.attribute("recordCount").value(), Type::u64, 0);
    result.pose = pose(node.child("pose"));
    addColumns(points.child("prototype"), "", 0, node, result);
    return result;
  }

  const E57Pages& pages_;
  pugi::xml_document document_;
};

}  // namespace

E57Contents describeE57(const E57Pages& pages) { return Description(pages).contents(); }

}  // namespace pcl::lodd::detail
