#pragma once

#include <map>
#include <memory>

#include "cli/options.h"
#include "ui/files.h"
#include "ui/job.h"

namespace rk::ui {

/// What the page can ask for. page/api.js gives the shape of each request and answer.
class Workbench {
public:
    /// `file` is the one to start with, if any. The examples are unpacked into `examples_folder`.
    Workbench(const cli::Options& options, std::vector<std::string> worker_command, const std::string& file,
              std::string examples_folder);

    /// Safe from any thread. Throws an Error for the user, or a Json::exception if the request is malformed.
    Json answer(std::string_view action, const Json& request);

private:
    Json describe() const;
    Json describe_document(const std::string& path, const Document& document) const;
    Json open(const std::string& path) const;
    Json open_example(const std::string& name) const;
    Json save(const Json& request);
    Json start(const Json& request, bool runs);
    Json take_events(const Json& request);
    std::shared_ptr<Job> job_of(const Json& request);

    const cli::Options& options_;
    const std::vector<std::string> worker_command_;
    const std::string file_;
    const std::string examples_folder_;

    std::mutex saving_;
    std::mutex jobs_mutex_;
    std::map<int, std::shared_ptr<Job>> jobs_;
    int last_job_ = 0;
};

}  // namespace rk::ui
