#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "syntax/options.h"
#include "syntax/tree.h"

namespace rk::syntax {

struct Grammar;

/// Adds a Program to the tree, however broken the text is. Without a guard in `options`, it needs a stack of
/// limits::stack_bytes.
NodeId parse(const Grammar& grammar, const SourceFile& file, Tree& tree, const Options& options,
             Diagnostics& diagnostics);

/// How many bytes of the text the grammar reads before its first error; SIZE_MAX if there is none.
size_t reach(const Grammar& grammar, const SourceFile& file, const Options& options = {});

/// Whether the text's only fault is that it ends too early, so that more lines could complete it.
bool is_incomplete(const Grammar& grammar, const SourceFile& file, const Options& options = {});

/// The reserved words.
std::span<const std::string_view> keywords(const Grammar& grammar);

/// A line for each token: its line and column, its kind and its text. Reports the faults of tokens.
std::string dump_tokens(const Grammar& grammar, const SourceFile& file, const Options& options,
                        Diagnostics& diagnostics);

/// A line for each node, indented by its depth. Positions are left out.
std::string dump_tree(const Tree& tree, NodeId root);

}  // namespace rk::syntax
