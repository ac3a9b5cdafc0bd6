#pragma once

#include <unordered_map>

#include "check/language.h"
#include "check/signature.h"
#include "check/spelling.h"

namespace rk::check {

/// One form of a built-in: an intrinsic or a function of the runtime.
struct Overload {
    std::string_view text;
    std::string_view doc;
    Signature signature;
    const Intrinsic* intrinsic = nullptr;
    const ir::Builtin* builtin = nullptr;
};

/// Built-ins by name. A signature is read when its name is first asked for, which keeps start-up short.
class Library {
public:
    Library(std::vector<Topic> topics, const Language& language, const ir::TypeTable& types)
        : topics_(std::move(topics)), language_(language), types_(types) {}

    std::span<const Overload> find(std::string_view name);
    bool has_function(std::string_view name);
    bool has_constant(std::string_view name);
    /// Its first argument is a variable that it changes.
    bool changes_first(std::string_view name);
    /// Offers the names that start with `prefix` and then a letter, without the prefix.
    void offer_names(Spelling& spelling, std::string_view prefix = {}) const;

private:
    const Type* find_type(std::string_view name) const;

    std::vector<Topic> topics_;
    const Language& language_;
    const ir::TypeTable& types_;
    std::unordered_map<std::string, std::vector<Overload>> overloads_;
};

/// Every function of the runtime.
std::vector<Topic> runtime_topics();

}  // namespace rk::check
