#include "cli/options.h"

#include <getopt.h>

#include <algorithm>
#include <charconv>

namespace rk::cli {
namespace {

/// The word that an option was given.
struct Given {
    std::string option;
    std::string_view text;

    [[noreturn]] void refuse(std::string_view expected) const {
        raise(Code::invalid_setting, fmt::format("`{}` takes {}, not `{}`", option, expected, excerpt(text)));
    }

    size_t count(size_t least, size_t most) const {
        size_t value = 0;
        const auto [end, fault] = std::from_chars(text.begin(), text.end(), value);
        if (fault != std::errc() || end != text.end() || value < least || value > most)
            refuse(fmt::format("a whole number from {} to {}", least, most));
        return value;
    }
    size_t length() const { return count(1, UINT32_MAX); }

    double seconds() const {
        const std::optional<Decimal> value = parse_decimal(text);
        if (!value || value->units <= 0) refuse("a number of seconds above 0, such as 2.5");
        return to_double(*value);
    }

    size_t bytes() const {
        constexpr std::string_view units = "KMGTkmgt";
        const size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
        const std::optional<Decimal> number = parse_decimal(text.substr(0, digits));
        double value = number ? to_double(*number) : 0;
        std::string_view unit = text.substr(digits);
        if (const size_t at = unit.empty() ? std::string_view::npos : units.find(unit[0]);
            at < units.size()) {
            value *= static_cast<double>(uint64_t{1024} << (10 * (at % 4)));
            unit.remove_prefix(unit.substr(1) == "iB" ? 2 : 1);
        }
        if (value < 1 || value > 0x1p62 || !(unit.empty() || unit == "B" || unit == "b"))
            refuse("a size, such as 500K, 64M or 2G");
        return static_cast<size_t>(value);
    }

    const dialects::Dialect* dialect() const {
        const dialects::Dialect* const found = engine::dialect_named(text);
        if (found == nullptr) refuse("one of " + engine::dialect_names());
        return found;
    }

    engine::BackendKind backend() const {
        if (text == "vm") return engine::BackendKind::Vm;
        if (!engine::has_native_backend) refuse("only `vm` in this build");
        if (text != "native") refuse("`native` or `vm`");
        return engine::BackendKind::Native;
    }

