# Writes embedded.cpp, which holds each NAME=FILE of the list `embedded`.

set(rows)
foreach(entry ${embedded})
    string(REGEX MATCH "^([^=]*)=(.*)" _ "${entry}")
    set(name "${CMAKE_MATCH_1}")
    file(READ "${CMAKE_MATCH_2}" bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND rows "        {\"${name}\", \"${bytes}\"sv},\n")
endforeach()

file(WRITE embedded.cpp "#include \"ui/embedded.h\"

std::span<const rk::ui::EmbeddedFile> rk::ui::embedded_files() {
    using namespace std::string_view_literals;
    static constexpr EmbeddedFile files[] = {
${rows}    };
    return files;
}
")
