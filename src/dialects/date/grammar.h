#pragma once

#include "syntax/parse.h"

namespace rk::dialects {

const syntax::Grammar& date_grammar();

}  // namespace rk::dialects
