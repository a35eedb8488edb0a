// The library's way to LASzip, as a filter from standard input to standard output.
//
//   decode METHOD_SIZE COUNT THREADS   the laszip record's body and a LAZ file give LAS records
//   encode FORMAT STRIDE               LAS records give compressed points, that body, and its size
#include <sys/resource.h>

#include <iostream>
#include <vector>

#include "chunks.h"
#include "codec.h"

namespace {

namespace laz = pcl::lodd::laz;

std::string readInput() {
  std::string bytes;
  std::vector<char> block(1U << 20U);
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), stdin)) {
    bytes.append(block.data(), size);
  }
  return bytes;
}

void run(const std::vector<std::string>& words) {
  if (words.size() == 4 && words[0] == "decode") {
    std::string input = readInput();
    const std::string_view all = input;
    const std::size_t split = std::stoul(words[1]);
    laz::mendWaveVersion(&input.at(split), input.size() - split, all.substr(0, split));
    laz::decode(all.substr(split), all.substr(0, split), std::stoul(words[2]), std::stoi(words[3]));
  } else if (words.size() == 3 && words[0] == "encode") {
    std::string method;
    laz::print(laz::encode(readInput(), std::stoi(words[1]), std::stoul(words[2]), false, method));
    const std::uint64_t size = method.size();
    laz::print(method.append(reinterpret_cast<const char*>(&size), sizeof size));
  } else {
    throw std::runtime_error("this program is a part of pcl_lodd, and is not run by hand");
  }
}

}  // namespace

int main(int argc, char** argv) {
  // A crash on a damaged file is expected, and should leave no core file.
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);
  try {
    run({argv + 1, argv + argc});
    return 0;
  } catch (const std::bad_alloc&) {
    std::cerr << "there is not enough memory for LASzip\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
  }
  return 1;
}
