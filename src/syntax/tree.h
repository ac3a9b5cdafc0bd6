#pragma once

#include <deque>
#include <span>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "base/source.h"
#include "values/decimal.h"
#include "values/period.h"

namespace rk::syntax {

enum class NodeKind : uint8_t {
#define NODE(name) name,
#include "syntax/nodes.def"
};

enum class NodeId : uint32_t { None };
/// An interned name. Symbol::Empty is "".
enum class Symbol : uint32_t { Empty };

using Literal = std::variant<int64_t, double, Decimal, Date, Period>;

struct Node {
    NodeKind kind;
    /// The parser lost a part of this Block, Program, Struct or Function's head, so what seems missing from
    /// it is not worth reporting.
    bool is_damaged = false;
    uint16_t height = 1;
    Symbol name = Symbol::Empty;
    Span span;
    Span name_span;      ///< of the name or the operator
    uint32_t first = 0;  ///< the first child's place, or the literal's
    uint32_t child_count = 0;
};

/// The syntax of every file of a program, in any dialect. It only grows.
class Tree {
public:
    Tree();

    const Node& operator[](NodeId id) const { return nodes_[static_cast<uint32_t>(id)]; }
    /// Valid until the next node is added.
    std::span<const NodeId> children(NodeId id) const {
        const Node& node = (*this)[id];
        return node.child_count == 0 ? std::span<const NodeId>()
                                     : std::span(&children_[node.first], node.child_count);
    }
    NodeId child(NodeId id, size_t index) const { return children_[(*this)[id].first + index]; }
    const Literal& literal(NodeId id) const { return literals_[(*this)[id].first]; }
    std::string_view name(NodeId id) const { return text((*this)[id].name); }

    std::string_view text(Symbol symbol) const { return texts_[static_cast<uint32_t>(symbol)]; }
    Symbol intern(std::string_view text);

    /// Fills in the node's height and children.
    NodeId add(Node node, std::span<const NodeId> children = {});
    NodeId add_literal(Node node, Literal value);
    /// Makes room for the nodes that this much source is likely to need, so that they are not copied as they
    /// grow.
    void reserve_for(size_t source_bytes);

private:
    struct Slot {
        uint32_t hash = 0;
        Symbol symbol = Symbol::Empty;  ///< marks a free slot
    };

    void grow_symbols();

    std::vector<Node> nodes_;
    std::vector<NodeId> children_;
    std::vector<Literal> literals_;
    std::deque<std::string> texts_;
    std::vector<Slot> symbols_;  ///< a hash table with linear probing, at most half full
};

}  // namespace rk::syntax
