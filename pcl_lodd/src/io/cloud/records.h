#pragma once

#include "io/cloud/cloud.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// Fills a field from records that hold it at the same place in each, `stride` bytes apart.
void unpackField(const char* first, std::size_t stride, std::size_t rows, bool big_endian,
                 Field& field);

/// Copies a field's rows [begin, end) into such records.
void packField(const Field& field, std::size_t begin, std::size_t end, char* first,
               std::size_t stride);

/// The bytes of one row of all the fields.
std::size_t recordSize(const std::vector<Field>& fields);

/// Writes the fields row by row, back to back.
void writeRecords(const std::vector<Field>& fields, std::size_t rows, OutputFile& file);

/// Throws unless `available` bytes, which start at `offset` in the file, hold the records.
void requireRecords(std::size_t rows, std::size_t stride, std::size_t available,
                    std::size_t offset);

}  // namespace pcl::lodd::detail
