#include "ir/flow.h"

#include <algorithm>
#include <numeric>

namespace rk::ir {
namespace {

bool is_dead_end(const Block& block) {
    return block.instructions.back().op == Op::Unreachable;
}

Groups find_predecessors(const Function& function) {
    Groups::Pairs edges;
    edges.reserve(2 * function.blocks.size());
    for (BlockId block = 0; block < function.blocks.size(); ++block)
        for (const BlockId next : successors(function.blocks[block])) edges.emplace_back(next, block);
    return {function.blocks.size(), edges};
}

/// Moves each block to its place, or drops it if that is no_block.
void renumber_blocks(Function& function, const std::vector<BlockId>& places, size_t count) {
    std::vector<Block> blocks(count);
    for (BlockId block = 0; block < places.size(); ++block) {
        if (places[block] == no_block) continue;
        for (BlockId& next : successors(function.blocks[block])) next = places[next];
        blocks[places[block]] = std::move(function.blocks[block]);
    }
    function.blocks = std::move(blocks);
}

/// Reverse postorder, in which a branch's dead end comes first, and otherwise its first target.
void order_topologically(Function& function) {
    struct Visit {
        BlockId block;
        uint32_t edges_taken;
    };
    std::vector<BlockId> places(function.blocks.size(), no_block);
    std::vector<Visit> path = {{0, 0}};
    places[0] = 0;
    BlockId finished = 0;
    while (!path.empty()) {
        Visit& visit = path.back();
        const std::span<const BlockId> targets = successors(function.blocks[visit.block]);
        if (visit.edges_taken == targets.size()) {
            places[visit.block] = finished++;
            path.pop_back();
            continue;
        }
        const uint32_t edge = visit.edges_taken++;
        const bool in_order = is_dead_end(function.blocks[targets.back()]);
        const BlockId next = targets[in_order ? edge : targets.size() - 1 - edge];
        if (places[next] != no_block) continue;
        places[next] = 0;
        path.push_back({next, 0});
    }
    for (BlockId& place : places)
        if (place != no_block) place = finished - 1 - place;
    renumber_blocks(function, places, finished);
}

/// For each block the header of the innermost loop around it (a header's own loop aside), or else block 0.
std::vector<BlockId> find_enclosing_loops(const Function& function) {
    const Groups predecessors = find_predecessors(function);
    const auto count = static_cast<BlockId>(function.blocks.size());
    std::vector<BlockId> enclosing(count, 0), outermost(count), pending;
    std::iota(outermost.begin(), outermost.end(), 0);
    for (BlockId header = count; header-- > 0;) {
        for (const BlockId from : predecessors[header])
            if (is_back_edge(from, header)) pending.push_back(from);
        while (!pending.empty()) {
            BlockId block = pending.back();
            pending.pop_back();
            while (outermost[block] != block) block = outermost[block] = outermost[outermost[block]];
            if (block <= header) continue;
            enclosing[block] = outermost[block] = header;
            pending.insert(pending.end(), predecessors[block].begin(), predecessors[block].end());
        }
    }
    for (BlockId block = 1; block < count; ++block) {
        if (!is_dead_end(function.blocks[block]) || predecessors[block].size() != 1) continue;
        const BlockId from = predecessors[block][0];
        const bool is_header = from != 0 && is_back_edge(predecessors[from].back(), from);
        enclosing[block] = is_header ? from : enclosing[from];
    }
    return enclosing;
}

}  // namespace

void order_blocks(Function& function) {
    if (function.blocks.size() == 1) return;
    order_topologically(function);

    const std::vector<BlockId> enclosing = find_enclosing_loops(function);
    const auto count = static_cast<BlockId>(function.blocks.size());
    std::vector<BlockId> sizes(count, 1), places(count, 0), next_inside(count, 1);
    for (BlockId block = count - 1; block > 0; --block) sizes[enclosing[block]] += sizes[block];
    for (BlockId block = 1; block < count; ++block) {
        places[block] = next_inside[enclosing[block]];
        next_inside[enclosing[block]] += sizes[block];
        next_inside[block] = places[block] + 1;
    }
    if (!std::is_sorted(places.begin(), places.end())) renumber_blocks(function, places, count);
}

Flow::Flow(const Function& function)
    : predecessors_(find_predecessors(function)), facts_(function.blocks.size() + 1) {
    const auto count = static_cast<BlockId>(function.blocks.size());
    for (BlockId block = count; block-- > 0;) {
        const std::span<const BlockId> targets = successors(function.blocks[block]);
        facts_[block].is_cold =
            function.blocks[block].instructions.back().op != Op::Return &&
            std::all_of(targets.begin(), targets.end(), [&](BlockId next) { return facts_[next].is_cold; });
    }

    BlockId loop = no_block;
    for (BlockId block = 0; block < count; ++block) {
        Facts& facts = facts_[block];
        while (loop != no_block && loop_end(loop) <= block) loop = outer_loop(loop);
        facts.loop_depth = loop == no_block ? 0 : loop_depth(loop);
        if (block != 0 && is_back_edge(predecessors(block).back(), block)) {
            facts.outer_loop = loop;
            facts.loop_end = predecessors(block).back() + 1;
            ++facts.loop_depth;
            // An outer loop's last back edge may leave from the middle of this one.
            for (; loop != no_block && loop_end(loop) < facts.loop_end; loop = outer_loop(loop))
                facts_[loop].loop_end = facts.loop_end;
            loop = block;
        }
        facts.loop = loop;
        facts_[block + 1].first_position =
            facts.first_position + static_cast<uint32_t>(function.blocks[block].instructions.size());
    }
}

Dominators::Dominators(const Function& function, const Flow& flow)
    : rank_(function.blocks.size(), 0), size_(function.blocks.size(), 1) {
    // Besides its parent, each node knows an ancestor at a skew-binary distance, so that a climb takes log n.
    struct Node {
        BlockId parent = 0;
        BlockId leap = 0;
        uint32_t depth = 0;
    };
    const auto count = static_cast<BlockId>(function.blocks.size());
    std::vector<Node> tree(count);
    const auto common_ancestor = [&](BlockId a, BlockId b) {
        if (tree[a].depth < tree[b].depth) std::swap(a, b);
        while (tree[a].depth > tree[b].depth)
            a = tree[tree[a].leap].depth >= tree[b].depth ? tree[a].leap : tree[a].parent;
        while (a != b) {
            const bool can_leap = tree[a].leap != tree[b].leap;
            a = can_leap ? tree[a].leap : tree[a].parent;
            b = can_leap ? tree[b].leap : tree[b].parent;
        }
        return a;
    };
    for (BlockId block = 1; block < count; ++block) {
        BlockId parent = flow.predecessors(block)[0];
        for (const BlockId from : flow.predecessors(block))
            if (!is_back_edge(from, block)) parent = common_ancestor(parent, from);
        const Node &above = tree[parent], &far = tree[above.leap];
        const bool is_even = above.depth - far.depth == far.depth - tree[far.leap].depth;
        tree[block] = {parent, is_even ? far.leap : parent, above.depth + 1};
    }

    for (BlockId block = count - 1; block > 0; --block) size_[tree[block].parent] += size_[block];
    std::vector<uint32_t> next_inside(count, 1);
    for (BlockId block = 1; block < count; ++block) {
        rank_[block] = next_inside[tree[block].parent];
        next_inside[tree[block].parent] += size_[block];
        next_inside[block] = rank_[block] + 1;
    }
}

}  // namespace rk::ir
