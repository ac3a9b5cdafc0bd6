#pragma once

#include <functional>
#include <memory>
#include <thread>

#include "ui/json.h"

namespace httplib {
class Server;
}

namespace rk::ui {

/// Serves the embedded page on a free loopback port, and hands each `POST /api/ACTION` that proves the secret
/// to a function, on threads of its own.
class Server {
public:
    using Answer = std::function<Json(std::string_view action, const Json& request)>;

    explicit Server(Answer answer);
    ~Server();

    /// With the secret as its fragment, which a browser does not send.
    std::string address() const;

private:
    const std::unique_ptr<httplib::Server> http_;
    const std::string secret_;
    std::string host_;
    std::thread listener_;
};

}  // namespace rk::ui
