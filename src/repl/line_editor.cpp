#include "repl/line_editor.h"

#include <dlfcn.h>
#include <histedit.h>
#include <langinfo.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cstdlib>

#include "repl/help.h"

namespace rk::repl {
namespace {

constexpr int history_lines = 1000;

/// The functions of libedit that are used.
struct Libedit {
    void* library = load();

#define RK_LOAD(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(dlsym(library, #name))
    RK_LOAD(el_init);
    RK_LOAD(el_end);
    RK_LOAD(el_set);
    RK_LOAD(el_wset);
    RK_LOAD(el_source);
    RK_LOAD(el_gets);
    RK_LOAD(el_line);
    RK_LOAD(el_insertstr);
    RK_LOAD(el_reset);
    RK_LOAD(history_init);
    RK_LOAD(history_end);
    RK_LOAD(history);
#undef RK_LOAD

    /// Debian numbers the library differently from its makers.
    static void* load() {
        void* const found = dlopen("libedit.so.2", RTLD_LAZY);
        return found != nullptr ? found : dlopen("libedit.so.0", RTLD_LAZY);
    }
};

/// Makes the folders on the way. Empty if the user has no home.
std::string history_path() {
    const char* const state = getenv("XDG_STATE_HOME");
    const char* const home = getenv("HOME");
    const bool has_state = state != nullptr && state[0] == '/';
    if (!has_state && (home == nullptr || home[0] != '/')) return {};
    std::string path = (has_state ? state : std::string(home) + "/.local/state") + "/reckon/history";
    for (size_t slash = 0; (slash = path.find('/', slash + 1)) != std::string::npos;)
        mkdir(path.substr(0, slash).c_str(), 0700);
    return path;
}

bool is_name_byte(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80 || byte == '_' || isalnum(byte) != 0;
}

std::string common_start(const std::vector<std::string>& sorted) {
    const std::string& first = sorted.front();
    auto end = std::mismatch(first.begin(), first.end(), sorted.back().begin(), sorted.back().end()).first;
    while (end != first.end() && end != first.begin() && (*end & 0xC0) == 0x80) --end;
    return {first.begin(), end};
}

class LibeditEditor final : public LineEditor {
public:
    LibeditEditor(const Libedit& libedit, Completer completer)
        : lib_(libedit),
          completer_(std::move(completer)),
          screen_(isatty(STDOUT_FILENO) != 0 ? stdout : stderr),
          editor_(lib_.el_init("reckon", stdin, screen_, stderr)),
          history_(lib_.history_init()) {
        HistEvent event;
        lib_.history(history_, &event, H_SETSIZE, history_lines);
        lib_.history(history_, &event, H_SETUNIQUE, 1);
        lib_.history(history_, &event, H_LOAD, history_path_.c_str());

        lib_.el_set(editor_, EL_EDITOR, "emacs");
        lib_.el_set(editor_, EL_SIGNAL, 1);
        lib_.el_set(editor_, EL_HIST, lib_.history, history_);
        lib_.el_set(
            editor_, EL_PROMPT, +[](EditLine*) { return reading->prompt_.data(); });
        // el_set would leak its copies of the two texts.
        lib_.el_wset(
            editor_, EL_ADDFN, L"complete", L"Complete a name",
            +[](EditLine*, int) { return reading->complete(); });
        for (const auto& [key, action] : bindings) lib_.el_set(editor_, EL_BIND, key, action, nullptr);
        lib_.el_source(editor_, nullptr);
    }
    ~LibeditEditor() override {
        lib_.el_end(editor_);
        lib_.history_end(history_);
    }

    Line read(std::string_view prompt) override {
        prompt_ = prompt;
        reading = this;
        // libedit would show the prompt first, and a Ctrl-D typed before it took over the terminal would be
        // lost.
        lib_.el_set(editor_, EL_PREP_TERM, 1);
        int length = 0;
        const char* const typed = lib_.el_gets(editor_, &length);
        if (typed == nullptr) {
            const bool is_interrupt = length < 0 && errno == EINTR;
            lib_.el_reset(editor_);
            fflush(screen_);
            return {"", is_interrupt ? Line::Ending::Interrupt : Line::Ending::EndOfInput};
        }
        Line line{typed};
        if (line.text.ends_with('\n')) line.text.pop_back();
        if (line.text.find_first_not_of(' ') != std::string::npos) {
            HistEvent event;
            lib_.history(history_, &event, H_ENTER, line.text.c_str());
            lib_.history(history_, &event, H_SAVE, history_path_.c_str());
        }
        return line;
    }

private:
    /// What users of readline expect, and libedit leaves unbound.
    static constexpr std::pair<const char*, const char*> bindings[] = {
        {"^I", "complete"},
        {"^R", "em-inc-search-prev"},
        {"^W", "ed-delete-prev-word"},
        {"\\e[3~", "ed-delete-next-char"},
        {"\\e[1~", "ed-move-to-beg"},
        {"\\e[4~", "ed-move-to-end"},
        {"\\e[1;5C", "em-next-word"},
        {"\\e[1;5D", "ed-prev-word"},
    };
    /// libedit's callbacks could find their editor only through a function that the editor holds.
    static inline thread_local LibeditEditor* reading = nullptr;

    /// Where there is no word to complete, Tab indents.
    unsigned char complete() {
        const LineInfo& line = *lib_.el_line(editor_);
        const char* start = line.cursor;
        while (start > line.buffer && is_name_byte(start[-1])) --start;
        const std::string prefix(start, line.cursor);
        const std::vector<std::string> words =
            prefix.empty() ? std::vector<std::string>{"    "} : completer_(prefix);
        if (words.empty()) return CC_REFRESH_BEEP;
        if (const std::string common = common_start(words); common.size() > prefix.size()) {
            lib_.el_insertstr(editor_, common.c_str() + prefix.size());
        } else if (words.size() > 1) {
            fputs(("\n" + wrapped(words, "  ")).c_str(), screen_);
            return CC_REDISPLAY;
        }
        return CC_REFRESH;
    }

    const Libedit lib_;
    const Completer completer_;
    const std::string history_path_ = history_path();
    FILE* const screen_;
    EditLine* const editor_;
    History* const history_;
    std::string prompt_;
};

}  // namespace

std::unique_ptr<LineEditor> LineEditor::open(Completer completer) {
    const Libedit libedit;
    if (libedit.library == nullptr) return nullptr;
    // libedit drops every character that the locale does not have, and programs are UTF-8.
    if (setlocale(LC_CTYPE, "") == nullptr || std::string_view(nl_langinfo(CODESET)) != "UTF-8")
        setlocale(LC_CTYPE, "C.UTF-8");
    return std::make_unique<LibeditEditor>(libedit, std::move(completer));
}

}  // namespace rk::repl
