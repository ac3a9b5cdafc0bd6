#include "differential/c_twin.h"

#include <stdexcept>

#include "support/files.h"
#include "support/process.h"

namespace rk::test {
namespace {

constexpr int most_arguments = 20;

/// `CALL2(f, a, b)` evaluates `a`, then `b`, then calls `f`.
std::string call_macros() {
    std::string macros, parameters, steps, arguments;
    for (int count = 0; count <= most_arguments; ++count) {
        const std::string number = std::to_string(count);
        macros += "#define CALL" + number + "(f" + (count == 0 ? ", nothing" : parameters) + ") ({ " + steps +
                  "f(" + arguments + "); })\n";
        parameters += ", a" + number;
        steps += "__auto_type value" + number + " = (a" + number + "); ";
        arguments += (count == 0 ? "value" : ", value") + number;
    }
    return macros;
}

}  // namespace

Twins::Twins(uint64_t seed, std::string_view both) : seed(seed) {
    char last_mark = ']';
    for (const char each : both) {
        if (each == '[' || each == '~' || each == ']') {
            last_mark = each;
            continue;
        }
        if (last_mark != '~') cmm += each;
        if (last_mark != '[') c += each;
    }
}

std::vector<std::string> run_with_gcc(const std::vector<Twins>& programs) {
    std::string source = read_file(RECKON_ROOT "/tests/differential/cmm_prelude.c") + call_macros();
    std::string runs;
    for (const Twins& program : programs) {
        source += program.c;
        runs += "run(main_" + std::to_string(program.seed) + ");\n";
    }
    const Scratch scratch;
    write_file("twins.c", source + "signed main(void) {\n" + runs + "}\n");
    const Finished finished =
        shell("gcc -O0 -w -pipe -ffp-contract=off -ftrack-macro-expansion=0 twins.c -o twins -lm && ./twins");
    if (finished.status != 0)
        throw std::runtime_error("the C programs ended with status " + std::to_string(finished.status) +
                                 ":\n" + finished.errors);

    std::vector<std::string> results;
    for (size_t start = 0, end = 0; (end = finished.output.find('\f', start)) != std::string::npos;
         start = end + 1)
        results.push_back(finished.output.substr(start, end - start));
    return results;
}

}  // namespace rk::test
