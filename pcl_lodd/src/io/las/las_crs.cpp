#include "io/las/las_crs.h"

#include "io/crs/geo_keys.h"
#include "io/gis/gdal.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

// The records of GeoTIFF keys have the numbers of TIFF's tags.
constexpr las::RecordKind kKeys = {"LASF_Projection", 34735};
constexpr las::RecordKind kKeyDoubles = {"LASF_Projection", 34736};
constexpr las::RecordKind kKeyTexts = {"LASF_Projection", 34737};
// libLAS wrote WKT under its own name before LAS had a record for it.
constexpr las::RecordKind kLiblasWkt = {"liblas", 2112};

}  // namespace

Crs lasCrs(const LasHeader& header, std::vector<std::string>& warnings) {
  const GeoKeys keys{header.body(kKeys), header.body(kKeyDoubles), header.body(kKeyTexts)};
  const std::string_view wkt = header.body(las::kWkt);
  // From version 1.4 on, a bit of the header says which of the two forms counts.
  const bool keys_count = header.isLong() && !header.has(las::kUsesWkt);
  std::string fault;
  Crs crs = keys_count ? Crs() : crsOfWkt(wkt);
  // GDAL gives a vertical code its usual unit, though NAVD88's is often paired with a key for feet.
  const double height_unit = heightUnitOfKeys(keys);
  if (crs.wkt.empty()) crs = withHeightUnit(crsOfKeys(keys, fault), height_unit);
  for (const std::string_view text : {wkt, header.body(kLiblasWkt)}) {
    if (!crs.wkt.empty()) break;
    if (Crs stated = crsOfWkt(text); !stated.wkt.empty()) crs = std::move(stated);
  }
  if (crs.wkt.empty() && fault.empty() && wkt.find('[') != std::string_view::npos) {
    fault = "its WKT cannot be read";
  }
  if (crs.wkt.empty() && !fault.empty()) {
    warnings.push_back("its coordinate system is unknown, because " + fault);
  }
  return crs.height_unit > 0 ? crs : withHeightUnit(crs, height_unit);
}

void useWkt1(LasHeader& header, std::vector<std::string>& warnings) {
  if (header.isLong() && header.format() >= las::kFirstExtendedFormat &&
      header.body(kKeys).empty()) {
    header.flag(las::kUsesWkt, true);
  }
  const std::string wkt = crsOfWkt(header.body(las::kWkt)).wkt;
  if (header.minor() > 4 || !isWkt2(wkt)) return;
  std::string fault = "this system has no such form";
  try {
    const std::string older = gdal().asWkt1(wkt);
    if (!older.empty()) return header.put(las::kWkt, "coordinate system", older + '\0');
  } catch (const FormatError& error) {
    fault = error.what();
  }
  warnings.push_back(
      "its coordinate system stays WKT 2, which some readers refuse: LAS asks for "
      "WKT 1, and " +
      fault);
}

}  // namespace pcl::lodd::detail
