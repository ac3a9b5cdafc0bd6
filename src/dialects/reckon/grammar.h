#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& reckon_grammar();

}  // namespace rk::dialects
