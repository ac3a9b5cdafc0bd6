#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& matrix_grammar();

}  // namespace rk::dialects
