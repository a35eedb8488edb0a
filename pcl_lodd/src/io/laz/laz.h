// LASzip trusts its input, and crashes on some damaged files. It therefore runs in a program of its
// own, companions/laszip, which also keeps it out of the library's dependencies.
#pragma once

#include "io/las/las_header.h"

namespace pcl::lodd::detail {

/// The records of a LAZ file's `count` points, as LAS would hold them. Throws FormatError.
Buffer<char> decodeLaz(std::string_view content, const LasHeader& header, std::size_t count);

/// Compresses such records, and makes the header that of a LAZ file. Throws FormatError.
Buffer<char> encodeLaz(const Buffer<char>& records, LasHeader& header);

}  // namespace pcl::lodd::detail
