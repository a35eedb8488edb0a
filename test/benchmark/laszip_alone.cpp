// Decodes a LAZ file with LASzip alone, on one thread, and prints the sum of its heights.
#include <laszip/laszip_api.h>

#include <algorithm>
#include <iostream>

int main(int argc, char** argv) {
  laszip_POINTER reader = nullptr;
  laszip_BOOL compressed = 0;
  if (argc != 2 || laszip_create(&reader) != 0 ||
      laszip_open_reader(reader, argv[1], &compressed) != 0) {
    std::cerr << "usage: pcl_lodd_laszip_alone FILE.laz\n";
    return 1;
  }
  laszip_header* header = nullptr;
  laszip_point* point = nullptr;
  laszip_get_header_pointer(reader, &header);
  laszip_get_point_pointer(reader, &point);
  const auto count = std::max<laszip_U64>(header->number_of_point_records,
                                          header->extended_number_of_point_records);
  laszip_I64 sum = 0;
  for (laszip_U64 i = 0; i < count; ++i) {
    if (laszip_read_point(reader) != 0) return 1;
    sum += point->Z;
  }
  std::cout << sum << "\n";
}
