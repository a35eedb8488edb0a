#include "io/las/las_conversion.h"

#include <cmath>
#include <limits>

#include "io/cloud/colour.h"
#include "io/cloud/field_names.h"
#include "io/las/las_values.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::array<const char*, 3> kAxes = {"x", "y", "z"};
constexpr std::array<const char*, 3> kChannels = {"red", "green", "blue"};
/// For each point format, the smallest one that has all of its fields and a colour.
constexpr std::array<int, 11> kFormatWithColour = {2, 3, 2, 3, 5, 5, 7, 7, 8, 10, 10};
constexpr int kFormatWithInfrared = 8;

LasSlot slotOf(Type type, unsigned width = 0) { return {"", 0, type, type, 1, 0, width, {}, ""}; }

/// Gives a coloured cloud 16-bit channels. False if it has no colour. With `as_in_las`, channels
/// that have 16 bits already stay as they are, however dark.
bool widenColour(Cloud& cloud, bool as_in_las) {
  unpackColour(cloud);
  const auto all = [&](const auto& holds) {
    return std::all_of(kChannels.begin(), kChannels.end(), [&](const char* name) {
      return cloud.find(name) != nullptr && holds(*cloud.find(name));
    });
  };
  const auto fits_byte = [](const Field& field) { return fitsSlot(slotOf(Type::u8), field); };
  const bool bytes =
      all(fits_byte) &&
      !(as_in_las && all([](const Field& field) { return field.type == Type::u16; }));
  if (!bytes && all([](const Field& field) { return fitsSlot(slotOf(Type::u16), field); })) {
    return true;
  }
  const std::vector<Rgb> colours = coloursOf(cloud);
  if (colours.empty()) return false;
  const auto put_wide = [&](const char* name, const auto& level) {
    Field wide(name, Type::u16, cloud.size);
    // 257 takes 255 to 65535.
    for (std::size_t row = 0; row < cloud.size; ++row) wide.set(row, 257 * level(row));
    cloud.put(std::move(wide));
  };
  for (std::size_t i = 0; i < 3; ++i) {
    Field* old = cloud.find(kChannels[i]);
    if (old != nullptr && !bytes) old->name = cloud.freeName("original_" + old->name);
    put_wide(kChannels[i], [&](std::size_t row) { return colours[row][i]; });
  }
  const Field* infrared = cloud.find("nir");
  if (bytes && cloud.las.empty() && infrared != nullptr && fits_byte(*infrared)) {
    put_wide("nir", [&](std::size_t row) { return infrared->value(row); });
  }
  return true;
}

/// LAS asks for intensities over the whole of 16 bits. They are stretched to that from the limits
/// that the input states, or else from fractions of 1. The old values are kept beside them.
void widenIntensity(Cloud& cloud) {
  Field* old = cloud.find("intensity");
  if (old == nullptr || old->text || old->count != 1) return;
  std::vector<std::array<double, 2>> limits = cloud.scales.intensity_limits;
  const Field* scan = limits.size() > 1 ? cloud.find("scan") : nullptr;
  if (limits.size() != 1 && scan == nullptr) {
    if (fitsSlot(slotOf(Type::u16), *old)) return;
    for (std::size_t row = 0; row < cloud.size; ++row) {
      if (old->value(row) < 0 || old->value(row) > 1) return;
    }
    limits = {{0, 1}};
  }
  Field wide("intensity", Type::u16, cloud.size);
  for (std::size_t row = 0; row < cloud.size; ++row) {
    const double number = scan != nullptr ? scan->value(row) : 0;
    const bool is_listed = number >= 0 && number < static_cast<double>(limits.size());
    const auto [low, high] =
        is_listed ? limits[static_cast<std::size_t>(number)] : std::array{0.0, 0.0};
    wide.set(row,
             high > low ? (old->value(row) - low) / (high - low) * UINT16_MAX : old->value(row));
  }
  old->name = cloud.freeName("original_" + old->name);
  cloud.fields.push_back(std::move(wide));
}

