#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& currency_grammar();

}  // namespace rk::dialects
