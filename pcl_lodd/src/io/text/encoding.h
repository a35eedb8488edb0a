#pragma once

#include <string>
#include <string_view>

namespace pcl::lodd::detail {

/// The content as UTF-8 with no byte-order mark. UTF-16 is converted into `storage`.
std::string_view decodeText(std::string_view content, std::string& storage);

/// The text if it is UTF-8, or else its conversion from Windows-1252.
std::string asUtf8(std::string_view text);

/// A short, printable form of a file's text, in quotes, for a message.
std::string quote(std::string_view text);

}  // namespace pcl::lodd::detail
