// With no argument, a short seeded mutation test of every parser. With a folder, it writes the
// sample files there as a corpus for the fuzzer.
#include <array>
#include <fstream>
#include <iostream>
#include <random>

#include "fuzz/exercise.h"
#include "support/e57_file.h"
#include "support/sample_files.h"

namespace pcl::lodd::test {
namespace {

constexpr int kMutantsOfEach = 1500;

std::string mutated(std::string content, std::mt19937& random) {
  const std::array<std::string, 10> tokens = {
      "4294967295", "-1", "0", "nan", "1e999", "\n", ",", "\"", "\xFF\xFF\xFF\x7F", "2000000000"};
  for (auto edits = 1 + random() % 3; edits > 0 && !content.empty(); --edits) {
    const std::size_t at = random() % content.size();
    switch (random() % 5) {
      case 0:
        content[at] = static_cast<char>(random());
        break;
      case 1:
        content.erase(at, 1 + random() % 8);
        break;
      case 2:
        content.resize(at);
        break;
      case 3:
        content.insert(at, content.substr(random() % content.size(), 16));
        break;
      default:
        content.replace(at, 1, tokens.at(random() % tokens.size()));
    }
  }
  return content;
}

bool survivesMutations() {
  std::mt19937 random(1);
  std::array<int, 2> outcomes{};
  for (const SampleFile& file : sampleFiles()) {
    for (int i = 0; i < kMutantsOfEach; ++i) {
      const bool keeps_checksums = file.extension == ".e57" && i % 10 != 0;
      const std::string text = keeps_checksums ? e57Paged(mutated(e57Unpaged(file.content), random))
                                               : mutated(file.content, random);
      // An allocation of the exact size, so that ASan sees a read one byte past the end.
      const std::vector<char> bytes(text.begin(), text.end());
      ++outcomes.at(exercise({bytes.data(), bytes.size()}, file.extension) ? 1 : 0);
    }
  }
  std::cout << outcomes[1] << " mutants were read, and " << outcomes[0] << " refused\n";
  return outcomes[0] > kMutantsOfEach && outcomes[1] > kMutantsOfEach;
}

}  // namespace
}  // namespace pcl::lodd::test

int main(int argc, char** argv) {
  if (argc < 2) return pcl::lodd::test::survivesMutations() ? 0 : 1;
  for (const auto& file : pcl::lodd::test::sampleFiles()) {
    std::ofstream(std::string(argv[1]) + "/" + file.name + file.extension, std::ios::binary)
        << file.content;
  }
}
