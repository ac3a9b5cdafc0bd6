#include "ui/workbench.h"

#include <unistd.h>

#include "dialects/dialect.h"
#include "engine/paths.h"
#include "syntax/grammar.h"
#include "ui/embedded.h"

namespace rk::ui {
namespace {

constexpr size_t most_jobs = 8;
constexpr double check_seconds = 10;
constexpr std::string_view examples_prefix = "examples/";

/// The embedded files of examples/, named from there.
std::vector<EmbeddedFile> example_files() {
    std::vector<EmbeddedFile> files;
    for (const EmbeddedFile& file : embedded_files())
        if (file.name.starts_with(examples_prefix))
            files.push_back({file.name.substr(examples_prefix.size()), file.bytes});
    return files;
}

Json describe_words(syntax::Words words) {
    return std::vector<std::string>(words.begin(), words.end());
}

/// What the editor needs to highlight a language.
Json describe_language(const dialects::Dialect& dialect) {
    const syntax::Grammar& grammar = dialect.grammar();
    Json comments = Json::array();
    for (const syntax::CommentStyle& style : grammar.lexicon.comments)
        comments.push_back({{"open", style.open}, {"close", style.close}});
    return {{"name", dialect.name},
            {"extension", dialect.extension},
            {"keywords", describe_words(grammar.lexicon.keywords)},
            {"types", describe_words(grammar.types)},
            {"comments", comments},
            {"interpolates", grammar.lexicon.interpolation}};
}

}  // namespace

Workbench::Workbench(const cli::Options& options, std::vector<std::string> worker_command,
                     const std::string& file, std::string examples_folder)
    : options_(options),
      worker_command_(std::move(worker_command)),
      file_(file.empty() ? "" : absolute(file)),
      examples_folder_(std::move(examples_folder)) {
    if (!file_.empty()) read_document(file_);  // a fault is better told in the terminal
    for (const EmbeddedFile& example : example_files()) {
        const std::string path = engine::path_from(examples_folder_, example.name);
        make_folders(engine::folder_of(path));
        write_file(path, example.bytes);
    }
}

Json Workbench::answer(std::string_view action, const Json& request) {
    if (action == "describe") return describe();
    if (action == "list") return list_folder(request.at("folder"));
    if (action == "open") return open(absolute(request.at("path")));
    if (action == "example") return open_example(request.at("name"));
    if (action == "save") return save(request);
    if (action == "run" || action == "check") return start(request, action == "run");
    if (action == "events") return take_events(request);
    if (action == "input")
        job_of(request)->give_input(request.at("text").get<std::string>());
    else if (action == "stop")
        job_of(request)->stop();
    else
        raise(Code::invalid_setting, fmt::format("the workbench has no action `{}`", excerpt(action)));
    return nullptr;
}

Json Workbench::describe() const {
    Json languages = Json::array();
    for (const dialects::Dialect& dialect : dialects::all()) languages.push_back(describe_language(dialect));
    Json examples = Json::array();
    for (const EmbeddedFile& example : example_files()) {
        const dialects::Dialect* const dialect = engine::dialect_of_path(example.name);
        if (dialect != nullptr && !engine::file_name_of(example.name).starts_with('_'))
            examples.push_back({{"name", example.name},
                                {"language", dialect->name},
                                {"firstLine", example.bytes.substr(0, example.bytes.find('\n'))}});
    }
    const engine::Settings& settings = options_.settings;
    return {{"languages", languages},
            {"examples", examples},
            {"file", file_},
            {"folder", absolute("./")},
            {"language", (settings.dialect != nullptr ? settings.dialect : dialects::main_dialect())->name},
            {"engine", settings.backend == engine::BackendKind::Vm ? "vm" : "native"},
            {"hasNative", engine::has_native_backend},
            {"result", options_.result}};
}

Json Workbench::describe_document(const std::string& path, const Document& document) const {
    const dialects::Dialect* dialect = path == file_ ? options_.settings.dialect : nullptr;
    if (dialect == nullptr) dialect = engine::dialect_of_path(path);
    return {{"path", path},
            {"folder", engine::folder_of(path)},
            {"name", engine::file_name_of(path)},
            {"language", dialect != nullptr ? dialect->name : ""},
            {"text", document.text},
            {"version", document.version}};
}

Json Workbench::open(const std::string& path) const {
    return describe_document(path, read_document(path));
}

/// An example runs beside its data, but has no path to be saved to.
Json Workbench::open_example(const std::string& name) const {
    for (const EmbeddedFile& example : example_files()) {
        if (example.name != name) continue;
        Json document = open(engine::path_from(examples_folder_, name));
        document["path"] = "";
        return document;
    }
    raise(Code::invalid_setting, fmt::format("there is no example `{}`", excerpt(name)));
}

Json Workbench::save(const Json& request) {
    const std::string path = absolute(request.at("path"));
    std::optional<std::string> expected;
    if (!request.value("overwrite", false)) expected = request.at("version").get<std::string>();
    const std::string text = request.at("text");
    const std::lock_guard lock(saving_);
    const std::optional<std::string> version = save_document(path, text, expected);
    return version ? describe_document(path, {text, *version}) : Json();
}

Json Workbench::start(const Json& request, bool runs) {
    const Json task = {{"runs", runs},
                       {"server", getpid()},
                       {"folder", request.at("folder").get<std::string>()},
                       {"name", request.at("name").get<std::string>()},
                       {"text", request.at("text").get<std::string>()},
                       {"language", request.value("language", "")},
                       {"engine", request.value("engine", "")},
                       {"input", request.value("input", "")},
                       {"arguments", request.value("arguments", std::vector<std::string>())},
                       {"result", request.value("result", false)}};
    const std::lock_guard lock(jobs_mutex_);
    // A page that is closed in mid-run never takes its last events.
    if (jobs_.size() >= most_jobs)
        std::erase_if(jobs_, [](const auto& entry) { return entry.second->has_ended(); });
    if (jobs_.size() >= most_jobs)
        raise(Code::invalid_setting, "too many programs are running; stop one first");
    auto job =
        std::make_shared<Job>(worker_command_, task, runs ? options_.bounds.timeout_seconds : check_seconds);
    jobs_.emplace(++last_job_, std::move(job));
    return last_job_;
}

Json Workbench::take_events(const Json& request) {
    Json events = job_of(request)->take_events();
    if (!events.empty() && events.back().value("kind", "") == "end") {
        const std::lock_guard lock(jobs_mutex_);
        jobs_.erase(request.at("job").get<int>());
    }
    return events;
}

std::shared_ptr<Job> Workbench::job_of(const Json& request) {
    const std::lock_guard lock(jobs_mutex_);
    const auto found = jobs_.find(request.at("job").get<int>());
    if (found == jobs_.end()) raise(Code::invalid_setting, "that run has ended");
    return found->second;
}

}  // namespace rk::ui
