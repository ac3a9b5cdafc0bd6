#include "repl/repl.h"

#include <istream>
#include <ostream>

#include "base/encoding.h"
#include "base/utf8.h"
#include "dialects/dialect.h"
#include "reckon/reckon.h"
#include "repl/help.h"
#include "repl/line_editor.h"
#include "syntax/parse.h"

namespace rk::repl {
namespace {

using engine::Outcome;
using engine::Source;

class Repl {
public:
    Repl(const engine::Settings& settings, const engine::Environment& environment, bool is_interactive)
        : settings_(settings),
          environment_(environment),
          is_interactive_(is_interactive),
          session_(settings, environment) {}

    int run() {
        // An empty entry loads the rate tables and the library.
        if (const Outcome start = session_.evaluate(Source::text("<start>", "")); !start.ok())
            return start.exit_status();
        if (is_interactive_) {
            environment_.prompts << fmt::format("Reckon {}. Type `help` for help, Ctrl-D to leave.\n",
                                                reckon::version());
            editor_ =
                LineEditor::open([this](std::string_view prefix) { return completions(session_, prefix); });
        }
        size_t count = 0;
        while (const std::optional<std::string> entry = read_entry()) {
            const std::string_view text = utf8::trim(*entry);
            if (text.empty() || answer_help(text)) continue;
            if ((text == "quit" || text == "exit") && !is_declared(text)) break;
            const Outcome outcome =
                session_.evaluate(Source::text(fmt::format("<entry {}>", ++count), *entry),
                                  engine::Session::Echo::ValueAndType);
            if (outcome.kind == Outcome::Kind::Exited) return outcome.program_status;
            if (environment_.output.rdbuf()->pubsync() != 0)
                return Outcome{Outcome::Kind::Failed}.exit_status();
        }
        return 0;
    }

private:
    /// As many lines as make a whole entry; none if Ctrl-C drops it. Nothing at the end of the input.
    std::optional<std::string> read_entry() {
        std::string entry;
        while (!has_ended_) {
            const Line line = read_line(entry.empty() ? ">>> " : "... ");
            if (line.ending != Line::Ending::Enter && is_interactive_) environment_.prompts << "\n";
            if (line.ending == Line::Ending::Interrupt) return "";
            has_ended_ = line.ending == Line::Ending::EndOfInput;
            if (has_ended_) break;
            entry.append(entry.empty() ? "" : "\n").append(line.text);
            if (!is_incomplete(entry)) return entry;
        }
        return entry.empty() ? std::nullopt : std::optional(entry);
    }

    Line read_line(std::string_view prompt) {
        if (is_interactive_) environment_.input.clear();  // an entry may have read up to a Ctrl-D
        if (editor_) return editor_->read(prompt);
        if (is_interactive_) environment_.prompts << prompt;
        try {
            Line line;
            if (!std::getline(environment_.input, line.text)) line.ending = Line::Ending::EndOfInput;
            return line;
        } catch (const Error& error) {
            if (error.diagnostic.code != Code::cancelled) throw;
            environment_.supervisor.guard().arm(0);
            return {"", Line::Ending::Interrupt};
        }
    }

    bool is_incomplete(const std::string& entry) {
        if (help_subject(utf8::trim(entry))) return false;
        bool answer = false;
        try {
            environment_.supervisor.run([&] {
                const SourceFile file{"", decode_source(entry, "") + "\n", 1};
                syntax::Options options = settings_.syntax;
                options.guard = &environment_.supervisor.guard();
                answer = syntax::is_incomplete(settings_.dialect->grammar(), file, options);
            });
        } catch (const Error&) {
            return false;  // evaluating it reports the fault
        }
        return answer;
    }

    bool is_declared(std::string_view name) const {
        for (const check::Mention& declaration : session_.declarations())
            if (declaration.name == name) return true;
        return false;
    }

    /// What `help` or `help NAME` asks about. Nothing if the entry is code.
    std::optional<std::string_view> help_subject(std::string_view text) const {
        constexpr std::string_view command = "help";
        if (text == command && !is_declared(command)) return "";
        if (!text.starts_with("help ")) return std::nullopt;
        const std::string_view subject = utf8::trim(text.substr(command.size()));
        const std::string_view signs_of_code = is_declared(command) ? " \n(=" : "\n(";
        return subject.find_first_of(signs_of_code) == std::string_view::npos ? std::optional(subject)
                                                                              : std::nullopt;
    }

    bool answer_help(std::string_view text) {
        const std::optional<std::string_view> subject = help_subject(text);
        if (subject) environment_.output << help(session_, *subject) << std::flush;
        return subject.has_value();
    }

    const engine::Settings& settings_;
    const engine::Environment& environment_;
    const bool is_interactive_;
    engine::Session session_;
    std::unique_ptr<LineEditor> editor_;
    bool has_ended_ = false;
};

}  // namespace

int run(const engine::Settings& settings, const engine::Environment& environment, bool is_interactive) {
    return Repl(settings, environment, is_interactive).run();
}

}  // namespace rk::repl
