// What the C++ drivers share: a problem as a list of arcs, and Boykov and Kolmogorov's graph of it.
#pragma once
#include <cstdio>
#include <cstdlib>
#include <vector>

#define MAXFLOW_INCLUDE_TEMPLATE_IMPLEMENTATION
#include <maxflow.h>

struct Arc { int tail, head; long cap; };
struct Problem { int nodes = 0, source = -1, sink = -1; std::vector<Arc> arcs; };
using BkGraph = maxflow::Graph<long, long, long>;

static Problem read_dimacs(const char* path) {
  FILE* file = std::fopen(path, "r");
  if (!file) { std::perror(path); std::exit(2); }
  Problem p;
  char line[1024], role;
  for (Arc a; std::fgets(line, sizeof line, file);) {
    if (std::sscanf(line, "a %d %d %ld", &a.tail, &a.head, &a.cap) == 3) p.arcs.push_back({a.tail - 1, a.head - 1, a.cap});
    else if (std::sscanf(line, "n %d %c", &a.tail, &role) == 2) (role == 's' ? p.source : p.sink) = a.tail - 1;
    else std::sscanf(line, "p max %d", &p.nodes);
  }
  std::fclose(file);
  return p;
}

// Terminal arcs become node weights and adjacent opposite arcs one edge, as this solver's users write them.
// Returns the capacity that leads straight from the source to the sink.
static long fill_bk(BkGraph& g, const Problem& p) {
  g.add_node(p.nodes);
  long direct = 0;
  for (size_t i = 0; i < p.arcs.size(); i++) {
    auto& a = p.arcs[i];
    if (a.head == p.source || a.tail == p.sink || a.tail == a.head) continue;
    if (a.tail == p.source && a.head == p.sink) direct += a.cap;
    else if (a.tail == p.source) g.add_tweights(a.head, a.cap, 0);
    else if (a.head == p.sink) g.add_tweights(a.tail, 0, a.cap);
    else {
      bool paired = i + 1 < p.arcs.size() && p.arcs[i + 1].tail == a.head && p.arcs[i + 1].head == a.tail;
      g.add_edge(a.tail, a.head, a.cap, paired ? p.arcs[++i].cap : 0);
    }
  }
  return direct;
}
