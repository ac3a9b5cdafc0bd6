#include "runtime/allocator.h"

#include <malloc.h>

#include <cstdlib>
#include <cstring>
#include <utility>

#include "base/diagnostic.h"
#include "base/huge_pages.h"

namespace rk::runtime {
namespace {

constexpr size_t chunk_bytes = size_t{32} << 10;

}  // namespace

Allocator::~Allocator() {
    for (Block* block : {chunks_, large_}) {
        while (block != nullptr) free_block(std::exchange(block, block->next));
    }
}

Object* Allocator::grow(Object* object, size_t old_bytes, size_t new_bytes) {
    if (old_bytes > largest_small)
        return link_large(resize_block(reinterpret_cast<Block*>(object) - 1, sizeof(Block) + new_bytes));
    Object* moved = allocate(new_bytes);
    std::memcpy(moved, object, old_bytes);
    free(object, old_bytes);
    return moved;
}

void Allocator::trim() noexcept {
    free_ = {};
    for (Block** link = &chunks_; *link != nullptr;) {
        Block* chunk = *link;
        const auto free_before = free_;
        bool is_empty = true;
        for (char* at = chunk->begin(); at != chunk->end();) {
            auto* cell = reinterpret_cast<Object*>(at);
            const size_t bytes = size_of_cell(cell);
            at += bytes;
            if (cell->type == nullptr)
                free(cell, bytes);
            else
                is_empty = false;
        }
        if (is_empty) {
            free_ = free_before;
            *link = chunk->next;
            free_block(chunk);
        } else {
            link = &chunk->next;
        }
    }
}

Object* Allocator::cut(size_t bytes) {
    if (chunks_ == nullptr || sizeof(Block) + chunks_->used + bytes > chunk_bytes) {
        Block* chunk = resize_block(nullptr, chunk_bytes);
        chunk->used = 0;
        chunk->next = std::exchange(chunks_, chunk);
    }
    auto* cell = reinterpret_cast<Object*>(chunks_->end());
    chunks_->used += bytes;
    return cell;
}

Object* Allocator::allocate_large(size_t bytes) {
    Block* block = resize_block(nullptr, sizeof(Block) + bytes);
    block->previous = nullptr;
    block->next = large_;
    return link_large(block);
}

/// Points the block's neighbours at it.
Object* Allocator::link_large(Block* block) {
    (block->previous != nullptr ? block->previous->next : large_) = block;
    if (block->next != nullptr) block->next->previous = block;
    return reinterpret_cast<Object*>(block->begin());
}

void Allocator::free_large(Object* object) noexcept {
    Block* block = reinterpret_cast<Block*>(object) - 1;
    (block->previous != nullptr ? block->previous->next : large_) = block->next;
    if (block->next != nullptr) block->next->previous = block->previous;
    free_block(block);
}

/// Makes a block if `old` is null.
Allocator::Block* Allocator::resize_block(Block* old, size_t bytes) {
    const size_t more = bytes - (old != nullptr ? old->bytes : 0);
    if (!guard_.can_charge(more)) trim();
    guard_.charge(more);
    auto* block = static_cast<Block*>(std::realloc(old, bytes));
    if (block == nullptr) {
        guard_.refund(more);
        raise(Code::out_of_memory, fmt::format("the system cannot give {} more bytes", more));
    }
    prefer_huge_pages(block, malloc_usable_size(block));
    block->bytes = bytes;
    return block;
}

void Allocator::free_block(Block* block) noexcept {
    guard_.refund(block->bytes);
    std::free(block);
}

}  // namespace rk::runtime