    engine::Stage stage() const {
        if (text == "tokens") return engine::Stage::Tokens;
        if (text == "tree") return engine::Stage::Tree;
        if (text == "ir") return engine::Stage::Ir;
        if (text != "asm") refuse("`tokens`, `tree`, `ir` or `asm`");
        return engine::Stage::Assembly;
    }
};

struct Option {
    char letter;            ///< 0 if it has none
    const char* name;       ///< null if it has only a letter
    std::string_view word;  ///< what it takes, if anything
    std::string_view meaning;
    void (*apply)(Options&, const Given&);
};

constexpr Option option_table[] = {
    {'e', nullptr, "CODE", "run CODE and print its last expression",
     [](Options& to, const Given& given) {
         to.code = to.code ? *to.code + "\n" + std::string(given.text) : std::string(given.text);
     }},
    {0, "dialect", "NAME", "the language; otherwise by extension, or from the text",
     [](Options& to, const Given& given) { to.settings.dialect = given.dialect(); }},
    {0, "engine", "native|vm", "the back end",
     [](Options& to, const Given& given) { to.settings.backend = given.backend(); }},
    {0, "rates", "FILE", "load a table of exchange rates; may be repeated",
     [](Options& to, const Given& given) { to.settings.rate_files.emplace_back(given.text); }},
    {0, "result", "", "print the entry function's value after the run",
     [](Options& to, const Given&) { to.result = true; }},
    {'i', nullptr, "", "stop at the first error",
     [](Options& to, const Given&) { to.settings.first_error_only = true; }},
    {'s', nullptr, "N", "the longest name (128)",
     [](Options& to, const Given& given) { to.settings.syntax.max_name = given.length(); }},
    {0, "max-string", "N", "the longest string literal (1048576)",
     [](Options& to, const Given& given) { to.settings.syntax.max_string = given.length(); }},
    {0, "max-digits", "N", "the longest number literal (400)",
     [](Options& to, const Given& given) { to.settings.syntax.max_digits = given.length(); }},
    {0, "precision", "N", "the currency dialect's decimal places (6)",
     [](Options& to, const Given& given) {
         to.settings.syntax.precision = static_cast<int>(given.count(0, Decimal::places));
     }},
    {0, "dump", "tokens|tree|ir|asm", "show one stage's result and run nothing",
     [](Options& to, const Given& given) { to.dump = given.stage(); }},
    {0, "timeout", "SECONDS", "stop a run that takes longer",
     [](Options& to, const Given& given) { to.bounds.timeout_seconds = given.seconds(); }},
    {0, "max-memory", "SIZE", "stop a run whose values take more, such as 64M",
     [](Options& to, const Given& given) { to.bounds.max_memory = given.bytes(); }},
    {0, "sandbox", "", "deny the program every file",
     [](Options& to, const Given&) { to.settings.sandbox = true; }},
    {0, "check", "", "with fmt: change nothing, and list what would change",
     [](Options& to, const Given&) { to.check = true; }},
    {'h', "help", "", "show this help", [](Options& to, const Given&) { to.help = true; }},
    {0, "version", "", "show the version", [](Options& to, const Given&) { to.version = true; }},
};

/// What getopt_long returns for the option.
int key_of(const Option& entry) {
    return entry.letter != 0 ? entry.letter : 256 + static_cast<int>(&entry - option_table);
}

const Option* option_with_key(int key) {
    for (const Option& entry : option_table)
        if (key_of(entry) == key) return &entry;
    return nullptr;
}

std::string spelling_of(const Option& entry) {
    return entry.name != nullptr ? std::string("--") + entry.name : std::string{'-', entry.letter};
}

[[noreturn]] void refuse_option(const char* word) {
    if (const Option* const entry = option_with_key(optopt)) {
        raise(Code::invalid_setting,
              entry->word.empty() ? fmt::format("`{}` takes no value", spelling_of(*entry))
                                  : fmt::format("`{}` needs {} after it", spelling_of(*entry), entry->word));
    }
    const std::string unknown = optopt != 0 ? std::string{'-', static_cast<char>(optopt)} : word;
    raise(Code::invalid_setting, fmt::format("unknown option `{}`", excerpt(unknown)));
}

/// `letters` starts getopt's list of them, and sets its mode.
Words read_options(Words words, Options& options, std::string letters, bool& was_dashes) {
    option names[std::size(option_table) + 1] = {};
    option* next_name = names;
    for (const Option& entry : option_table) {
        if (entry.letter != 0) letters.append(1, entry.letter).append(entry.word.empty() ? "" : ":");
        if (entry.name != nullptr)
            *next_name++ = {entry.name, entry.word.empty() ? no_argument : required_argument, nullptr,
                            key_of(entry)};
    }
    char** const argv = words.data() - 1;
    const int argc = static_cast<int>(words.size()) + 1;
    opterr = 0;
    optind = 0;
    int after_last_option = 1;
    for (int key = 0; (key = getopt_long(argc, argv, letters.c_str(), names, nullptr)) != -1;) {
        const Option* const entry = option_with_key(key);
        if (entry == nullptr) refuse_option(argv[optind - 1]);
        entry->apply(options, {spelling_of(*entry), entry->word.empty() ? "" : optarg});
        after_last_option = optind;
    }
    was_dashes = optind > after_last_option;
    return words.subspan(optind - 1);
}

}  // namespace

Words read_leading_options(Words words, Options& options, bool& was_dashes) {
    return read_options(words, options, "+", was_dashes);
}

Words read_all_options(Words words, Options& options) {
    bool was_dashes = false;
    return read_options(words, options, "", was_dashes);
}

std::string describe_options() {
    std::string text;
    for (const Option& entry : option_table) {
        const std::string also =
            entry.letter != 0 && entry.name != nullptr ? fmt::format("-{}, ", entry.letter) : "";
        text += fmt::format("  {:<27}{}\n", fmt::format("{}{} {}", also, spelling_of(entry), entry.word),
                            entry.meaning);
    }
    return text;
}

}  // namespace rk::cli
