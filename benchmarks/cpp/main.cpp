#include <cmath>
#include <cstdio>
#include <ctime>
#include <iostream>

#include "divsol/errors.hpp"
#include "divsol/simd.hpp"
#include "experiment.hpp"
#include "plain.hpp"
#include "steps.hpp"
#include "yen.hpp"

namespace divsol::bench {
namespace {

constexpr const char* kUsage =
    "usage: divsol_bench [speed [N]]           time the samplers against plain ones\n"
    "       divsol_bench steps CLASS N [--json]  time each step of the method\n"
    "       divsol_bench plain CLASS N         print the plain sampler's CPU seconds and samples\n"
    "       divsol_bench paper CLASS SEED      run the paper's methods on one instance\n"
    "       divsol_bench quick CLASS SEED      the same, cut short\n"
    "       divsol_bench yen SOURCE TARGET K   print K paths; reads 'u v weight' lines\n";
constexpr size_t kQuickSamples = 200;

int number(const std::string& text, int low, int high) {
  const bool is_digits = !text.empty() && text.size() < 10 &&
                         text.find_first_not_of("0123456789") == std::string::npos;
  if (!is_digits || std::stoi(text) < low || std::stoi(text) > high) {
    throw InputError("expected a whole number from " + std::to_string(low) + " to " +
                     std::to_string(high) + ", not " + text);
  }
  return std::stoi(text);
}

double mean_objective(const std::vector<double>& costs) {
  return std::abs(std::accumulate(costs.begin(), costs.end(), 0.0)) /
         static_cast<double>(costs.size());
}

void compare_samplers(size_t count) {
  std::printf("%zu samples on one thread, %s kernels\n", count, kernels().name);
  std::printf("%-12s %9s %9s %7s  %s\n", "class", "plain s", "divsol s", "ratio",
              "mean objective (plain, divsol)");
  for (const std::string& name : class_names()) {
    const Instance instance = make_instance(name, 0);
    PlainSamples plain;
    Batch own;
    const double slow = seconds_of([&] { plain = plain_samples(instance, count, 0); });
    const double fast = seconds_of([&] {
      Control control;
      own = draw_samples(*make_sampler(instance, control), 0, 0, count, kInfinity, control);
    });
    std::printf("%-12s %9.4f %9.4f %7.1f  %.9g %.9g\n", name.c_str(), slow, fast, slow / fast,
                mean_objective(plain.costs), mean_objective(own.costs));
    std::fflush(stdout);
  }
}

void print_plain(const std::string& name, size_t count) {
  const Instance instance = make_instance(name, 0);
  const std::clock_t started = std::clock();
  const PlainSamples plain = plain_samples(instance, count, 0);
  std::cout << static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC << '\n';
  for (const auto& elements : plain.elements) {
    for (const int64_t element : elements) std::cout << element << ' ';
    std::cout << '\n';
  }
}

void print_yen(int source, int target, int count) {
  EdgeList edges{static_cast<size_t>(std::max(source, target)) + 1, {}, {}, {}, false};
  std::string tail;
  std::string head;
  for (double weight = 0; std::cin >> tail >> head >> weight;) {
    edges.tails.push_back(number(tail, 0, 1'000'000));
    edges.heads.push_back(number(head, 0, 1'000'000));
    edges.weights.push_back(weight);
    edges.nodes =
        std::max<size_t>(edges.nodes, std::max(edges.tails.back(), edges.heads.back()) + 1);
  }
  require(std::cin.eof(), "each line must be 'u v weight'");
  Control control;
  const Network network(edges, {}, {}, control);
  const Leg trip{source, target, {}};
  require(network.search_forward(trip, 0, control).distance[target] < kInfinity,
          "the target is unreachable");
  const Region region(network, trip, kInfinity, control);
  Yen yen(region);
  for (std::optional<Indices> path; count-- > 0 && (path = yen.next());) {
    for (const int32_t node : *path) std::cout << region.nodes[node] << ' ';
    std::cout << '\n';
  }
}

bool run(const std::vector<std::string>& words) {
  const std::string command = words.empty() ? "speed" : words[0];
  if (command == "speed" && words.size() <= 2) {
    compare_samplers(words.size() == 2 ? number(words[1], 1, 25'000) : 1000);
  } else if (command == "steps" &&
             (words.size() == 3 || (words.size() == 4 && words[3] == "--json"))) {
    time_steps(words[1], number(words[2], 1, 25'000), words.size() == 4);
  } else if (command == "plain" && words.size() == 3) {
    print_plain(words[1], number(words[2], 1, 25'000));
  } else if ((command == "paper" || command == "quick") && words.size() == 3) {
    const bool quick = command == "quick";
    run_experiment({words[1], static_cast<uint64_t>(number(words[2], 0, 999'999'999)),
                    quick ? kQuickSamples : 1000, quick});
  } else if (command == "yen" && words.size() == 4) {
    print_yen(number(words[1], 0, 1'000'000), number(words[2], 0, 1'000'000),
              number(words[3], 1, 1'000'000));
  } else {
    return false;
  }
  return true;
}

}  // namespace
}  // namespace divsol::bench

int main(int argc, char** argv) {
  try {
    if (divsol::bench::run({argv + 1, argv + argc})) return 0;
    std::cerr << divsol::bench::kUsage;
  } catch (const std::exception& error) {
    std::cerr << "divsol_bench: error: " << error.what() << '\n';
  }
  return 2;
}
