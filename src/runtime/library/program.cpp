#include <istream>

#include "base/utf8.h"
#include "runtime/call.h"
#include "runtime/library.h"
#include "runtime/show.h"

namespace rk::runtime {
namespace {

constexpr int64_t highest_exit_status = 255;

void list_arguments(Call& call) {
    const std::vector<std::string>& arguments = call.context.arguments;
    Object* list = call.heap().make_list(call.site.result, std::ssize(arguments));
    Output elements{list->words()};
    for (const std::string& argument : arguments) {
        if (!utf8::is_valid(argument)) raise(Code::argument_not_utf8, excerpt(utf8::repaired(argument)));
        elements.object(call.heap().make_string(argument));
    }
    call.give.object(list);
}

/// The next line of the input, with its line end if it has one. It is empty only at the end of the input.
Object* read_whole_line(Context& context) {
    Object* line = context.heap.make_string("");
    std::streambuf* input = context.input.rdbuf();
    while (input != nullptr && !line->text().ends_with('\n')) {
        const int next = input->sbumpc();
        context.guard.poll();  // a read that was interrupted looks like the end
        if (next == std::streambuf::traits_type::eof()) break;
        line = context.heap.reserve(line, 1);
        line->bytes()[line->length++] = static_cast<char>(next);
    }
    return line;
}

void ask_for_line(Call& call) {
    Context& context = call.context;
    const bool may_wait = context.input.rdbuf() == nullptr || context.input.rdbuf()->in_avail() <= 0;
    if (may_wait || !call[0].text().empty()) context.prompt(call[0].text());

    Object* line = read_whole_line(context);
    if (line->length == 0) raise(Code::input_has_ended);
    std::string_view text = line->text();
    if (text.ends_with('\n')) text.remove_suffix(1);
    if (text.ends_with('\r')) text.remove_suffix(1);
    if (constexpr std::string_view byte_order_mark = "\uFEFF"; text.starts_with(byte_order_mark))
        text.remove_prefix(byte_order_mark.size());
    if (!utf8::is_valid(text)) raise(Code::input_not_utf8);
    call.give_text(text);
    context.heap.release(line);
}

void assert_condition(Call& call) {
    const std::string_view message = call[1].text();
    if (!call[0].boolean()) raise(Code::assertion_failed, message.empty() ? "" : ": ", excerpt(message));
}

void exit_program(Call& call) {
    const int64_t status = call[0].integer();
    if (status < 0 || status > highest_exit_status) raise(Code::exit_status_out_of_range, status);
    throw Exit{static_cast<int>(status)};
}

constexpr ir::Builtin program_table[] = {
    {"args() -> [string]", "The arguments that follow the script's name on the command line.", "args() => []",
     list_arguments},
    {R"(input(prompt: string = "") -> string)",
     "Shows the prompt and reads a line, without its line end. The end of the input is an error.",
     R"(fn ask_age() = int(input("Age: ")); "ready" => ready)", ask_for_line},
    {R"(assert(condition: bool, message: string = ""))",
     "Ends the run with an error unless the condition holds.",
     R"(let shares = [60, 40]; assert(sum(shares) == 100, "the shares must add up"); shares => [60, 40])",
     assert_condition},
    {"fail(message: string) -> never", "Ends the run with an error that shows the message.",
     R"(let age = 30; if age < 0 { fail("an age cannot be negative") }; age => 30)",
     [](Call& call) { raise(Code::script_failed, excerpt(call[0].text())); }},
    {"exit(status: int = 0) -> never", "Ends the run at once, with an exit status from 0 to 255.",
     "let overdue = 0; if overdue > 0 { exit(1) }; overdue => 0", exit_program},

    {"$write(value: any)", "", "", [](Call& call) { write_value(call.context, call[0]); }},
    {"$fail_unset(name: string) -> never", "", "",
     [](Call& call) { raise(Code::read_before_set, excerpt(call[0].text())); }},
    {"$fail_no_return(function: string) -> never", "", "",
     [](Call& call) { raise(Code::ended_without_return, excerpt(call[0].text())); }},
};

}  // namespace

Builtins program_builtins() {
    return program_table;
}

}  // namespace rk::runtime