/// Whether `gps_time` is adjusted standard time, which it is made if it has another origin.
bool adjustTime(Cloud& cloud) {
  // A flight may count on past its week's end, but not through another week.
  constexpr double kTwoWeeks = 14 * 24 * 3600;
  Field* time = cloud.find("gps_time");
  if (time == nullptr || !fitsSlot(slotOf(Type::f64), *time)) return false;
  if (const std::optional<double> origin = cloud.scales.time_origin) {
    for (std::size_t row = 0; *origin != las::kTimeOrigin && row < cloud.size; ++row) {
      time->set(row, time->value(row) + (*origin - las::kTimeOrigin));
    }
    return true;
  }
  for (std::size_t row = 0; !cloud.scales.week_time && row < cloud.size; ++row) {
    if (std::abs(time->value(row)) > kTwoWeeks) return true;
  }
  return false;
}

/// The older point formats' whole degrees give the newer ones' scan angle.
void addScanAngle(Cloud& cloud) {
  const Field* rank = cloud.find("scan_angle_rank");
  if (rank == nullptr || cloud.find("scan_angle") != nullptr || !fitsSlot(slotOf(Type::i8), *rank))
    return;
  Field angle("scan_angle", Type::i16, cloud.size);
  for (std::size_t row = 0; row < cloud.size; ++row)
    angle.set(row, rank->value(row) / las::kAngleStep);
  cloud.fields.push_back(std::move(angle));
}

/// The field of that name, which is made with `value` in each row if the cloud has none that fits
/// in four bits.
Field& smallField(Cloud& cloud, const std::string& name, std::uint8_t value) {
  if (Field* field = cloud.find(name)) {
    if (fitsSlot(slotOf(Type::u8, 4), *field)) return *field;
    field->name = cloud.freeName("original_" + name);
  }
  cloud.put(fieldOf(name, Type::u8, std::vector<std::uint8_t>(cloud.size, value)));
  return cloud.fields.back();
}

/// Flags filled points as synthetic. LAS has no NaN, so a point without a position is flagged as
/// withheld, and put where it does not widen the bounds.
void setFlags(Cloud& cloud) {
  Field& flags = smallField(cloud, "classification_flags", 0);
  const Field* filled = cloud.find("lodd_filled");
  const std::array<Field*, 3> axes = {cloud.find("x"), cloud.find("y"), cloud.find("z")};
  const auto placed = [&](std::size_t row) {
    return std::isfinite(axes[0]->value(row)) && std::isfinite(axes[1]->value(row)) &&
           std::isfinite(axes[2]->value(row));
  };
  std::size_t first = 0;
  while (first < cloud.size && !placed(first)) ++first;
  for (std::size_t row = 0; row < cloud.size; ++row) {
    unsigned bits = filled != nullptr && filled->value(row) == 1 ? kSyntheticFlag : 0;
    if (!placed(row)) {
      bits |= kWithheldFlag;
      for (Field* axis : axes) axis->set(row, first < cloud.size ? axis->value(first) : 0);
    }
    if (bits != 0) flags.set(row, static_cast<unsigned>(flags.value(row)) | bits);
  }
}

