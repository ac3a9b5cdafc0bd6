#include <vector>

#include "checked.h"

struct Vec3 {
    double x, y, z;

    Vec3 operator+(Vec3 other) const { return {x + other.x, y + other.y, z + other.z}; }
    Vec3 operator-(Vec3 other) const { return {x - other.x, y - other.y, z - other.z}; }
    Vec3 operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
};

struct Body {
    Vec3 position, velocity;
    double mass;
};

int main() {
    std::vector<Body> bodies{{{0, 0, 0}, {0, 0, 0}, 1}};
    for (int n = 1; n <= 4; ++n) {
        const double radius = n * n;
        bodies.push_back({{radius, 0, radius / 10}, {0, divide(1, root(radius)), 0}, 1e-4});
    }

    const double dt = 1e-3;
    for (long step = 0; step < 3000000; ++step) {
        for (size_t i = 0; i < bodies.size(); ++i) {
            for (size_t j = i + 1; j < bodies.size(); ++j) {
                Body &a = bodies.at(i), &b = bodies.at(j);
                const Vec3 gap = a.position - b.position;
                const double squared = gap.x * gap.x + gap.y * gap.y + gap.z * gap.z;
                const double pull = divide(dt, squared * root(squared));
                a.velocity = a.velocity - gap * (b.mass * pull);
                b.velocity = b.velocity + gap * (a.mass * pull);
            }
        }
        for (Body& body : bodies) body.position = body.position + body.velocity * dt;
    }
    std::printf("%.6f %.6f\n", bodies.at(1).position.x, bodies.at(4).position.y);
}
