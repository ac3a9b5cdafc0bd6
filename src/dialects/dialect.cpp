#include "dialects/dialect.h"

#include "dialects/cmm/grammar.h"
#include "dialects/cmm/semantics.h"
#include "dialects/currency/grammar.h"
#include "dialects/currency/semantics.h"
#include "dialects/date/grammar.h"
#include "dialects/date/semantics.h"
#include "dialects/matrix/grammar.h"
#include "dialects/matrix/semantics.h"
#include "dialects/reckon/grammar.h"
#include "dialects/reckon/semantics.h"
#include "dialects/simpl/grammar.h"
#include "dialects/simpl/semantics.h"

namespace rk::dialects {

std::span<const Dialect> all() {
    static constexpr Dialect dialects[] = {
        {"reckon", ".rk", "", false, false, reckon_grammar, reckon_language},
        {"cmm", ".cmm", "interpret", true, false, cmm_grammar, cmm_language},
        {"currency", ".cur", "interpreter", false, true, currency_grammar, currency_language},
        {"date", ".dt", "", false, false, date_grammar, date_language},
        {"matrix", ".mx", "", false, false, matrix_grammar, matrix_language},
        {"simpl", ".simpl", "simpl_demo", false, false, simpl_grammar, simpl_language},
    };
    return dialects;
}

}  // namespace rk::dialects
