#include "engine/globals.h"

#include <algorithm>

namespace rk::engine {

void Globals::lay_out(const std::vector<ir::WordKind>& kinds) {
    // Words past the module's own were a failed entry's, and are zeros of no kind in particular.
    kinds_.resize(std::max(kinds_.size(), kinds.size()));
    std::copy(kinds.begin(), kinds.end(), kinds_.begin());
    words_.resize(kinds_.size());
}

void Globals::save() {
    saved_ = words_;
    for (size_t i = 0; i < saved_.size(); ++i)
        if (kinds_[i] == ir::WordKind::Ref) runtime::retain(runtime::as_object(saved_[i]));
}

void Globals::commit() {
    release(saved_);
}

void Globals::roll_back() {
    std::fill(std::copy(saved_.begin(), saved_.end(), words_.begin()), words_.end(), 0);
    heap_.recover(words_, kinds_);
}

void Globals::release() {
    release(words_);
    std::fill(words_.begin(), words_.end(), 0);
}

void Globals::release(const std::vector<ir::Word>& words) {
    for (size_t i = 0; i < words.size(); ++i)
        if (kinds_[i] == ir::WordKind::Ref) heap_.release(runtime::as_object(words[i]));
}

}  // namespace rk::engine
