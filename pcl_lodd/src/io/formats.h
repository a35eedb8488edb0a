#pragma once

#include <functional>

#include "io/cloud/columns.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

/// A line of the table that drives reading, writing, help texts and messages.
struct Format {
  enum class Kind {
    /// Named fields, from bytes that the parser gets as they are.
    binary,
    /// Named fields, from text or a text header, which the parser gets as UTF-8.
    text,
    /// Text in columns, any of which may be a coordinate. The parser chooses the axes.
    table
  };

  /// As users know it.
  std::string name;
  /// In lower case, with their dots. Only the first is written.
  std::vector<std::string> extensions;
  /// How a file of this format starts, which overrules its extension. Lower case matches any case.
  std::vector<std::string> signatures;
  Kind kind;
  /// Throws FormatError, and allocates no more than the content can fill.
  std::function<Cloud(std::string_view content, const ColumnChoice& choice)> parse;
  /// Returns a warning for the user, or nothing. Empty for a format that is only read.
  std::function<std::string(Cloud cloud, OutputFile& file)> write = nullptr;
};

const std::vector<Format>& formats();

/// The format that has this extension, or null.
const Format* formatNamed(const std::string& extension);
/// The format whose signature starts the content, or null.
const Format* formatDeclared(std::string_view content);

/// The formats that are read, for a person: "PCD, PLY or LAS".
std::string readableFormats();

/// The extensions that can be written.
const std::vector<std::string>& cloudExtensions();
/// The same for a person: ".pcd, .ply or .csv".
std::string writableFormats();

/// Throws io::UsageError for a name that promises COPC, whose octree is not written.
void requireCloudName(const std::string& path);

/// For an output whose name does not choose: the input's extension if that can be written and is
/// not .las; or else .ply.
std::string outputExtensionFor(const std::string& input);

}  // namespace pcl::lodd::detail
