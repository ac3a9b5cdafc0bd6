#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/settings.h"
#include "engine/supervisor.h"

namespace rk::lsp {

/// The Language Server Protocol, one JSON message at a time. No message makes it throw.
class Server {
public:
    using Send = std::function<void(const std::string& message)>;

    Server(engine::Settings settings, engine::Bounds bounds, Send send);
    ~Server();

    void receive(std::string_view message);
    /// Checks one document whose diagnostics may have changed, and sends them. False if there is none.
    bool publish_next();
    /// Set by `exit`: 0 if `shutdown` came first, else 1.
    std::optional<int> exit_status() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace rk::lsp
