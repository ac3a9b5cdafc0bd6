#pragma once

#include "dialects/dialect.h"

namespace rk::dialects {

std::unique_ptr<check::Language> simpl_language(Setup& setup);

}  // namespace rk::dialects
