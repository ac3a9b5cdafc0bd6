#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& simpl_grammar();

}  // namespace rk::dialects
