#include <random>

#include "base/limits.h"
#include "formats/csv/table_reader.h"
#include "formats/csv/writer.h"
#include "support/errors.h"

namespace rk::csv {
namespace {

using namespace std::string_literals;

/// Cannot be rewound, and gives at most `piece` bytes a call.
class PipeReader final : public Reader {
public:
    PipeReader(std::string_view bytes, size_t piece) : bytes_(bytes), piece_(piece) {}
    size_t read(char* buffer, size_t capacity) override {
        return bytes_.read(buffer, std::min(capacity, piece_));
    }
    std::optional<uint64_t> size() const override { return std::nullopt; }
    void rewind() override { ADD_FAILURE() << "a pipe was rewound"; }

private:
    MemoryReader bytes_;
    size_t piece_;
};

struct Setting {
    Options options;
    std::string encoding;
    size_t pipe_piece = 0;  ///< 0 for a file
    size_t memory = SIZE_MAX;
};

std::string cell_as(std::string_view type, TableReader& table, size_t field) {
    if (type.ends_with('?')) {
        type.remove_suffix(1);
        if (!(type == "string" ? table.has_text(field) : table.has_value(field))) return "none";
    }
    if (type == "string") return std::string(table.text(field));
    if (type == "bool") return table.boolean(field) ? "true" : "false";
    if (type == "int") return std::to_string(table.integer(field));
    if (type == "decimal") return to_string(table.decimal(field));
    if (type == "float") return fmt::format("{}", table.floating(field));
    if (type == "date") return to_string(table.date(field));
    if (type == "period") return to_string(table.period(field));
    if (type == "currency") return std::string(CurrencyTable().code(table.currency(field)));
    return to_string(table.money(field), CurrencyTable());
}

Numbers numbers_in(std::string_view type) {
    if (type.starts_with("money")) return Numbers::Money;
    if (type.starts_with("int")) return Numbers::Whole;
    return type.starts_with("decimal") || type.starts_with("float") ? Numbers::Fractional : Numbers::None;
}

/// Reads fields given as `day:date note:string?`. Cells are joined by `|` and rows by `/`.
std::string read(std::string_view schema, std::string_view bytes, const Setting& setting = {}) {
    std::vector<Field> fields;
    std::vector<std::string_view> types;
    while (!schema.empty()) {
        const std::string_view word = take_word(schema);
        const std::string name(word.substr(0, word.find(':')));
        const std::string_view type = types.emplace_back(word.substr(name.size() + 1));
        const std::optional<Currency> fixed = find_iso_currency(type.substr(0, 3));
        fields.push_back({name, name, type.ends_with('?'), fixed ? Numbers::Money : numbers_in(type), fixed});
    }
    Guard guard;
    guard.limit_memory(setting.memory);
    const CurrencyTable currencies;
    MemoryReader file(bytes);
    PipeReader pipe(bytes, setting.pipe_piece);
    RecordReader records(setting.pipe_piece == 0 ? static_cast<Reader&>(file) : pipe, "t.csv",
                         setting.encoding, guard);
    TableReader table(records, fields, setting.options, currencies);
    std::string rows;
    for (bool first = true; table.next(); first = false)
        for (size_t i = 0; i < types.size(); ++i)
            rows += (i > 0 ? "|" : first ? "" : "/") + cell_as(types[i], table, i);
    return rows;
}

/// One column among semicolons, where a dot settles nothing by itself.
std::string column(std::string_view type, const std::vector<std::string>& cells,
                   const Options& options = {}) {
    std::string bytes = "n;x\n";
    for (const std::string& cell : cells) bytes += "1;" + cell + "\n";
    return read("x:" + std::string(type), bytes, {options});
}

std::string fault_of(std::string_view schema, std::string_view bytes) {
    try {
        return read(schema, bytes);
    } catch (const Error& error) {
        const DataPlace place = error.diagnostic.data.value_or(DataPlace());
        return fmt::format("{}:{}:{}: {}", place.file, place.line, place.column, error.what());
    }
}

std::string repeated(std::string_view text, size_t count) {
    std::string all;
    for (size_t i = 0; i < count; ++i) all += text;
    return all;
}

TEST(CsvLayout, AnOrdinaryFileReadsLikeACleanOne) {
    for (const std::string_view bytes : {
             "due_day,who,net\n2031-05-06,Ace,1.5\n2031-05-17,Bolt,2\n",
             "\uFEFFDue Day,WHO,Net\r\n2031-05-06,Ace,1.5\r\n2031-05-17,Bolt,2",
             "DueDay;who;net;\r6.5.2031;Ace;1,5;\r17.5.2031;Bolt;2;\r;;;\r",
             "due day\twho\tnet\n5/6/2031\tAce\t1.50\n\n  \n5/17/2031\tBolt\t2.00\n\n",
             "sep=|\ndue day|who|net\n2031-05-06|Ace|1.5\n2031-05-17|Bolt|2\n",
             "sep=,\ndue day,who,net\n2031-05-06,Ace,1.5,\n2031-05-17,Bolt,2,\n",
             "Report \"May\"; draft\nNet,3.5\n\n,net,id,who,due "
             "day\n,1.5,1,Ace,2031-05-06\n,2,2,Bolt,2031-05-17\n",
             "\"due day\", \"who\", \"net\"\n\"2031-05-06\", \"Ace\", "
             "\"1.5\"\n\"\",\"\",\"\"\n\"2031-05-17\",\"Bolt\",\" 2\"\n",
             "due day , who , net \n 2031-05-06 ,\u00A0Ace , 1.5\n2031-05-17, Bolt, 2\n",
         })
        for (const size_t piece : {0, 1})
            EXPECT_EQ(read("due_day:date who:string net:decimal", bytes, {.pipe_piece = piece}),
                      "2031-05-06|Ace|1.5/2031-05-17|Bolt|2")
                << bytes;
}

TEST(CsvLayout, Quotes) {
    EXPECT_EQ(read("a:string b:string", "a,b\n\" x,\"\"y\"\"\r\nz\",5\" pipe\n"), " x,\"y\"\r\nz|5\" pipe");
    EXPECT_EQ(read("a:string b:string", "a,b\r\n\"x\r\ny\",\"Ace\" Ltd\r\n"), "x\ny|\"Ace\" Ltd");
    EXPECT_EQ(read("a:string? b:string?", "a,b\n\"\",\n"), "|none");
    EXPECT_EQ(read("a:string? b:int", "\"a\",\"b\"\n\"\",\"1\"\n"), "none|1");
    EXPECT_RAISES(read("a:string", "a,b\n\"x,1\ny,2\n"), Code::csv_unclosed_quote);
    EXPECT_RAISES(read("a:string", "a,b\n\"x,1\n\"y\",2\n"), Code::csv_stray_quote);
}

TEST(CsvLayout, Headers) {
    EXPECT_EQ(read("ŁĄCZNA_suma:int", "łączna suma\n3\n"), "3");
    EXPECT_EQ(read("a:int", "a,b\n"), "");
    EXPECT_EQ(read("a:int", "a:b\n1:2\n", {{.separator = ":"}}), "1");
    EXPECT_EQ(read("ab:int a_b:int", "a_b,ab\n1,2\n"), "2|1");
    EXPECT_EQ(fault_of("a:int c:int?", "Title\na;b\n1;2\n"),
              "t.csv:2:1: expected a column `c`, found `a`, `b`");
    EXPECT_RAISES(read("c:int", "a,b\n"), Code::csv_missing_column);
    EXPECT_RAISES(read("a:int", "a,a\n1,2\n"), Code::csv_repeated_column);
    EXPECT_RAISES(read("a:int", " \n\n"), Code::csv_no_header);
    EXPECT_RAISES(read("a:int", "PK\3\4\x14\xFF\xFF"), Code::csv_not_text);
    EXPECT_RAISES(read("a:int", "a\n", {{.separator = "ab"}}), Code::csv_bad_option);
    EXPECT_RAISES(read("a:int", "a\n", {{.decimal = ";"}}), Code::csv_bad_option);
    EXPECT_RAISES(read("a:int", "a\n", {{.dates = "YYYY-DD-MM"}}), Code::csv_bad_option);
}

TEST(CsvLayout, RowsThatDoNotLineUp) {
    EXPECT_EQ(read("a:int b:string?", "a,b\n1\n2,x,,\n"), "1|none/2|x");
    EXPECT_EQ(read("a:int", "a,b,\n1,2,a remark\n"), "1");
    EXPECT_RAISES(read("a:int", "a,b\n1\n"), Code::csv_short_row);
    for (const char* bytes : {"b,a\nx,1,50\n", "b,a,\nx,1,50\n", "a,b\n2,\n1,50,\n", "a,b\n1,50,\n2,\n"})
        EXPECT_RAISES(read("a:decimal b:string?", bytes), Code::csv_long_row);
}

TEST(CsvLayout, ARowOfTotalsIsNotData) {
    EXPECT_RAISES(read("who:string net:EUR", "who,net\nAce,1.5\nBolt,2\nTotal:,3.50\n"),
                  Code::csv_totals_row);
    EXPECT_RAISES(read("who:string net:float", "who,net\nAce,0.1\nBolt,0.2\nRazem,0.3\n"),
                  Code::csv_totals_row);
    EXPECT_EQ(read("who:string net:int", "who,net\nAce,1\nTotal,5\n\"Total\",6\n"), "Ace|1/Total|5/Total|6");
}

TEST(CsvLayout, Encodings) {
    EXPECT_EQ(read("a:string", "a\nz\xB3oty\n", {.encoding = "windows-1250"}), "złoty");
    EXPECT_EQ(read("a:int",
                   "\xFF\xFE"
                   "a\0\n\0"
                   "7\0"s),
              "7");
    EXPECT_RAISES(read("a:string", "a\n\"z\xB3oty\"\n"), Code::csv_encoding);
    EXPECT_EQ(fault_of("a:string", "a\nx\nz\xB3oty\n"),
              "t.csv:3:2: the file's encoding is not valid UTF-8: found the byte 0xB3");
}

TEST(CsvCells, ErrorsGiveTheLineAndTheColumn) {
    EXPECT_EQ(fault_of("a:string Net:decimal", "a,net\n\"x\ny\",1\n\nżż,1.2.3\n"),
              "t.csv:5:4: column `net`: expected a number, found `1.2.3`");
    EXPECT_EQ(fault_of("a:decimal", "a;b\n1,5;\n2.5;\n"),
              "t.csv:3:1: column `a`: `2.5` contradicts line 2, which has a decimal comma");
    EXPECT_EQ(
        fault_of("a:date", "a\n03/04/2031\n"),
        "t.csv:2:1: column `a`: the file does not show whether `03/04/2031` is 2031-04-03 or 2031-03-04");
}

TEST(CsvCells, ADashBesideACurrencyIsZero) {
    for (const char* cell : {" €-   ", "€ -", " -   € ", "– EUR"})
        EXPECT_EQ(column("decimal", {cell}) + " " + column("float", {cell}) + " " + column("EUR?", {cell}),
                  "0 0 0.00 EUR")
            << cell;
    for (const char* cell : {"€", "€+", "€--", "(€", "kg -", "-"})
        EXPECT_RAISES(column("decimal", {cell}), Code::csv_bad_cell);
    EXPECT_RAISES(column("USD", {"€ -"}), Code::csv_wrong_currency);
}

TEST(CsvCells, NumberSpellings) {
    for (const char* cell :
         {"-1234.5",     "-1,234.50", "-1.234,5",  "-1 234,5", "-1\u00A0234.5", "-1\u202F234,5",
          "-1'234.5",    "-1’234.5",  "(1,234.5)", "1234,5-",  "\u22121234.5",  "- 1234.5",
          "-1.2345E+03", "-12345e-1", "-€1,234.5", "€-1234.5", "$(1,234.50)",   "(1 234,5 zł)",
          "EUR -1234.5", "-123450%",  "-01234.500"})
        EXPECT_EQ(column("decimal", {cell}) + column("float", {cell}), "-1234.5-1234.5") << cell;
    EXPECT_EQ(column("decimal", {"12,34,567.5", ".5", "+7", "12.-", "7.5 %", "0.125", "Fr.50"}),
              "1234567.5/0.5/7/12/0.075/0.125/50");
    EXPECT_EQ(column("decimal", {"99999999999999999999.000000000000000001"}),
              "99999999999999999999.000000000000000001");
    for (const char* cell : {"1.2.3",     "1,23.4", "12 34", "--1",   "(-1)",
                             "(1",        "1)",     "1-2",   "x",     "5 kg",
                             "1e",        "1e99",   "1e-19", "#REF!", "0.0000000000000000001",
                             "1,234 567", "€5%",    ".",     "1..2",  "NaN",
                             "2031-05-06"})
        EXPECT_RAISES(column("decimal", {cell}), Code::csv_bad_cell);
    EXPECT_EQ(column("int", {"12.0", "1e3", "1,000", "-9223372036854775808"}),
              "12/1000/1000/-9223372036854775808");
    for (const char* cell : {"1.5", "9223372036854775808"})
        EXPECT_RAISES(column("int", {cell}), Code::csv_bad_cell);
    EXPECT_EQ(column("float", {"1e300", "-inf"}), "1e+300/-inf");
    EXPECT_RAISES(column("float", {"1e999"}), Code::csv_bad_cell);
    EXPECT_RAISES(column("decimal", {"€1", "£2"}), Code::csv_mixed_currencies);
}

TEST(CsvCells, PlainNumbersOfEveryLengthAgreeWithLiterals) {
    std::mt19937 random(3);
    for (size_t length = 1; length <= 19; ++length) {
        for (size_t point = 1; point <= length; ++point) {
            std::string cell = random() % 2 == 0 ? "-" : "";
            for (size_t i = 0; i < length; ++i)
                cell += (i == point ? "." : "") + std::to_string(random() % 10);
            EXPECT_EQ(column("decimal", {cell}, {.decimal = "."}), to_string(parse_decimal(cell).value()));
            for (const char* stray : {":", "/", "é"})
                EXPECT_RAISES(column("decimal", {cell + stray}, {.decimal = "."}), Code::csv_bad_cell);
        }
    }
}

TEST(CsvCells, TheColumnSettlesTheDecimalMark) {
    EXPECT_EQ(column("decimal", {"3.000", "7", "1,5"}), "3000/7/1.5");
    EXPECT_EQ(column("decimal", {"3.000", "1.25"}), "3/1.25");
    EXPECT_EQ(column("decimal", {"3.000", "1.000.000"}), "3000/1000000");
    EXPECT_EQ(column("decimal", {"3.000"}, {.decimal = ","}), "3000");
    EXPECT_EQ(read("a:decimal", "a,b\n\"3,000\",\n3.000,\n"), "3000/3");
    EXPECT_EQ(read("a:decimal", "a\n3.000\n"), "3");
    EXPECT_EQ(read("a:int b:decimal", "a;b\n3.000;1\n4;0,5\n"), "3000|1/4|0.5");
    EXPECT_RAISES(read("a:decimal b:decimal", "a;b\n3.000;1\n4;0,5\n"), Code::csv_ambiguous_number);
    EXPECT_RAISES(column("decimal", {"3.000", "4"}), Code::csv_ambiguous_number);
    EXPECT_RAISES(read("a:decimal", "a,b\n\"3,000\",\n"), Code::csv_ambiguous_number);
    EXPECT_RAISES(column("decimal", {"1.5", "1,5"}), Code::csv_mixed_formats);
    EXPECT_RAISES(column("decimal", {"1.5"}, {.decimal = ","}), Code::csv_against_option);
}

TEST(CsvCells, DateSpellings) {
    for (const char* cell : {"2031-05-16",
                             "2031/5/16",
                             "2031.05.16.",
                             "20310516",
                             "16052031",
                             "16.05.2031",
                             "16. 5. 2031",
                             "16.05.31",
                             "16/05/2031",
                             "5/16/2031",
                             "5/16/31",
                             "16-05-2031",
                             "16 May 2031",
                             "16-MAY-31",
                             "16May2031",
                             "May 16, 2031",
                             "Friday, May 16th, 2031",
                             "16 maja 2031 r.",
                             "16. Mai 2031",
                             "16 de mayo de 2031",
                             "2031年5月16日",
                             "2031-05-16T23:59:59.5+02:00",
                             "2031-05-16 00:00",
                             "5/16/2031 9:05 PM"})
        EXPECT_EQ(column("date", {cell}), "2031-05-16") << cell;
    for (const char* cell :
         {"2031-02-30", "31/31/2031", "May 2031", "16/05", "16 Foo 2031", "16 ___ 2031", "2031-05-16-1",
          "16/05/203", "1 jui 2031", "2031-05-16 77:00", "99999999999/1/1", "2031-05-16 x"})
        EXPECT_RAISES(column("date", {cell}), Code::csv_bad_cell);
    EXPECT_EQ(column("date", {"1/31/69", "1/31/68"}), "1969-01-31/2068-01-31");
}

TEST(CsvCells, TheColumnSettlesTheOrderOfADate) {
    EXPECT_EQ(column("date", {"03/04/2031", "2031-01-01", "13/04/2031"}), "2031-04-03/2031-01-01/2031-04-13");
    EXPECT_EQ(column("date", {"03/04/2031", "04/13/2031"}), "2031-03-04/2031-04-13");
    EXPECT_EQ(column("date", {"03/03/2031"}), "2031-03-03");
    EXPECT_EQ(column("date", {"03.04.2031"}), "2031-04-03");
    EXPECT_EQ(column("date", {"03.04.2031", "04.13.2031"}), "2031-03-04/2031-04-13");
    EXPECT_EQ(column("date", {"03/04/05"}, {.dates = "YY/MM/DD"}), "2003-04-05");
    EXPECT_EQ(column("date", {"03/04/2031"}, {.dates = "%m/%d/%Y"}), "2031-03-04");
    EXPECT_EQ(column("date", {"36526", "36526.75"}, {.dates = "serial"}), "2000-01-01/2000-01-01");
    EXPECT_RAISES(column("date", {"36526"}), Code::csv_serial_date);
    EXPECT_RAISES(column("date", {"03/04/2031"}), Code::csv_ambiguous_date);
    EXPECT_RAISES(column("date", {"13/04/2031", "04/13/2031"}), Code::csv_mixed_formats);
    EXPECT_RAISES(column("date", {"04/13/2031"}, {.dates = "DD/MM/YYYY"}), Code::csv_against_option);
}

TEST(CsvCells, Currencies) {
    EXPECT_EQ(column("money", {"1 USD", "JPY5", "€2", "3 zł", "4 chf"}),
              "1.00 USD/5 JPY/2.00 EUR/3.00 PLN/4.00 CHF");
    EXPECT_EQ(column("CAD", {"1", "$2", "3 CAD"}), "1.00 CAD/2.00 CAD/3.00 CAD");
    EXPECT_EQ(read("a:money", "a,Currency\n$1,AUD\n2,eur\n"), "1.00 AUD/2.00 EUR");
    EXPECT_EQ(read("a:money fee:money", "a,fee,currency,fee currency\n1,2,USD,EUR\n"), "1.00 USD|2.00 EUR");
    EXPECT_EQ(read("a:money", "a,waluta\n1,PLN\n", {{.currency_header = "Waluta"}}), "1.00 PLN");
    EXPECT_EQ(read("a:EUR", "a,currency\n1,USD\n", {{.currency_header = ""}}), "1.00 EUR");
    EXPECT_EQ(read("a:EUR currency:currency", "a,currency\n1 EUR,USD\n"), "1.00 EUR|USD");
    EXPECT_RAISES(read("a:EUR", "a,currency\n1,USD\n"), Code::csv_wrong_currency);
    EXPECT_RAISES(read("a:money", "a,currency\n1 EUR,USD\n"), Code::csv_wrong_currency);
    for (const char* cell : {"$1", "1 USD"}) EXPECT_RAISES(column("EUR", {cell}), Code::csv_wrong_currency);
    for (const char* cell : {"1", "$1"}) EXPECT_RAISES(column("money", {cell}), Code::csv_no_currency);
    for (const char* cell : {"1 QQQ", "1 DR"})
        EXPECT_RAISES(column("EUR", {cell}), Code::csv_unknown_currency);
}

TEST(CsvCells, OtherTypesAndMissingValues) {
    EXPECT_EQ(column("bool", {"TRUE", "no", "1", "Fałsz"}), "true/false/true/false");
    EXPECT_EQ(column("period", {"1 year 2 months 3 days", "-2 Weeks"}), "1 year 2 months 3 days/-14 days");
    EXPECT_EQ(column("decimal?", {"", "N/A", "-", "\"\"", "1"}), "none/none/none/none/1");
    EXPECT_EQ(column("string?", {"", "N/A"}), "none/N/A");
    for (const char* type : {"bool", "period", "int"})
        EXPECT_RAISES(column(type, {"N/A"}), Code::csv_bad_cell);
    EXPECT_RAISES(column("period", {"999999999999999999 years"}), Code::csv_bad_cell);
    for (const char* type : {"string", "date", "EUR"})
        EXPECT_RAISES(column(type, {""}), Code::csv_empty_cell);
}

TEST(CsvLimits, AFileIsSettledFromAnyDistanceAndAPipeFromABoundedOne) {
    const auto file = [](size_t bytes) {
        return "a,b\n03/04/2031,\n" + repeated("2031-01-01," + std::string(1012, 'x') + "\n", bytes / 1024) +
               "13/04/2031,\n";
    };
    const std::string near = file(limits::csv_look_ahead_bytes - 1024);
    const std::string far = file(limits::csv_look_ahead_bytes);
    const std::string from_file = read("a:date", near, {.memory = 512 << 10});
    EXPECT_TRUE(from_file.starts_with("2031-04-03/") && from_file.ends_with("/2031-04-13"));
    EXPECT_EQ(read("a:date", near, {.pipe_piece = 4096}), from_file);
    EXPECT_TRUE(read("a:date", far).starts_with("2031-04-03/"));
    EXPECT_RAISES(read("a:date", far, {.pipe_piece = 4096}), Code::csv_ambiguous_date);
    EXPECT_EQ(
        read("b:string?", "b\n" + repeated("x\n", 100) + std::string(1 << 20, '\n'), {.pipe_piece = 4096})
            .size(),
        199U);
}

TEST(CsvLimits, Sizes) {
    const auto long_row = [](size_t bytes) {
        return "a,b\n" + repeated("0,\n", 101) + "1," + std::string(bytes - 3, 'x') + "\n";
    };
    EXPECT_TRUE(read("a:int", long_row(limits::csv_row_bytes), {{.separator = ","}}).ends_with("0/1"));
    EXPECT_RAISES(read("a:int", long_row(limits::csv_row_bytes + 1), {{.separator = ","}}),
                  Code::csv_row_too_long);
    EXPECT_RAISES(read("a:int", long_row(2 << 20), {.memory = 1 << 20}), Code::out_of_memory);
    EXPECT_EQ(read("a:int", "a,b\n1" + std::string(limits::csv_columns - 1, ',')), "1");
    EXPECT_RAISES(read("a:int", "a,b\n1" + std::string(limits::csv_columns, ',')),
                  Code::csv_too_many_columns);
    EXPECT_EQ(read("a:int", repeated("title\n", limits::csv_title_lines) + "a\n1\n"), "1");
    EXPECT_RAISES(read("a:int", repeated("title\n", limits::csv_title_lines + 1) + "a\n1\n"),
                  Code::csv_missing_column);
}

TEST(CsvLimits, ALongReadReportsProgressAndCanBeCancelled) {
    struct Watcher final : Host {
        bool exists(const std::string& /*path*/) override { return false; }
        std::unique_ptr<Reader> open(const std::string& /*path*/) override { return nullptr; }
        std::unique_ptr<Writer> replace(const std::string& /*path*/) override { return nullptr; }
        int64_t today() override { return 0; }
        void progress(std::string_view /*path*/, uint64_t done, uint64_t total, bool finished) override {
            if (done > total / 2) guard.stop(Guard::Reason::Cancelled);
            finishes += finished ? 1 : 0;
        }
        Guard guard;
        int finishes = 0;
    } watcher;
    const std::string bytes = repeated(std::string(1023, 'x') + "\n", 3000);
    const auto read_all_rows = [&] {
        MemoryReader file(bytes);
        RecordReader records(file, "t.csv", "", watcher.guard, &watcher);
        while (records.next()) {
        }
    };
    EXPECT_RAISES(read_all_rows(), Code::cancelled);
    EXPECT_EQ(watcher.finishes, 1);
}

TEST(CsvWriter, KeepsTextFromRunningAsAFormula) {
    RowWriter out;
    for (const char* text : {"=1+1", "-x", "@a", " +1", "'=1", "'tis", "a;=1", "plain"}) out.text(text);
    out.plain("-1.5");
    out.end_row();
    EXPECT_EQ(out.output, "'=1+1,'-x,'@a,\"' +1\",''=1,'tis,\"a;=1\",plain,-1.5\n");
}

TEST(CsvWriter, AnyTextReadsBack) {
    const std::string pieces[] = {"'", "\"", ",", ";",   " ",      "\t",     "\r", "\n",
                                  "=", "-",  "x", "\0"s, "\u00A0", "\uFEFF", "N/A"};
    std::mt19937 random(7);
    for (int round = 0; round < 400; ++round) {
        const size_t width = 1 + round % 2;
        RowWriter out;
        out.output = width == 1 ? "a\n" : "a,b\n";
        std::string expected;
        for (size_t cell = 0; cell < 6; ++cell) {
            std::string text;
            for (size_t count = random() % 4; count > 0; --count)
                text += pieces[random() % std::size(pieces)];
            const bool is_none = random() % 4 == 0;
            is_none ? out.plain("") : out.text(text);
            expected += (cell == 0 ? "" : cell % width == 0 ? "/" : "|") + (is_none ? "none" : text);
            if (cell % width == width - 1) out.end_row();
        }
        ASSERT_EQ(read(width == 1 ? "a:string?" : "a:string? b:string?", out.output), expected) << out.output;
    }
}

}  // namespace
}  // namespace rk::csv
