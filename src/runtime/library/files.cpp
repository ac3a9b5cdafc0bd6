#include <algorithm>
#include <istream>

#include "formats/rates/rate_file.h"
#include "runtime/csv_rows.h"
#include "runtime/library.h"
#include "runtime/text_lines.h"
#include "runtime/text_table.h"

namespace rk::runtime {
namespace {

/// The path that stands for the program's own input or output.
constexpr std::string_view standard_stream = "-";

class ProgramInput final : public Reader {
public:
    explicit ProgramInput(Context& context) : context_(context) {}

    size_t read(char* buffer, size_t capacity) override {
        std::streambuf* input = context_.input.rdbuf();
        if (input == nullptr) return 0;
        if (input->in_avail() <= 0) context_.flush();
        std::streamsize count = 0;
        if (input->sgetc() != std::streambuf::traits_type::eof()) {
            // What has arrived is enough, if the stream can tell how much that is.
            const auto room = static_cast<std::streamsize>(capacity);
            const std::streamsize ready = input->in_avail();
            count = input->sgetn(buffer, ready > 0 ? std::min(ready, room) : room);
        }
        context_.guard.poll();  // a read that was interrupted looks like the end
        return static_cast<size_t>(count);
    }
    std::optional<uint64_t> size() const override { return std::nullopt; }
    void rewind() override {}

private:
    Context& context_;
};

class ProgramOutput final : public Writer {
public:
    explicit ProgramOutput(Context& context) : context_(context) {}

    void write(std::string_view bytes) override { context_.write(bytes); }
    void commit() override {}

private:
    Context& context_;
};

std::unique_ptr<Reader> open_data(Context& context, std::string_view path) {
    if (path == standard_stream) return std::make_unique<ProgramInput>(context);
    return context.host.open(std::string(path));
}

std::string data_name(std::string_view path) {
    return std::string(path == standard_stream ? "<stdin>" : path);
}

void load_rates(Call& call) {
    Context& context = call.context;
    const std::string name = data_name(call[0].text());
    const RateLoad outcome = load_rate_file(name, *open_data(context, call[0].text()), context.rates,
                                            context.currencies, context.guard, {.max_age = call[1].period()});
    if (outcome == RateLoad::Empty) raise(Code::rates_none, excerpt(name));
}

void read_csv(Call& call) {
    CsvInput input{.reader = open_data(call.context, call[0].text()),
                   .name = data_name(call[0].text()),
                   .encoding = call[4].text(),
                   .options = {.dates = std::string(call[2].text()),
                               .decimal = std::string(call[3].text()),
                               .separator = std::string(call[5].text())},
                   .headers = call[1]};
    const Type* stream = call.site.result;
    call.give.object(
        call.heap().make_stream(stream, open_csv_rows(call.context, stream->element, std::move(input))));
}

void read_lines(Call& call) {
    const std::string_view path = call[0].text();
    call.give.object(call.heap().make_stream(
        call.site.result,
        open_text_lines(call.context, open_data(call.context, path), data_name(path), call[1].text())));
}

void write_csv(Call& call) {
    const std::string_view mark = call[2].text();
    if (mark != "." && mark != ",") raise(Code::csv_bad_option, "decimal", excerpt(mark), R"("." or ",")");
    const std::string path(call[0].text());
    const std::unique_ptr<Writer> writer = path == standard_stream
                                               ? std::make_unique<ProgramOutput>(call.context)
                                               : call.context.host.replace(path);
    write_csv_rows(call.context, call[1], mark[0], *writer);
    writer->commit();
}

constexpr ir::Builtin file_table[] = {
    {"load_rates(path: string, max_age: period = 7 days)",
     "Adds a file of exchange rates: an ECB or NBP table, or a CSV of `date,from,to,rate`.",
     R"(struct Quote { date: date, from: currency, to: currency, rate: decimal }; )"
     R"(write_csv("rates.csv", [Quote(2026-03-02, EUR, PLN, 4.25)]); load_rates("rates.csv"); )"
     R"(10 EUR to PLN => 42.50 PLN)",
     load_rates},
    {R"(read_csv(path: string, columns: {string: string} = {}, dates: string = "", decimal: string = "", )"
     R"(encoding: string = "", separator: string = "") -> stream<T>)",
     "Reads a CSV file into structs, as a list or a row at a time in `for`. `\"-\"` is standard input.",
     R"(struct Fee { amount: EUR }; write_csv("fees.csv", [Fee(2.50 EUR)]); )"
     R"(let fees: [Fee] = read_csv("fees.csv"); fees[0].amount => 2.50 EUR)",
     read_csv, [](const ir::BuiltinCall& call) { require_csv_rows(call.result->element, "read_csv"); }},
    {R"(read_lines(path: string, encoding: string = "") -> stream<string>)",
     "Reads a text file's lines, as a list or one at a time in `for`. `\"-\"` is standard input.",
     R"(struct Note { text: string }; write_csv("notes.csv", [Note("a")]); read_lines("notes.csv") => ["text", "a"])",
     read_lines},
    {R"(write_csv(path: string, rows: [T], decimal: string = "."))",
     "Replaces a file, all at once, with a CSV of structs. `\"-\"` is standard output.",
     R"(struct Note { text: string }; write_csv("notes.csv", [Note("a, b")]); )"
     R"(let notes: [Note] = read_csv("notes.csv"); notes[0].text => a, b)",
     write_csv,
     [](const ir::BuiltinCall& call) { require_csv_rows(call.parameters[1]->element, "write_csv"); }},
    {"table(rows: [T])", "Prints structs as aligned columns, with numbers lined up on the decimal point.",
     "struct Fee { price: EUR }; table([Fee(2.5 EUR)]) =>    price\n--------\n2.50 EUR",
     [](Call& call) { print_table(call.context, call[0]); },
     [](const ir::BuiltinCall& call) { require_struct_rows(call.parameters[0]->element, "table"); }},
};

}  // namespace

Builtins file_builtins() {
    return file_table;
}

}  // namespace rk::runtime
