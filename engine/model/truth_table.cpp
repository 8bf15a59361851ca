#include "engine/model/truth_table.hpp"

#include <algorithm>

namespace catchment {
namespace {

bool table_depends_on(const std::vector<std::uint64_t>& table, std::size_t bit) {
  for (std::size_t word = 0; word < table.size(); ++word) {
    const std::uint64_t rows = table[word];
    const bool differs = bit < 6 ? ((rows ^ (rows << (1U << bit))) & kBitPattern[bit]) != 0
                                 : rows != table[word ^ (std::size_t{1} << (bit - 6))];
    if (differs) return true;
  }
  return false;
}

}  // namespace

std::vector<std::uint64_t> truth_table(const Expression& expression, std::span<const Variable> support) {
  std::vector<std::uint64_t> table(std::size_t{1} << (std::max<std::size_t>(support.size(), 6) - 6));
  thread_local std::vector<std::uint64_t> values;
  for (const Variable v : support) values.resize(std::max<std::size_t>(values.size(), v + 1));
  for (std::size_t word = 0; word < table.size(); ++word) {
    for (std::size_t bit = 0; bit < support.size(); ++bit) values[support[bit]] = bit_values(bit, word);
    table[word] = expression.evaluate(values);
  }
  return table;
}

Expression without_idle_variables(const Expression& expression) {
  const std::vector<Variable> support = expression.support();
  if (support.size() > 12) return expression;
  const auto table = truth_table(expression, support);
  Expression result = expression;
  for (std::size_t bit = 0; bit < support.size(); ++bit) {
    if (!table_depends_on(table, bit)) result = result.cofactor(support[bit], false);
  }
  return result;
}

}  // namespace catchment
