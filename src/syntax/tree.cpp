#include "syntax/tree.h"

#include <algorithm>

namespace rk::syntax {

Tree::Tree() {
    nodes_.push_back({.kind = NodeKind::Invalid, .height = 0});
    intern("");
}

Symbol Tree::intern(std::string_view text) {
    if (const auto found = symbols_.find(text); found != symbols_.end()) return found->second;
    const auto symbol = static_cast<Symbol>(texts_.size());
    return symbols_[texts_.emplace_back(text)] = symbol;
}

NodeId Tree::add(Node node, std::span<const NodeId> children) {
    for (const NodeId child : children)
        node.height = std::max<int>(node.height, std::min((*this)[child].height + 1, UINT16_MAX));
    node.first = static_cast<uint32_t>(children_.size());
    node.child_count = static_cast<uint32_t>(children.size());
    children_.insert(children_.end(), children.begin(), children.end());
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
