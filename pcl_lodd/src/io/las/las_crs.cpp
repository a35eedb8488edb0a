#include "io/las/las_crs.h"

#include "io/crs/geo_keys.h"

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
  const bool keys_count =
      header.isLong() && (header.get<std::uint8_t>(las::kEncodingAt) & las::kUsesWkt) == 0;
  std::string fault;
  Crs crs = keys_count ? Crs() : crsOfWkt(wkt);
  if (crs.wkt.empty()) crs = crsOfKeys(keys, fault);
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
  return withHeightUnit(std::move(crs), heightUnitOfKeys(keys));
}

}  // namespace pcl::lodd::detail
