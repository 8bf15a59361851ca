#pragma once

#include <map>
#include <string>

#include "engine/base/errors.hpp"
#include "engine/model/expression.hpp"
#include "io/formats/source_text.hpp"

// Arithmetic on states without a truth table. A function is held as its values, each with the condition under
// which it has that value, so a sum of n variables costs n² gates and not 2^n rows.
namespace catchment::formats {

/// The conditions exclude each other, and together they cover every state.
template <typename Value>
using Cases = std::map<Value, ExpressionBuilder::Id>;

template <typename Value>
void add_case(Cases<Value>& cases, const Value& value, ExpressionBuilder::Id condition,
              ExpressionBuilder& builder) {
  if (condition == ExpressionBuilder::kFalse) return;
  const auto [at, added] = cases.emplace(value, condition);
  if (!added) at->second = builder.disjunction(at->second, condition);
}

/// Counts the work on the arithmetic of one file.
class CaseBudget {
 public:
  explicit CaseBudget(const SourceText& source) : source_(source) {}

  void spend(std::size_t cases, std::string_view where) {
    if ((spent_ += cases) <= kMostCases) return;
    throw LimitError(source_.place(where) + ": the arithmetic up to here has more than " +
                     std::to_string(kMostCases) +
                     " cases, which is the limit. Split the rule, or simplify it");
  }

 private:
  const SourceText& source_;
  std::size_t spent_ = 0;
};

template <typename Value, typename Operation>
Cases<Value> combine_cases(const Cases<Value>& a, const Cases<Value>& b, ExpressionBuilder& builder,
                           Operation operation) {
  Cases<Value> result;
  for (const auto& [x, if_x] : a) {
    for (const auto& [y, if_y] : b)
      add_case(result, operation(x, y), builder.conjunction(if_x, if_y), builder);
  }
  return result;
}

}  // namespace catchment::formats
