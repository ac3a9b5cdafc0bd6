// Runs a script on this program's own streams.

#include <reckon/reckon.h>

#include <iostream>

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "Usage: run_script FILE\n";
        return 1;
    }
    try {
        return reckon::Engine({.input = &std::cin, .output = &std::cout, .prompts = &std::cerr})
            .run_file(argv[1]);
    } catch (const reckon::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
