#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& cmm_grammar();

}  // namespace rk::dialects
