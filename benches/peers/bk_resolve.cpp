// Times Boykov and Kolmogorov's solver with reused trees: bk_resolve FILE SCRIPT
// SCRIPT is one for `solve --edits` that only sets the capacities of terminal arcs. For the first
// answer and each `s`, prints what `solve --stats` does: `s VALUE` and `c solve_ms X`.
#include <chrono>
#include <cstdio>
#include <utility>
#include <vector>

#include "problem.h"

int main(int argc, char** argv) {
  FILE* script = argc == 3 ? std::fopen(argv[2], "r") : nullptr;
  if (!script) { std::fprintf(stderr, "usage: bk_resolve FILE SCRIPT\n"); return 2; }
  Problem p = read_dimacs(argv[1]);
  std::vector<std::vector<std::pair<long, long>>> rounds(2);  // the first has no edits
  char line[1024];
  for (long arc, cap; std::fgets(line, sizeof line, script);) {
    if (std::sscanf(line, "u %ld %ld", &arc, &cap) == 2) rounds.back().emplace_back(arc - 1, cap);
    else if (line[0] == 's') rounds.emplace_back();
  }
  rounds.pop_back();

  BkGraph g(p.nodes, p.arcs.size());
  long direct = fill_bk(g, p);
  for (size_t round = 0; round < rounds.size(); round++) {
    auto start = std::chrono::steady_clock::now();
    for (auto [number, cap] : rounds[round]) {
      Arc& a = p.arcs[number];
      long change = cap - std::exchange(a.cap, cap);
      int node = a.tail == p.source ? a.head : a.tail;
      g.add_tweights(node, a.tail == p.source ? change : 0, a.tail == p.source ? 0 : change);
      g.mark_node(node);
    }
    long value = direct + g.maxflow(round > 0);
    std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;
    std::printf("s %ld\nc solve_ms %.4f\n", value, elapsed.count());
  }
}
