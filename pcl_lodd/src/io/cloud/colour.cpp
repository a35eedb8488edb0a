#include "io/cloud/colour.h"

#include <algorithm>

#include "core/parallel.h"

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

using Channels = std::vector<const Field*>;
using ChannelNames = std::array<const char*, 3>;
constexpr ChannelNames kPlainNames = {"red", "green", "blue"};
constexpr ChannelNames kFullNames = {"full_red", "full_green", "full_blue"};
constexpr ChannelNames kDiffuseNames = {"diffuse_red", "diffuse_green", "diffuse_blue"};

/// All three, or none.
Channels channelsNamed(const Cloud& cloud, const ChannelNames& names) {
  Channels channels;
  for (const char* name : names) {
    const Field* field = cloud.find(name);
    if (field == nullptr || field->text || field->count != 1) return {};
    channels.push_back(field);
  }
  return channels;
}

Channels findChannels(const Cloud& cloud) {
  for (const ChannelNames& names : {kPlainNames, ChannelNames{"r", "g", "b"}, kDiffuseNames}) {
    Channels channels = channelsNamed(cloud, names);
    if (!channels.empty()) return channels;
  }
  return {};
}

bool isByte(const Field* field) {
  return field != nullptr && field->type == Type::u8 && field->count == 1 && !field->text;
}

bool areBytes(const Channels& channels) {
  return !channels.empty() && std::all_of(channels.begin(), channels.end(), isByte);
}

std::vector<Rgb> coloursIn(const Channels& channels, std::size_t rows) {
  double brightest = 0;
  for (const Field* channel : channels) {
    for (std::size_t row = 0; row < rows; ++row)
      brightest = std::max(brightest, channel->value(row));
  }
  // Channels run to 1, to 255 or to 65535, and no format says which. Sixteen bits are most often
  // a byte times 256 or 257, and the high byte gives either back.
  const bool deep = brightest > 255;
  // In a table, a channel that is only ever 0 or 1 is a column of integers.
  const bool has_fractions = std::any_of(
      channels.begin(), channels.end(), [](const Field* field) { return isFloating(field->type); });
  const double scale = deep ? 1.0 / 256 : has_fractions && brightest <= 1 ? 255 : 1;
  std::vector<Rgb> colours(rows);
  parallelEach(rows, kLightGrain, [&](std::size_t row) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double level = channels[i]->value(row) * scale + (deep ? 0 : 0.5);
      colours[row][i] = level > 0 ? static_cast<std::uint8_t>(std::min(level, 255.0)) : 0;
    }
  });
  return colours;
}

void appendChannels(Cloud& cloud, const std::vector<Rgb>& colours) {
  for (std::size_t i = 0; i < 3; ++i) {
    Field& channel = cloud.fields.emplace_back(cloud.freeName(kChannels[i]), Type::u8, cloud.size);
    for (std::size_t row = 0; row < cloud.size; ++row) store(&channel.bytes[row], colours[row][i]);
  }
}

/// PCL's point types match `rgb` only as a float, and `rgba` only as an integer.
Field packedField(const std::vector<Rgb>& colours, const Field* alpha) {
  Field packed = alpha == nullptr ? Field("rgb", Type::f32) : Field("rgba", Type::u32);
  packed.bytes.assign(4 * colours.size(), 0);
  for (std::size_t row = 0; row < colours.size(); ++row) {
    for (std::size_t i = 0; i < 3; ++i) store(packed.at(row) + kByteOfChannel[i], colours[row][i]);
    if (alpha != nullptr) packed.at(row)[kByteOfChannel[3]] = alpha->bytes[row];
  }
  return packed;
}

/// PCL takes the byte channels of a PLY file for one value, and fails unless they follow each other
/// in order. A byte channel that is part of no colour is made a wider, ordinary field.
void orderChannels(Cloud& cloud) {
  const bool whole = areBytes(channelsNamed(cloud, kPlainNames));
  const bool diffuse = areBytes(channelsNamed(cloud, kDiffuseNames));
  Field* previous = nullptr;
  for (const char* name : kChannels) {
    Field* channel = cloud.find(name);
    if (!isByte(channel) || (!whole && diffuse)) continue;
    if (!whole) {
      const auto* levels = reinterpret_cast<const std::uint8_t*>(channel->bytes.data());
      *channel = fieldOf(channel->name, Type::u16,
                         std::vector<std::uint16_t>(levels, levels + cloud.size));
      continue;
    }
    channel->name = name;
    if (previous == nullptr) {
      previous = channel;
    } else if (channel > previous) {
      std::rotate(++previous, channel, channel + 1);
    } else {
      std::rotate(channel, channel + 1, previous + 1);
    }
  }
}

}  // namespace

std::vector<Rgb> coloursOf(const Cloud& cloud) {
  const Channels channels = findChannels(cloud);
  if (!channels.empty()) return coloursIn(channels, cloud.size);
  const auto packed = findPacked(cloud.fields);
  std::vector<Rgb> colours(packed == cloud.fields.end() ? 0 : cloud.size);
  for (std::size_t row = 0; row < colours.size(); ++row) {
    for (std::size_t i = 0; i < 3; ++i) {
      colours[row][i] = load<std::uint8_t>(packed->at(row) + kByteOfChannel[i]);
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
  appendChannels(cloud, colours);
}

void packColour(Cloud& cloud) {
  const Channels channels = findChannels(cloud);
  if (channels.empty() || cloud.find("rgb") != nullptr || cloud.find("rgba") != nullptr) return;
  const bool replaces = areBytes(channelsNamed(cloud, kPlainNames));
  const bool has_alpha = replaces && isByte(cloud.find("alpha"));
  Field packed =
      packedField(coloursIn(channels, cloud.size), has_alpha ? cloud.find("alpha") : nullptr);
  if (!replaces) return cloud.put(std::move(packed));
  *cloud.find("red") = std::move(packed);
  for (std::size_t i = 1; i < (has_alpha ? 4 : 3); ++i) cloud.remove(kChannels[i]);
}

void narrowColour(Cloud& cloud) {
  unpackColour(cloud);
  const Channels channels = findChannels(cloud);
  const bool serves =
      areBytes(channelsNamed(cloud, kPlainNames)) || areBytes(channelsNamed(cloud, kDiffuseNames));
  if (!channels.empty() && !serves) {
    const std::vector<Rgb> colours = coloursIn(channels, cloud.size);
    for (std::size_t i = 0; i < 3; ++i) {
      if (Field* wide = cloud.find(kPlainNames[i])) wide->name = cloud.freeName(kFullNames[i]);
    }
    appendChannels(cloud, colours);
  }
  orderChannels(cloud);
}

void restoreWideColour(Cloud& cloud) {
  const Channels plain = channelsNamed(cloud, kPlainNames);
  if (plain.empty()) return;
  const Channels full = channelsNamed(cloud, kFullNames);
  const Field* packed = cloud.find("rgb");
  // If another program has painted the narrow colours since, both are kept.
  if (!areBytes(plain)) {
    if (packed != nullptr &&
        packed->bytes == packedField(coloursIn(plain, cloud.size), nullptr).bytes) {
      cloud.remove("rgb");
    }
  } else if (!full.empty() && coloursIn(full, cloud.size) == coloursIn(plain, cloud.size)) {
    for (std::size_t i = 0; i < 3; ++i) {
      cloud.remove(kPlainNames[i]);
      cloud.find(kFullNames[i])->name = kPlainNames[i];
    }
  }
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
