#include "search/sort_keys.h"

#ifndef PCL_LODD_WITHOUT_HIGHWAY
#include <hwy/contrib/sort/vqsort.h>
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "core/parallel.h"

namespace pcl::lodd::detail {
namespace {

constexpr int kBucketBits = 9;
constexpr std::size_t kBuckets = 1U << kBucketBits;

void sortSerially(Key* keys, std::size_t count) {
#ifdef PCL_LODD_WITHOUT_HIGHWAY
  std::sort(keys, keys + count);
#else
  thread_local const hwy::Sorter sorter;
  sorter(keys, count, hwy::SortAscending());
#endif
}

}  // namespace

// One pass of MSD radix sort, and then the buckets are sorted in parallel.
void sortKeys(Key* keys, std::size_t count) {
  if (count <= kLightGrain) return sortSerially(keys, count);
  const auto bucket_of = [](Key key) { return key >> (64 - kBucketBits); };
  std::vector<std::array<std::uint32_t, kBuckets>> next(pieceCount(count, kLightGrain));
  parallelEach(count, kLightGrain,
               [&](std::size_t i) { ++next[i / kLightGrain][bucket_of(keys[i])]; });
  std::array<std::uint32_t, kBuckets + 1> starts{};
  for (std::size_t bucket = 0; bucket < kBuckets; ++bucket) {
    std::uint32_t at = starts[bucket];
    for (auto& piece : next) at += std::exchange(piece[bucket], at);
    starts[bucket + 1] = at;
  }
  Buffer<Key> dealt(count);
  parallelEach(count, kLightGrain, [&](std::size_t i) {
    dealt[next[i / kLightGrain][bucket_of(keys[i])]++] = keys[i];
  });
  parallelEach(kBuckets, 1, [&](std::size_t bucket) {
    const std::size_t size = starts[bucket + 1] - starts[bucket];
    sortSerially(dealt.data() + starts[bucket], size);
    std::copy_n(dealt.data() + starts[bucket], size, keys + starts[bucket]);
  });
}

}  // namespace pcl::lodd::detail
