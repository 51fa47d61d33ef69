#pragma once

#include <string>

namespace divsol::bench {

// Prints the seconds of each step of the paper's method on the first instance of a class.
void time_steps(const std::string& class_name, size_t samples, bool as_json);

}  // namespace divsol::bench
