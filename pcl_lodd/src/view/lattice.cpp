#include "view/lattice.h"

#include <hwy/contrib/sort/vqsort.h>

#include "core/statistics.h"

namespace pcl::lodd::detail {

std::optional<Lattice> findLattice(std::vector<float>& values) {
  constexpr std::size_t kFewestValues = 200;
  constexpr std::size_t kFewestTeeth = 8;
  constexpr std::size_t kManyMissingTeeth = 40;
  constexpr double kMostOff = 0.01;
  if (values.size() < kFewestValues) return std::nullopt;
  hwy::Sorter()(values.data(), values.size(), hwy::SortAscending());
  std::vector<float> gaps(values.size() - 1);
  for (std::size_t i = 0; i < gaps.size(); ++i) gaps[i] = values[i + 1] - values[i];
  // The widest gaps are the pitch, but for a few where whole teeth of the comb are missing.
  for (const std::size_t missing : {kFewestTeeth - 2, kManyMissingTeeth}) {
    std::nth_element(gaps.data(), gaps.data() + missing, gaps.data() + gaps.size(),
                     std::greater<>());
    std::vector<float> teeth;
    for (std::size_t begin = 0, end = 1; end <= values.size(); ++end) {
      if (end < values.size() && values[end] - values[end - 1] <= gaps[missing] / 2) continue;
      teeth.push_back(values[(begin + end) / 2]);
      begin = end;
    }
    if (teeth.size() < kFewestTeeth || 2 * teeth.size() > values.size()) continue;
    std::vector<float> pitches(teeth.size() - 1);
    for (std::size_t i = 0; i < pitches.size(); ++i) pitches[i] = teeth[i + 1] - teeth[i];
    const float rough = quantile(pitches, 0.5);
    float steps = 0;
    for (const float pitch : pitches) steps += std::round(pitch / rough);
    const Lattice lattice{teeth.front(), (teeth.back() - teeth.front()) / steps};
    const std::size_t off = std::count_if(values.begin(), values.end(),
                                          [&](float v) { return std::isnan(lattice.index(v)); });
    if (static_cast<double>(off) <= kMostOff * static_cast<double>(values.size())) return lattice;
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
