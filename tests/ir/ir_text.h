#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <sstream>

#include "ir/op_info.h"
#include "ir/verifier.h"

namespace rk::ir {

/// Reads IR as the printer writes it, with `;` for a line's end too. Functions are numbered in order, and the
/// first is the entry. An instruction's span begins at its line's number. Texts hold no spaces.
class IrReader {
public:
    IrReader(TypeTable& types, std::vector<BuiltinCall> builtins) : types_(types) {
        module_.builtin_calls = std::move(builtins);
    }

    Module read(std::string text) {
        std::replace(text.begin(), text.end(), ';', '\n');
        std::istringstream lines(text);
        for (std::string line; std::getline(lines, line);) {
            std::istringstream stream(line);
            words_.clear();
            for (std::string word; stream >> word;) words_.push_back(word);
            if (words_.empty()) continue;
            ++line_;
            if (words_[0] == "fn") {
                read_heading();
                continue;
            }
            if (words_[0].back() == ':') {
                function().blocks.emplace_back();
                words_.erase(words_.begin());
            }
            if (!words_.empty()) read_instruction();
        }
        return module_;
    }

private:
    Function& function() { return module_.functions.back(); }
    static WordKind kind_of(char letter) {
        return static_cast<WordKind>(std::string_view("ifr").find(letter));
    }
    static bool is_register(const std::string& word) {
        return word.size() > 1 && std::string_view("ifr").find(word[0]) < 3 && std::isdigit(word[1]) != 0;
    }
    static int64_t constant_bits(const std::string& word) {
        if (word == "null") return 0;
        return word.find('.') == std::string::npos ? std::stoll(word.substr(1))
                                                   : std::bit_cast<int64_t>(std::stod(word.substr(1)));
    }

    Register named(const std::string& word) {
        const auto number = static_cast<Register>(std::stoul(word.substr(1)));
        function().registers.at(number) = kind_of(word[0]);
        return number;
    }

    Register constant(const std::string& word) {
        const WordKind kind = kind_of(word == "null" ? 'r' : word.find('.') == std::string::npos ? 'i' : 'f');
        const auto holder = static_cast<Register>(function().registers.size());
        function().registers.push_back(kind);
        emit(Op::Const, {holder}, {}, {constant_bits(word)});
        return holder;
    }

    void read_heading() {
        module_.functions.emplace_back().name = words_[1].substr(words_[1].find(':') + 1);
        function().registers.resize(named_registers, WordKind::Int);
        size_t at = 2;
        for (; words_.at(at) != "->"; ++at) function().parameters.push_back(named(words_[at]));
        while (++at < words_.size()) function().results.push_back(kind_of(words_[at][0]));
    }

    void read_instruction() {
        std::vector<Register> results, operands;
        size_t at = 0;
        for (; is_register(words_[at]); ++at) results.push_back(named(words_[at]));
        if (!results.empty()) ++at;
        const auto* row = std::find_if(std::begin(op_infos), std::end(op_infos),
                                       [&](const OpInfo& each) { return each.name == words_[at]; });
        if (row == std::end(op_infos)) throw std::invalid_argument(words_[at]);
        const auto op = static_cast<Op>(row - op_infos);
        while (++at < words_.size() && op != Op::Const &&
               (is_register(words_[at]) || words_[at][0] == '#' || words_[at] == "null"))
            operands.push_back(is_register(words_[at]) ? named(words_[at]) : constant(words_[at]));
        const Immediate immediate = read_immediate(row->immediate, at < words_.size() ? words_[at] : "64");
        if (row->immediate == ImmediateKind::Global) {
            module_.globals.resize(std::max<size_t>(module_.globals.size(), immediate.value + 1));
            module_.globals[immediate.value] =
                function().registers[results.empty() ? operands[0] : results[0]];
        }
        emit(op, results, operands, immediate);
    }

    Immediate read_immediate(ImmediateKind kind, const std::string& word) {
        const auto number = [](const std::string& text) {
            return static_cast<uint32_t>(std::stoul(text.substr(1)));
        };
        const std::vector<std::string> conditions = {"==", "!=", "<", "<=", ">", ">="};
        switch (kind) {
            case ImmediateKind::None: return {};
            case ImmediateKind::Bits: return {constant_bits(word)};
            case ImmediateKind::Text:
                module_.texts.push_back(word.substr(1, word.size() - 2));
                return {std::ssize(module_.texts) - 1};
            case ImmediateKind::Condition:
                return {.condition = static_cast<Condition>(
                            std::find(conditions.begin(), conditions.end(), word) - conditions.begin())};
            case ImmediateKind::Type: {
                const Type* type = types_.integer;
                for (size_t level = 0; word[level] == '['; ++level) type = types_.list(type);
                return {.type = type};
            }
            case ImmediateKind::Access:
                return {.access = {number(word), number(word.substr(word.find('+')))}};
            case ImmediateKind::Global:
            case ImmediateKind::Function: return {number(word)};
            case ImmediateKind::Builtin: {
                int64_t index = 0;
                while (module_.builtin_calls.at(index).builtin->name() != word) ++index;
                return {index};
            }
            case ImmediateKind::Target:
            case ImmediateKind::Targets: return {.targets = {number(word), number(words_.back())}};
            default: return {std::stoll(word)};
        }
    }

    void emit(Op op, const std::vector<Register>& results, const std::vector<Register>& operands,
              Immediate immediate) {
        std::vector<Register>& lists = function().register_lists;
        module_.sites.push_back({{line_, line_ + 1}, static_cast<FunctionId>(module_.functions.size() - 1)});
        function().blocks.back().instructions.push_back(
            {op, static_cast<uint16_t>(results.size()), static_cast<uint32_t>(operands.size()),
             static_cast<uint32_t>(lists.size()), static_cast<SiteId>(module_.sites.size() - 1), immediate});
        lists.insert(lists.end(), results.begin(), results.end());
        lists.insert(lists.end(), operands.begin(), operands.end());
    }

    static constexpr size_t named_registers = 40;

    TypeTable& types_;
    Module module_;
    std::vector<std::string> words_;
    uint32_t line_ = 0;
};

}  // namespace rk::ir
