#include "syntax/tree.h"

#include <algorithm>

#include "base/huge_pages.h"

namespace rk::syntax {

namespace {

template <typename T>
void make_room(std::vector<T>& items, size_t more) {
    if (items.capacity() - items.size() >= more) return;
    items.reserve(items.size() + std::max(more, items.size()));
    prefer_huge_pages(items.data(), items.capacity() * sizeof(T));
}

}  // namespace

Tree::Tree() : texts_(1), symbols_(64) {
    nodes_.push_back({.kind = NodeKind::Invalid, .height = 0});
}

Symbol Tree::intern(std::string_view name) {
    if (name.empty()) return Symbol::Empty;
    const auto hash = static_cast<uint32_t>(std::hash<std::string_view>()(name));
    const size_t mask = symbols_.size() - 1;
    size_t at = hash & mask;
    for (; symbols_[at].symbol != Symbol::Empty; at = (at + 1) & mask)
        if (symbols_[at].hash == hash && text(symbols_[at].symbol) == name) return symbols_[at].symbol;

    if (2 * texts_.size() > symbols_.size()) {
        grow_symbols();
        return intern(name);
    }
    const auto symbol = static_cast<Symbol>(texts_.size());
    texts_.emplace_back(name);
    symbols_[at] = {hash, symbol};
    return symbol;
}

void Tree::grow_symbols() {
    std::vector<Slot> larger(2 * symbols_.size());
    const size_t mask = larger.size() - 1;
    for (const Slot& slot : symbols_) {
        if (slot.symbol == Symbol::Empty) continue;
        size_t at = slot.hash & mask;
        while (larger[at].symbol != Symbol::Empty) at = (at + 1) & mask;
        larger[at] = slot;
    }
    symbols_ = std::move(larger);
}

void Tree::reserve_for(size_t source_bytes) {
    // Pages that stay untouched take no memory, but they do take address space, which may be capped.
    const size_t nodes = std::min(source_bytes / 2, size_t{4} << 20);
    make_room(nodes_, nodes);
    make_room(children_, nodes);
    make_room(literals_, nodes / 4);
}

NodeId Tree::add(Node node, std::span<const NodeId> children) {
    for (const NodeId child : children)
        node.height = std::max<int>(node.height, std::min((*this)[child].height + 1, UINT16_MAX));
    node.first = static_cast<uint32_t>(children_.size());
    node.child_count = static_cast<uint32_t>(children.size());
    for (const NodeId child : children) children_.push_back(child);
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Tree::add_literal(Node node, Literal value) {
    node.first = static_cast<uint32_t>(literals_.size());
    literals_.push_back(value);
    nodes_.push_back(node);
    return static_cast<NodeId>(nodes_.size() - 1);
}

}  // namespace rk::syntax
