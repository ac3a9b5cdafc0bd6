#include "runtime/context.h"

#include <algorithm>
#include <ostream>

#include "base/limits.h"

namespace rk::runtime {

void Context::write(std::string_view text) {
    // Going straight to the buffer spares each piece the stream's sentry.
    if (!output.good() || output.rdbuf()->sputn(text.data(), std::ssize(text)) != std::ssize(text))
        raise(Code::output_failed);
}

void Context::flush() {
    if (!output.good() || output.rdbuf()->pubsync() != 0) raise(Code::output_failed);
}

void Context::prompt(std::string_view text) {
    flush();
    prompts << text << std::flush;
}

void Context::warn(Diagnostic warning) {
    if (!warning.span) warning.span = call_span;
    const auto is_repeated = [&](const Diagnostic& earlier) {
        return earlier.code == warning.code && earlier.span == warning.span &&
               (warning.span || earlier.message == warning.message);
    };
    if (!on_warning || warned.size() >= limits::diagnostics ||
        std::any_of(warned.begin(), warned.end(), is_repeated))
        return;
    warned.push_back(warning);
    flush();
    on_warning(std::move(warning));
}

}  // namespace rk::runtime
