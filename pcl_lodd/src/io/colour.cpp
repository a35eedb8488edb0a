#include "io/colour.h"

#include <algorithm>

namespace pcl::lodd::detail {
namespace {

constexpr std::array<const char*, 4> kChannels = {"red", "green", "blue", "alpha"};
/// A packed colour's bytes are blue, green, red, alpha.
constexpr std::array<std::size_t, 4> kByteOfChannel = {2, 1, 0, 3};

template <typename Fields>
auto findPacked(Fields& fields) {
  return std::find_if(fields.begin(), fields.end(),
                      [](const Field& field) { return field.isPackedColour(); });
}

std::vector<const Field*> findChannels(const Cloud& cloud) {
  for (const auto& names : {std::array{"red", "green", "blue"}, std::array{"r", "g", "b"},
                            std::array{"diffuse_red", "diffuse_green", "diffuse_blue"}}) {
    std::vector<const Field*> channels;
    for (const char* name : names) {
      const Field* field = cloud.find(name);
      if (field != nullptr && !field->text) channels.push_back(field);
    }
    if (channels.size() == names.size()) return channels;
  }
  return {};
}

}  // namespace

std::vector<Rgb> coloursOf(const Cloud& cloud) {
  const auto packed = findPacked(cloud.fields);
  const std::vector<const Field*> channels = findChannels(cloud);
  if (packed == cloud.fields.end() && channels.empty()) return {};
  double brightest = 0;
  for (const Field* channel : channels) {
    for (std::size_t row = 0; row < cloud.size; ++row) {
      brightest = std::max(brightest, channel->value(row));
    }
  }
  // Channels run to 1, to 255 or to 65535, and no format says which.
  double scale = brightest > 255 ? 255.0 / 65535 : 1;
  if (!channels.empty() && isFloating(channels[0]->type) && brightest <= 1) scale = 255;
  std::vector<Rgb> colours(cloud.size);
  for (std::size_t row = 0; row < cloud.size; ++row) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double level = channels.empty()
                               ? load<std::uint8_t>(packed->at(row) + kByteOfChannel[i])
                               : channels[i]->value(row) * scale;
      colours[row][i] = level > 0 ? static_cast<std::uint8_t>(std::min(level + 0.5, 255.0)) : 0;
    }
  }
  return colours;
}

void setColours(Cloud& cloud, const std::vector<Rgb>& colours) {
  const bool painted_before =
      std::any_of(cloud.fields.begin(), cloud.fields.end(), [](const Field& field) {
        return field.name == "original_rgb" || field.name == "original_rgba" ||
               field.name == "original_red";
      });
  for (const std::string name : {"rgb", "rgba", "red", "green", "blue", "alpha"}) {
    Field* field = cloud.find(name);
    if (field == nullptr || std::count(cloud.axes.begin(), cloud.axes.end(), field->name) != 0) {
      continue;
    }
    if (painted_before) {
      cloud.remove(name);
    } else {
      if (field->isPackedColour()) field->type = Type::u32;
      field->name = cloud.freeName("original_" + name);
    }
  }
  for (std::size_t i = 0; i < 3; ++i) {
    Field& channel = cloud.fields.emplace_back(cloud.freeName(kChannels[i]), Type::u8, cloud.size);
    for (std::size_t row = 0; row < cloud.size; ++row) store(&channel.bytes[row], colours[row][i]);
  }
}

void packColour(Cloud& cloud) {
  if (cloud.find("rgb") != nullptr || cloud.find("rgba") != nullptr) return;
  std::vector<Field*> channels;
  for (const char* name : kChannels) {
    Field* field = cloud.find(name);
    if (field == nullptr || field->type != Type::u8 || field->count != 1 || field->text) break;
    channels.push_back(field);
  }
  if (channels.size() < 3) return;
  // PCL's point types match `rgb` only as a float, and `rgba` only as an integer.
  Field packed = channels.size() == 3 ? Field("rgb", Type::f32) : Field("rgba", Type::u32);
  packed.bytes.assign(4 * cloud.size, 0);
  for (std::size_t i = 0; i < channels.size(); ++i) {
    for (std::size_t row = 0; row < cloud.size; ++row) {
      packed.bytes[4 * row + kByteOfChannel[i]] = channels[i]->bytes[row];
    }
  }
  *channels[0] = std::move(packed);
  for (std::size_t i = 1; i < channels.size(); ++i) cloud.remove(kChannels[i]);
}

void unpackColour(Cloud& cloud) {
  auto at = findPacked(cloud.fields);
  if (at == cloud.fields.end() || cloud.find("red") != nullptr) return;
  const Field packed = std::move(*at);
  at = cloud.fields.erase(at);
  for (std::size_t i = 0; i < packed.name.size(); ++i) {
    Field channel(kChannels[i], Type::u8, cloud.size);
    for (std::size_t row = 0; row < cloud.size; ++row) {
      channel.bytes[row] = packed.bytes[4 * row + kByteOfChannel[i]];
    }
    at = cloud.fields.insert(at, std::move(channel)) + 1;
  }
}

}  // namespace pcl::lodd::detail
