#pragma once

#include "runtime/call.h"

namespace rk::runtime {

/// The lines of a text file as strings, without their ends, in constant memory.
std::unique_ptr<RowSource> open_text_lines(Context& context, std::unique_ptr<Reader> reader, std::string name,
                                           std::string_view encoding);

}  // namespace rk::runtime
