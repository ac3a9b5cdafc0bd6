#include "engine/posix_host.h"

#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "engine/source.h"
#include "engine/supervisor.h"
#include "support/errors.h"
#include "support/files.h"

namespace rk::engine {
namespace {

using test::files_below;
using test::read_file;
using test::write_file;
using Names = std::vector<std::string>;

class Posix : public testing::Test {
protected:
    void replace(const std::string& path, std::string_view bytes) {
        const std::unique_ptr<Writer> writer = host.replace(path);
        writer->write(bytes);
        writer->commit();
    }

    const test::Scratch scratch;
    Guard guard;
    PosixHost host{guard};
};

TEST_F(Posix, ReadsAndRewinds) {
    write_file("a", std::string(10'000, 'x'));
    Charge charge(guard);
    const std::unique_ptr<Reader> reader = host.open("a");
    EXPECT_EQ(reader->size(), 10'000U);
    EXPECT_EQ(reader->read_rest(charge).size(), 10'000U);
    reader->rewind();
    EXPECT_EQ(reader->read_rest(charge, 10).size(), 11U);
}

TEST_F(Posix, RefusesWhatIsNoFile) {
    write_file("a", "");
    const std::string with_zero("a\0b", 3);
    for (const std::string& path : {std::string("missing/a"), std::string("."), std::string(), with_zero}) {
        EXPECT_RAISES(host.open(path), Code::unreadable_file);
        EXPECT_RAISES(host.replace(path), Code::unwritable_file);
    }
    EXPECT_FALSE(host.exists(with_zero));
}

TEST_F(Posix, RefusesASourceThatIsTooLargeOrEndless) {
    write_file("large.rk", "");
    ASSERT_EQ(truncate("large.rk", (64 << 20) + 1), 0);
    EXPECT_RAISES(read_source(host, guard, "large.rk"), Code::source_too_large);
    EXPECT_RAISES(read_source(host, guard, "/dev/zero"), Code::source_too_large);
    ASSERT_EQ(truncate("large.rk", 64 << 20), 0);
    EXPECT_EQ(read_source(host, guard, "large.rk").size(), 64U << 20);
}

TEST_F(Posix, ATimeoutEndsTheWaitForAPipe) {
    ASSERT_EQ(mkfifo("pipe", 0600), 0);
    Supervisor supervisor({.timeout_seconds = 0.01});
    PosixHost waiting(supervisor.guard());
    EXPECT_RAISES(supervisor.run([&] { read_source(waiting, supervisor.guard(), "pipe"); }), Code::timed_out);
}

TEST_F(Posix, TheOldFileStaysWholeUntilTheCommit) {
    write_file("a", "old");
    host.replace("a")->write("new");
    host.replace("b")->write("new");
    EXPECT_EQ(read_file("a"), "old");
    EXPECT_EQ(files_below("."), Names{"a"});
    replace("a", "new");
    EXPECT_EQ(read_file("a"), "new");
    EXPECT_EQ(files_below("."), Names{"a"});
}

TEST_F(Posix, KeepsPermissionsAndLinks) {
    write_file("real/a", "old");
    chmod("real/a", 0640);
    ASSERT_EQ(symlink("a", "real/near") | symlink("real/near", "far") | symlink("real/new", "dangling"), 0);
    replace("far", "new");
    replace("dangling", "made");
    struct stat status {};
    stat("real/a", &status);
    EXPECT_EQ(status.st_mode & ALLPERMS, 0640U);
    EXPECT_EQ(read_file("real/a"), "new");
    EXPECT_EQ(read_file("real/new"), "made");
    EXPECT_EQ(host.resolve("far"), host.resolve("real/../real/a"));

    ASSERT_EQ(symlink("loop", "loop"), 0);
    EXPECT_RAISES(host.replace("loop"), Code::unwritable_file);
}

TEST_F(Posix, AFullDiskIsReportedAndLosesNothing) {
    EXPECT_RAISES(replace("/dev/full", "x"), Code::unwritable_file);

    write_file("a", "old");
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{8, before.rlim_max};
    const auto handler = signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    EXPECT_THROW(replace("a", "more than eight bytes"), Error);
    setrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, handler);
    EXPECT_EQ(read_file("a"), "old");
    EXPECT_EQ(files_below("."), Names{"a"});
}

TEST(Supervisor, AFailedAllocationIsAnOrdinaryError) {
    Supervisor supervisor;
    EXPECT_RAISES(supervisor.run([] { throw std::bad_alloc(); }), Code::out_of_memory);
    EXPECT_RAISES(supervisor.run([&] { supervisor.run([] {}); }), Code::invalid_setting);
    EXPECT_NO_THROW(supervisor.run([] {}));
}

}  // namespace
}  // namespace rk::engine