/// Chooses a round offset, and the coarsest power of ten as the scale that keeps all that the
/// values hold. Failing that, it is the finest at which they fit in 32 bits.
void chooseScale(const Field& field, std::size_t rows, std::size_t axis, LasHeader& header) {
  // Finer steps than these decimals give are below a double's precision on the globe.
  constexpr int kMostDecimals = 12;
  // LAS users expect at least centimetres, even of whole numbers.
  constexpr int kFewestDecimals = 2;
  double low = rows > 0 ? field.value(0) : 0, high = low;
  for (std::size_t row = 0; row < rows; ++row) {
    low = std::min(low, field.value(row));
    high = std::max(high, field.value(row));
  }
  const double offset = std::round(low / 2 + high / 2);
  const double extent = std::max({high - offset, offset - low, std::numeric_limits<double>::min()});
  const int finest = static_cast<int>(
      std::min<double>(kMostDecimals, std::floor(std::log10((INT32_MAX - 1) / extent))));
  const double precision = field.type == Type::f32 ? std::numeric_limits<float>::epsilon() / 2
                                                   : 2 * std::numeric_limits<double>::epsilon();
  int decimals = std::min(kFewestDecimals, finest);
  double steps = std::pow(10.0, decimals);
  for (std::size_t row = 0; row < rows && decimals < finest;) {
    const double value = field.value(row);
    const double error = std::round((value - offset) * steps) / steps + offset - value;
    if (std::abs(error) <= precision * std::abs(value) +
                               2 * std::numeric_limits<double>::epsilon() * std::abs(offset)) {
      ++row;
    } else {
      steps = std::pow(10.0, ++decimals);
    }
  }
  store(&header.bytes[las::kScalesAt + axis * sizeof(double)], 1 / steps);
  store(&header.bytes[las::kOffsetsAt + axis * sizeof(double)], offset);
}

LasHeader newHeader(const Cloud& cloud) {
  LasHeader header;
  header.bytes = "LASF";
  header.bytes.resize(las::kLongHeader);
  header.set<std::uint8_t>(las::kEncodingAt, las::kUsesWkt);
  header.set<std::uint8_t>(las::kVersionAt, 1);
  header.set<std::uint8_t>(las::kVersionAt + 1, 4);
  header.set<std::uint16_t>(las::kHeaderSizeAt, las::kLongHeader);
  header.set<std::uint8_t>(las::kFormatAt, las::kFirstExtendedFormat);
  header.set<std::uint16_t>(las::kStrideAt, las::kRecordSizes.at(las::kFirstExtendedFormat));
  for (std::size_t axis = 0; axis < 3; ++axis) {
    chooseScale(*cloud.find(kAxes[axis]), cloud.size, axis, header);
  }
  if (!cloud.crs.wkt.empty()) header.put(las::kWkt, "coordinate system", cloud.crs.wkt + '\0');
  return header;
}

}  // namespace

LasHeader convertForLas(Cloud& cloud) {
  const auto present = [&](const char* name) { return cloud.find(name) != nullptr; };
  const bool is_new = cloud.las.empty() || !std::all_of(kAxes.begin(), kAxes.end(), present);
  const bool as_in_las = !is_new || present("return_number");
  if (is_new) {
    standardiseNames(cloud, kPlyNormal, kPcdNormal);
    makeNamesUnique(cloud);
    if (!present("z")) throw FormatError("LAS needs at least two coordinates");
    for (const char* name : {"return_number", "number_of_returns"}) smallField(cloud, name, 1);
    widenIntensity(cloud);
    addScanAngle(cloud);
  }
  setFlags(cloud);
  LasHeader header = is_new ? newHeader(cloud) : parseLasHeader(cloud.las);
  if (is_new) header.flag(las::kStandardTime, adjustTime(cloud));
  // Channels that the input held as extra bytes stay there, so that its point format is kept.
  std::vector<std::string> warnings;
  const std::vector<LasSlot> slots = lasSlots(header, warnings);
  const bool is_kept = std::any_of(slots.begin(), slots.end(), [&](const LasSlot& slot) {
    const Field* field = cloud.find(slot.name);
    return !slot.description.empty() && field != nullptr && field->type == slot.type &&
           (field == cloud.find("red") || field == cloud.find("r") || field->isPackedColour());
  });
  int format = header.format();
  if (!is_kept && widenColour(cloud, as_in_las)) {
    format = is_new && present("nir") ? kFormatWithInfrared : kFormatWithColour.at(format);
  }
  header.set<std::uint8_t>(las::kFormatAt, format);
  return header;
}

}  // namespace pcl::lodd::detail
