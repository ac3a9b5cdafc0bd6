#pragma once

#include <cstddef>

/// Faulting ordinary pages in one by one can take several times as long as computing what goes into them.
namespace rk {

constexpr size_t huge_page_bytes = size_t{2} << 20;

/// Asks for huge pages under a block of at least two. The advice covers every page that the block touches,
/// since realloc cannot remap a mapping that advice has split.
void prefer_huge_pages(void* block, size_t bytes);

/// A block that starts at a huge page, for std::free to give back; or null.
void* allocate_huge_pages(size_t bytes);

}  // namespace rk
