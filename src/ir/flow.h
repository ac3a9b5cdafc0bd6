#pragma once

#include "ir/groups.h"
#include "ir/op_info.h"

namespace rk::ir {

constexpr BlockId no_block = UINT32_MAX;

/// Drops the blocks that cannot be reached and numbers the rest in flow order: every edge leads to a later
/// block, except a loop's back edges, and a loop's blocks follow its header without a gap. A block that only
/// reports an error stays beside the one that branches to it, so that it keeps no register live for long; a
/// back end moves it out of line. Every loop must have one way in, as those of structured code do.
void order_blocks(Function& function);

constexpr bool is_back_edge(BlockId from, BlockId to) {
    return to <= from;
}

/// The shape of a function whose blocks are in flow order, as they are after prepare().
class Flow {
public:
    explicit Flow(const Function& function);

    /// In rising order, once for each edge.
    std::span<const BlockId> predecessors(BlockId block) const { return predecessors_[block]; }
    /// Every path from it ends in Unreachable, without a loop.
    bool is_cold(BlockId block) const { return facts_[block].is_cold; }

    bool is_loop_header(BlockId block) const { return facts_[block].loop == block; }
    /// The header of the innermost loop that holds `block`, or no_block.
    BlockId loop_of(BlockId block) const { return facts_[block].loop; }
    BlockId outer_loop(BlockId header) const { return facts_[header].outer_loop; }
    /// The block after the loop's last.
    BlockId loop_end(BlockId header) const { return facts_[header].loop_end; }
    uint32_t loop_depth(BlockId block) const { return facts_[block].loop_depth; }

    /// Instructions are numbered from 0, block after block. `block` may be the number of blocks.
    uint32_t first_position(BlockId block) const { return facts_[block].first_position; }

private:
    struct Facts {
        BlockId loop = no_block;
        BlockId outer_loop = no_block;
        BlockId loop_end = 0;
        uint32_t loop_depth = 0;
        uint32_t first_position = 0;
        bool is_cold = false;
    };

    Groups predecessors_;
    std::vector<Facts> facts_;
};

class Dominators {
public:
    Dominators(const Function& function, const Flow& flow);

    /// Every path to `block` goes through `earlier`, which may be the block itself.
    bool dominates(BlockId earlier, BlockId block) const {
        return rank_[block] - rank_[earlier] < size_[earlier];
    }

private:
    std::vector<uint32_t> rank_;  ///< in a preorder walk of the dominator tree
    std::vector<uint32_t> size_;  ///< of each subtree
};

}  // namespace rk::ir
