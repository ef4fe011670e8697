// Times LEMON on DIMACS min files: lemon FILE...
//
// Reads the files once, then answers each line "simplex|scaling|capacity 32|64 LIMIT ROUNDS" on
// standard input with "STATUS COST SECONDS", or with "stopped" after LIMIT seconds. A round solves
// every file; the time is the fastest round's, and covers set-up and solve. Each request runs in a
// process of its own, as every other side's does.
#include <lemon/capacity_scaling.h>
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <deque>
#include <fstream>
#include <iostream>
#include <string>

using Graph = lemon::SmartDigraph;

template <class Number>
struct Data {
  explicit Data(const Graph& graph) : graph(graph), lower(graph), upper(graph), cost(graph), supply(graph) {}
  const Graph& graph;
  Graph::ArcMap<Number> lower, upper, cost;
  Graph::NodeMap<Number> supply;
};

template <class Solver, class Problems>
void measure(const Problems& problems, int rounds) {
  double fastest = 1e300;
  long long total = 0;
  auto status = Solver::OPTIMAL;
  while (rounds--) {
    std::chrono::duration<double> took{0};
    total = 0;
    for (auto& data : problems) {
      auto start = std::chrono::steady_clock::now();
      Solver solver(data.graph);
      status = solver.lowerMap(data.lower).upperMap(data.upper).costMap(data.cost).supplyMap(data.supply).run();
      took += std::chrono::steady_clock::now() - start;
      if (status == Solver::OPTIMAL) total += solver.template totalCost<long long>();
    }
    fastest = std::min(fastest, took.count());
  }
  if (status == Solver::OPTIMAL)
    std::printf("optimal %lld %.9f\n", total, fastest);
  else
    std::printf("%s - %.9f\n", status == Solver::INFEASIBLE ? "infeasible" : "unbounded", fastest);
}

template <class Number>
void run(const std::string& method, const std::deque<Data<Number>>& problems, int rounds) {
  if (method == "simplex")
    measure<lemon::NetworkSimplex<Graph, Number>>(problems, rounds);
  else if (method == "scaling")
    measure<lemon::CostScaling<Graph, Number>>(problems, rounds);
  else
    measure<lemon::CapacityScaling<Graph, Number>>(problems, rounds);
}

int main(int argc, char** argv) {
  std::deque<Graph> graphs;
  std::deque<Data<long long>> wide;
  std::deque<Data<int>> narrow;
  for (int i = 1; i < argc; i++) {
    std::ifstream file(argv[i]);
    if (!file) return std::fprintf(stderr, "cannot open %s\n", argv[i]), 2;
    auto& graph = graphs.emplace_back();
    auto& data = wide.emplace_back(graph);
    lemon::readDimacsMin(file, graph, data.lower, data.upper, data.cost, data.supply);
    auto& copy = narrow.emplace_back(graph);
    lemon::mapCopy(graph, data.lower, copy.lower);
    lemon::mapCopy(graph, data.upper, copy.upper);
    lemon::mapCopy(graph, data.cost, copy.cost);
    lemon::mapCopy(graph, data.supply, copy.supply);
  }
  std::string method;
  int bits, rounds;
  double limit;
  while (std::cin >> method >> bits >> limit >> rounds) {
    if (fork() == 0) {
      itimerval timer{{0, 0}, {long(limit), long((limit - long(limit)) * 1e6)}}, off{};
      setitimer(ITIMER_REAL, &timer, nullptr);
      bits == 32 ? run(method, narrow, rounds) : run(method, wide, rounds);
      setitimer(ITIMER_REAL, &off, nullptr);
      std::fflush(stdout);
      _exit(0);
    }
    int status;
    wait(&status);
    if (WIFSIGNALED(status)) std::puts(WTERMSIG(status) == SIGALRM ? "stopped" : "crashed");
    std::fflush(stdout);
  }
}
