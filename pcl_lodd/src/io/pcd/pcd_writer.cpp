#include "io/cloud/colour.h"
#include "io/cloud/field_names.h"
#include "io/cloud/origin.h"
#include "io/cloud/records.h"
#include "io/cloud/type_names.h"
#include "io/cloud/viewpoint.h"
#include "io/crs/crs_comment.h"
#include "io/pcd/pcd.h"

namespace pcl::lodd::detail {

void writePcd(Cloud cloud, OutputFile& file) {
  standardiseNames(cloud, kPlyNormal, kPcdNormal);
  subtractOrigin(cloud);
  packColour(cloud);
  makeNamesUnique(cloud);
  std::string names, sizes, types, counts;
  for (const Field& field : cloud.fields) {
    names += " " + field.name;
    sizes += " " + std::to_string(sizeOf(field.type));
    types += " " + std::string(namesOf(field.type).pcd);
    counts += " " + std::to_string(field.count);
  }
  file.write("# .PCD v0.7 - Point Cloud Data file format\n" + originComment(cloud, "#") +
             crsComments(cloud.crs, "#") + scaleComments(cloud.scales, "#") +
             "VERSION 0.7\nFIELDS" + names + "\nSIZE" + sizes + "\nTYPE" + types + "\nCOUNT" +
             counts + "\nWIDTH " + std::to_string(cloud.size / cloud.height) + "\nHEIGHT " +
             std::to_string(cloud.height) + "\nVIEWPOINT" + viewpointText(cloud) + "\nPOINTS " +
             std::to_string(cloud.size) + "\nDATA binary\n");
  writeRecords(cloud.fields, cloud.size, file);
}

}  // namespace pcl::lodd::detail
