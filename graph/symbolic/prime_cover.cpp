// An irredundant cover of prime implicants, by the recursion of Minato and Morreale. For the top variable x,
// first cover what only a term with !x can cover, then what only a term with x can, and last what is left,
// with terms that do not name x. Equal subproblems are solved once, so terms are counted before any is
// listed.
#include "graph/symbolic/prime_cover.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace catchment {
namespace {

class CoverSearch {
 public:
  using Node = Bdd::Node;
  struct Part {
    Node function;
    std::size_t terms;
    Variable variable = 0;
    std::array<const Part*, 3> with{};  // The terms with the variable off, on, and absent.
  };

  CoverSearch(Bdd& bdd, std::size_t max_terms) : bdd_(bdd), max_terms_(max_terms) {}

  // Returns null past the limit on terms.
  const Part* solve(Node required, Node allowed) {
    if (required == Bdd::kFalse) return &nothing_;
    if (allowed == Bdd::kTrue) return &everything_;
    const std::uint64_t key = (std::uint64_t{required} << 32U) | allowed;
    if (const auto known = parts_.find(key); known != parts_.end()) return &known->second;

    const std::uint32_t top = std::min(bdd_.level(required), bdd_.level(allowed));
    Part part{Bdd::kFalse, 0, bdd_.variable_at(top)};
    Node left_over = Bdd::kFalse;
    for (const bool value : {false, true}) {
      const Node here = bdd_.child(required, top, value);
      const Part* const side =
          solve(bdd_.without(here, bdd_.child(allowed, top, !value)), bdd_.child(allowed, top, value));
      if (side == nullptr || (part.terms += side->terms) > max_terms_) return nullptr;
      part.with[value ? 1 : 0] = side;
      left_over = bdd_.either(left_over, bdd_.without(here, side->function));
    }
    const Part* const rest =
        solve(left_over, bdd_.both(bdd_.child(allowed, top, false), bdd_.child(allowed, top, true)));
    if (rest == nullptr || (part.terms += rest->terms) > max_terms_) return nullptr;
    part.with[2] = rest;
    part.function =
        bdd_.either(bdd_.branch(top, part.with[0]->function, part.with[1]->function), rest->function);
    return &parts_.emplace(key, part).first->second;
  }

  void list(const Part& part, Term& prefix, Cover& cover) const {
    if (&part == &nothing_) return;
    if (&part == &everything_) {
      Term& term = cover.emplace_back(prefix);
      std::sort(term.begin(), term.end(), [](auto a, auto b) { return a.variable < b.variable; });
      return;
    }
    for (const bool value : {false, true}) {
      prefix.push_back({part.variable, value});
      list(*part.with[value ? 1 : 0], prefix, cover);
      prefix.pop_back();
    }
    list(*part.with[2], prefix, cover);
  }

 private:
  Bdd& bdd_;
  std::size_t max_terms_;
  const Part nothing_{Bdd::kFalse, 0};
  const Part everything_{Bdd::kTrue, 1};
  std::unordered_map<std::uint64_t, Part> parts_;
};

}  // namespace

std::optional<Cover> prime_cover(Bdd& bdd, Bdd::Node required, Bdd::Node allowed, std::size_t max_terms) {
  CoverSearch search(bdd, max_terms);
  const CoverSearch::Part* const whole = search.solve(required, allowed);
  if (whole == nullptr) return std::nullopt;
  Cover cover;
  Term prefix;
  search.list(*whole, prefix, cover);
  return cover;
}

}  // namespace catchment
