#include "formats/rates/rate_file.h"

#include "support/errors.h"

// All rates here are made up.

namespace rk {
namespace {

class RateFile : public testing::Test {
protected:
    RateLoad load(std::string_view bytes, const RateFileOptions& options = {}) {
        return load_rate_file("r", bytes, rates_, currencies_, guard_, options);
    }

    /// In a fresh table that holds only `bytes`.
    std::string rate_in(std::string_view bytes, std::string_view from, std::string_view to,
                        std::optional<Date> on = {}) {
        rates_ = {};
        load(bytes);
        const ExchangeRate rate =
            rates_.rate(currencies_.find(from).value(), currencies_.find(to).value(), on, currencies_);
        return to_string(rate.value) + " " + (rate.day ? to_string(*rate.day) : "undated");
    }

    std::string faults_in(std::string_view bytes) {
        Diagnostics diagnostics;
        EXPECT_EQ(load(bytes, {.diagnostics = &diagnostics}), RateLoad::Failed);
        std::string faults;
        for (const Diagnostic& fault : diagnostics.all())
            faults += fmt::format("{}:{}: {}\n", fault.data->line, fault.data->column, fault.message);
        return faults;
    }

    RateTable rates_;
    CurrencyTable currencies_;
    Guard guard_;
};

TEST_F(RateFile, EcbTablesHoweverTheyWereSaved) {
    for (const std::string_view bytes : {
             "Date,USD,ISK,\n2031-05-16,1.125,N/A,\n2031-05-15,1.5,140.5,\n",
             "Date, USD, ISK, \n16 May 2031, 1.125, 140, \n",
             "\uFEFFDate;USD;ISK\r\n15.05.2031;1,500;1\u00A0400,5\r\n16.05.2031;1,125;N/A\r\n;;\r\n",
             "Rates\n\nisk\tusd\tdate\tNotes\n\t1.125\t5/16/2031\tx\n140.5\t1.5\t5/6/2031\t\n",
             ("<?xml version='1.0'?>\n<g:Envelope><g:subject>x</g:subject><Cube><Cube time='2031-05-16'>"
              "<Cube currency='USD' rate='1.125'/></Cube><Cube time='2031-05-15'><Cube currency='USD' "
              "rate='1.5'/>"
              "</Cube></Cube></g:Envelope>"),
         })
        EXPECT_EQ(rate_in(bytes, "EUR", "USD"), "1.125 2031-05-16") << bytes;
}

TEST_F(RateFile, NbpTablesHoweverTheyWereSaved) {
    for (const std::string_view bytes : {
             "data;1USD;100HUF;nr tabeli;pe\xB3ny numer;\n;dolar;forint "
             "(W\xEAgry);\n20310516;4,0000;1,2500;7;007/A;\n\n"
             "kod ISO;USD;HUF;\nnazwa waluty;dolar;forint;\nliczba jednostek;1;100;\n",
             "Data,1 USD,100 HUF\n2031-05-16,4,\"1,25\"\n",
             "<?xml version='1.0' encoding='ISO-8859-2'?><tabela_kursow typ='A'><data_publikacji>2031-05-16"
             "</data_publikacji><pozycja><nazwa_waluty>W\xEAgry</nazwa_waluty><przelicznik>100</przelicznik>"
             "<kod_waluty>HUF</kod_waluty><kurs_sredni>1,2500</kurs_sredni></pozycja></tabela_kursow>",
             "<ArrayOfExchangeRatesTable><ExchangeRatesTable><EffectiveDate>2031-05-16</"
             "EffectiveDate><Rates><Rate>"
             "<Code>HUF</Code><Mid>0.0125</Mid></Rate></Rates></ExchangeRatesTable></"
             "ArrayOfExchangeRatesTable>",
         })
        EXPECT_EQ(rate_in(bytes, "HUF", "PLN"), "0.0125 2031-05-16") << bytes;
}

TEST_F(RateFile, Pairs) {
    EXPECT_EQ(rate_in("date,from,to,rate\n2031-05-16,GOLD,usd,2.5e3\n2031-05-01,GOLD,USD,9\n", "GOLD", "USD"),
              "2500 2031-05-16");
    EXPECT_EQ(rate_in("Rate;To;From;Date\n4,25;PLN;EUR;16.05.2031\n", "EUR", "PLN"), "4.25 2031-05-16");
    EXPECT_RAISES(load("date,from,to,rate\n2031-05-16,ＥＵＲ,PLN,4\n"), Code::csv_bad_cell);
    EXPECT_RAISES(load("date;from;to;rate\n2031-05-16;EUR;PLN;4.250\n"), Code::csv_ambiguous_number);
    EXPECT_EQ(faults_in("date,from,to,rate\n2031-05-32,EUR,PLN,4\n2031-05-16,EUR,1,4\n2031-05-16,EUR,PLN,"
                        "0\n2031-05-16,EUR,PLN,4,2\n"),
              "2:1: column `date`: expected a date, found `2031-05-32`\n"
              "3:16: column `to`: expected a currency's code, found `1`\n"
              "4:20: column `rate`: expected a rate above zero with at most 18 decimal places, found `0`\n"
              "5:22: expected 4 cells as in the header, found 5\n");
}

TEST_F(RateFile, Grids) {
    for (const std::string_view bytes : {
             "\\\tgem\tzłom ;\ngem\t1\t2.5;\nzłom\t0.3\t1 ;\n",
             "# made up\r\n@ gem złom; gem 1 2.5; złom 0.3\r\n1.;",
             "gem złom;\nzłom 0.3 1;\ngem 1 2.50;\n",
             "\\,gem,złom ;\r\ngem,1,\"2.5;\"\r\n",
         })
        EXPECT_EQ(rate_in(bytes, "gem", "złom"), "2.5 undated") << bytes;
    EXPECT_EQ(load("\\ CHF;"), RateLoad::Loaded);
    EXPECT_TRUE(rates_.holds(find_iso_currency("CHF").value()));
}

TEST_F(RateFile, EveryFaultInAGridIsReported) {
    EXPECT_EQ(faults_in("\\ A B\nA 1 2,5;\nB 0.4\nC 1 1;\nA 1 0"),
              "1:6: expected `;`, found the next row\n"
              "2:5: expected a rate such as `4.25`, with at most 18 decimal places, found `2,5`\n"
              "3:1: expected 2 rates for `B`, one for each currency in the header, found 1\n"
              "3:6: expected `;`, found the next row\n"
              "4:1: expected a currency of the header, found `C`\n"
              "5:1: `A` already has a row in this table\n"
              "5:5: expected a rate above zero, found `0`\n"
              "5:6: expected `;`, found the end of the file\n");
    EXPECT_RAISES(load("\\ A A;"), Code::rates_repeated_code);
    EXPECT_RAISES(load("\\ A B; A 1 2 3;"), Code::rates_row_length);
    EXPECT_RAISES(load("\\ A B; A 1 -2;"), Code::rates_expected);
}

TEST_F(RateFile, WhatIsNotATable) {
    EXPECT_EQ(load(""), RateLoad::Empty);
    EXPECT_EQ(load("\uFEFF \n# nothing yet\n"), RateLoad::Empty);
    for (const char* bytes :
         {"day,amount\n2031-05-16,1\n", "<html></html>", "Date,EUR,USD\n2031-05-16,4.2,3.9\n"})
        EXPECT_RAISES(load(bytes), Code::rates_unknown_format);
    for (const char* bytes : {"Date,USD\n", "<Envelope/>"}) EXPECT_RAISES(load(bytes), Code::rates_none);
    EXPECT_RAISES(load("Date,USD,USD\n2031-05-16,1,2\n"), Code::rates_repeated_code);
    EXPECT_RAISES(load("Date,USD,JPY\n2031-05-16,1.1"), Code::csv_short_row);
    EXPECT_RAISES(load("<Envelope><Cube>"), Code::rates_bad_xml);
    EXPECT_EQ(
        faults_in("<Envelope><Cube>\n<Cube time='May'>\n  <Cube currency='USD'/></Cube></Cube></Envelope>"),
        "2:1: expected a date as YYYY-MM-DD, found `May`\n3:3: expected a mid rate above zero, found "
        "nothing\n");
}

TEST_F(RateFile, AFailedLoadChangesNothing) {
    EXPECT_RAISES(load("date,from,to,rate\n2031-05-16,GOLD,USD,2\n2031-05-17,GOLD,USD,x\n"),
                  Code::csv_bad_cell);
    EXPECT_TRUE(rates_.empty());
    EXPECT_FALSE(currencies_.find("GOLD"));
    EXPECT_EQ(guard_.memory_used(), 0U);
}

TEST_F(RateFile, ALongHistoryOutlivesItsLoadAndItsCopies) {
    std::string bytes = "Date,USD,JPY,GBP,CHF,SEK,NOK,DKK,CZK,HUF\n";
    for (int day = 9000; day > 0; --day)
        bytes += fmt::format("{},{},1,1,1,1,1,1,1,1\n", to_string(Date{day}), day);
    EXPECT_EQ(rate_in(bytes, "EUR", "USD", Date{4321}), "4321 1981-10-31");
    load("Date,USD\n1970-01-01,0.5\n");
    const RateTable copy = rates_;
    rates_ = {};
    const Currency euro = currencies_.find("EUR").value();
    EXPECT_EQ(to_string(copy.rate(euro, currencies_.find("USD").value(), Date{7}, currencies_).value), "7");

    guard_.limit_memory(1 << 20);
    EXPECT_RAISES(load(bytes), Code::out_of_memory);
    EXPECT_TRUE(rates_.empty());
}

TEST_F(RateFile, TheAgeLimitGoesWithTheLoad) {
    const auto rate_in_june = [&] {
        return rates_
            .rate(*currencies_.find("EUR"), *currencies_.find("USD"), make_date(2031, 6, 1), currencies_)
            .value;
    };
    load("Date,USD\n2031-05-16,2\n");
    EXPECT_RAISES(rate_in_june(), Code::rate_too_old);
    load("Date,USD\n2031-05-16,2\n", {.max_age = {.months = 1}});
    EXPECT_EQ(to_string(rate_in_june()), "2");
}

}  // namespace
}  // namespace rk
