// libFuzzer's entry points. `--target=NAME` chooses what is fuzzed; libFuzzer skips options with two dashes.

#include <cstdio>
#include <cstdlib>
#include <functional>

#include "engine/settings.h"
#include "mutator.h"
#include "targets.h"

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t capacity);

namespace rk::fuzz {
namespace {

struct Target {
    std::function<void(std::string_view)> run;
    std::optional<Mutator> mutator;
};

Target target;

void choose(std::string_view name) {
    if (const dialects::Dialect* dialect = engine::dialect_named(name)) {
        target.run = [dialect](std::string_view bytes) { try_program(*dialect, bytes); };
        target.mutator.emplace(*dialect);
    } else if (name == "fmt") {
        target.run = try_formatter;
        target.mutator.emplace(*engine::dialect_named("reckon"));
    } else if (name == "csv") {
        target.run = try_csv;
    } else if (name == "rates") {
        target.run = try_rates;
    }
}

}  // namespace

void require(bool holds, std::string_view promise) {
    if (holds) return;
    fmt::print(stderr, "broken promise: {}\n", promise);
    std::abort();
}

void require_same(std::string_view first, std::string_view second, std::string_view promise) {
    if (first != second)
        require(false, fmt::format("{}\n--- first\n{}\n--- second\n{}", promise, first, second));
}

}  // namespace rk::fuzz

using rk::fuzz::target;

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
    constexpr std::string_view option = "--target=";
    for (const std::string_view argument : std::span(*arguments, *count))
        if (argument.starts_with(option)) rk::fuzz::choose(argument.substr(option.size()));
    if (target.run) return 0;
    fmt::print(stderr, "fuzzer: {}NAME takes one of {}, fmt, csv, rates\n", option,
               rk::engine::dialect_names());
    std::exit(64);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    target.run({reinterpret_cast<const char*>(data), size});
    return 0;
}

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t capacity, unsigned seed) {
    char* const text = reinterpret_cast<char*>(data);
    const std::optional<std::string> changed =
        target.mutator ? target.mutator->change({text, size}, seed) : std::nullopt;
    return changed && changed->size() <= capacity ? changed->copy(text, capacity)
                                                  : LLVMFuzzerMutate(data, size, capacity);
}
