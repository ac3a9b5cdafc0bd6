#include "engine/settings.h"

#include "dialects/dialect.h"

namespace rk::engine {

const dialects::Dialect* dialect_named(std::string_view name) {
    for (const dialects::Dialect& dialect : dialects::all())
        if (dialect.name == name) return &dialect;
    return nullptr;
}

const dialects::Dialect* dialect_of_path(std::string_view path) {
    for (const dialects::Dialect& dialect : dialects::all())
        if (path.ends_with(dialect.extension)) return &dialect;
    return nullptr;
}

std::string dialect_names() {
    std::string names;
    for (const dialects::Dialect& dialect : dialects::all())
        names.append(names.empty() ? "" : ", ").append(dialect.name);
    return names;
}

}  // namespace rk::engine
