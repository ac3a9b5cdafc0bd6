#pragma once

#include <istream>
#include <ostream>

#include "engine/posix_host.h"
#include "engine/session.h"

namespace rk::cli {

/// The process's standard streams and files, with what is written to them kept in order.
class Console final : public engine::PosixHost {
public:
    explicit Console(engine::Supervisor& supervisor);
    ~Console() override;

    engine::Environment environment();

    std::istream& input() { return input_; }
    std::ostream& output() { return output_; }
    /// All of standard input, as a program's text.
    engine::Source read_program();

    void report(const Diagnostic& diagnostic, const Sources& sources);
    /// Writes to standard error, after all earlier output.
    void say(std::string_view text);
    /// Flushes the output. Returns `status`, or reports why that failed and returns the status for it.
    int finish(int status);

    /// What is written to a file follows what has been printed, as the file may be standard output itself.
    std::unique_ptr<Writer> replace(const std::string& path) override;
    /// A line on a terminal, once a read has taken a while.
    void progress(std::string_view path, uint64_t done, uint64_t total, bool finished) override;

private:
    /// The buffer of standard input and output. Output is written before each wait for input, and line by
    /// line on a terminal.
    class Buffer final : public std::streambuf {
    public:
        explicit Buffer(Console& console);

        int write_error = 0;  ///< an errno

    private:
        std::streamsize xsputn(const char* bytes, std::streamsize count) override;
        int_type overflow(int_type character) override;
        int_type underflow() override;
        int sync() override;
        void send(std::string_view bytes);

        static constexpr size_t size = size_t{64} << 10;

        Console& console_;
        const bool is_terminal_;
        std::unique_ptr<char[]> read_;
        std::unique_ptr<char[]> unwritten_;
        size_t unwritten_size_ = 0;
    };

    class PromptBuffer final : public std::streambuf {
    public:
        explicit PromptBuffer(Console& console) : console_(console) {}

    private:
        std::streamsize xsputn(const char* bytes, std::streamsize count) override;
        int_type overflow(int_type character) override;

        Console& console_;
    };

    void erase_progress();

    engine::Supervisor& supervisor_;
    Buffer buffer_{*this};
    PromptBuffer prompt_buffer_{*this};
    std::istream input_{&buffer_};
    std::ostream output_{&buffer_};
    std::ostream prompts_{&prompt_buffer_};
    bool is_mid_line_ = false;  ///< of the terminal's cursor
    bool shows_progress_ = false;
    double next_progress_at_ = 0;  ///< in seconds; 0 between reads
};

/// Whether the descriptor is a terminal that understands escape sequences.
bool is_capable_terminal(int descriptor);

}  // namespace rk::cli
