#pragma once

#include <cstddef>
#include <functional>
#include <iterator>
#include <vector>

namespace pcl::lodd::detail {

/// Sets the thread count of this thread's parallel loops while it lives. 0 leaves it as it is.
class Job {
 public:
  explicit Job(int threads);
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

 private:
  int outer_threads_;
};

/// Calls body(begin, end) on the pieces of [0, count) that start at multiples of `grain`. The
/// pieces are the same for any number of threads. An exception from a piece is thrown again here.
void parallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body);

/// Rows in a piece of a loop that does a few nanoseconds of work for each.
constexpr std::size_t kLightGrain = 16384;
/// The same for a few microseconds.
constexpr std::size_t kHeavyGrain = 256;

template <typename Body>
void parallelEach(std::size_t count, std::size_t grain, const Body& body) {
  parallelFor(count, grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

constexpr std::size_t pieceCount(std::size_t count, std::size_t grain) {
  return (count + grain - 1) / grain;
}

/// Joins, in order, what body(i, list) appends to `list` for each i in [0, count).
template <typename List, typename Body>
List parallelCollect(std::size_t count, std::size_t grain, const Body& body) {
  std::vector<List> pieces(pieceCount(count, grain));
  parallelFor(count, grain, [&](std::size_t begin, std::size_t end) {
    List piece;
    for (std::size_t i = begin; i < end; ++i) body(i, piece);
    pieces[begin / grain] = std::move(piece);
  });
  std::size_t size = 0;
  for (const List& piece : pieces) size += piece.size();
  List all;
  all.reserve(size);
  for (List& piece : pieces) {
    all.insert(all.end(), std::make_move_iterator(piece.begin()),
               std::make_move_iterator(piece.end()));
  }
  return all;
}

}  // namespace pcl::lodd::detail
