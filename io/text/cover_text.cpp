// Factors a cover for reading. The most frequent literal is drawn out of the terms that have it, and with it
// every other literal that multiplies the same cofactor (algebraic division), so that a&c | a&d | b&c | b&d
// becomes (a | b) & (c | d). Each recursion removes a variable, which bounds the depth.
#include "io/text/cover_text.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "io/text/characters.hpp"

namespace catchment {
namespace {

class Factoring {
 public:
  using Literal = std::uint32_t;  // Twice the variable, plus 1 if negated.
  using Product = std::vector<Literal>;
  using Sum = std::set<Product>;
  struct Text {
    std::string text;
    bool is_sum = false;
  };

  explicit Factoring(const Network& network) : network_(network) {}

  Text write(Sum sum) const {
    if (sum.empty()) return {"0"};
    if (const Product common = common_part(sum); !common.empty()) {
      Text result;
      for (const Literal literal : common) multiply(result, {spell(literal)});
      if (sum.size() > 1) multiply(result, write(quotient(sum, common)));
      return result;
    }
    if (sum.begin()->empty()) return {"1"};
    std::vector<std::string> parts;
    while (!sum.empty()) parts.push_back(take_part(sum));
    std::stable_sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) {
      return std::count(a.begin(), a.end(), '&') < std::count(b.begin(), b.end(), '&');
    });
    Text result{parts[0], parts.size() > 1};
    for (std::size_t i = 1; i < parts.size(); ++i) result.text += " | " + parts[i];
    return result;
  }

 private:
  std::string spell(Literal literal) const {
    return (literal % 2 == 0 ? "" : "!") + formula_name(network_.name(literal / 2));
  }

  static void multiply(Text& product, const Text& factor) {
    if (!product.text.empty()) product.text += " & ";
    product.text += factor.is_sum ? "(" + factor.text + ")" : factor.text;
  }

  static Product common_part(const Sum& sum) {
    Product common = *sum.begin();
    for (const Product& product : sum) {
      std::erase_if(common,
                    [&](Literal l) { return !std::binary_search(product.begin(), product.end(), l); });
    }
    return common;
  }

  static Sum quotient(const Sum& sum, const Product& divisor) {
    Sum result;
    for (const Product& product : sum) {
      if (!std::includes(product.begin(), product.end(), divisor.begin(), divisor.end())) continue;
      Product rest;
      std::set_difference(product.begin(), product.end(), divisor.begin(), divisor.end(),
                          std::back_inserter(rest));
      result.insert(std::move(rest));
    }
    return result;
  }

  static Product times(const Product& a, const Product& b) {
    Product product;
    std::merge(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(product));
    return product;
  }

  // Removes from `sum` the terms of one product of factors, and writes that.
  std::string take_part(Sum& sum) const {
    std::map<Literal, std::size_t> uses;
    for (const Product& product : sum) {
      for (const Literal literal : product) ++uses[literal];
    }
    const auto most =
        std::max_element(uses.begin(), uses.end(), [](auto a, auto b) { return a.second < b.second; });
    if (most->second == 1) return write({sum.extract(sum.begin()).value()}).text;

    Sum kernel = quotient(sum, {most->first});
    kernel = quotient(kernel, common_part(kernel));
    Sum multipliers = quotient(sum, *kernel.begin());
    std::erase_if(multipliers, [&](const Product& multiplier) {
      return !std::all_of(kernel.begin(), kernel.end(),
                          [&](const Product& product) { return sum.contains(times(multiplier, product)); });
    });
    for (const Product& multiplier : multipliers) {
      for (const Product& product : kernel) sum.erase(times(multiplier, product));
    }
    Text part;
    multiply(part, write(std::move(multipliers)));
    multiply(part, write(std::move(kernel)));
    return part.text;
  }

  const Network& network_;
};

}  // namespace

std::string formula_name(std::string_view name) {
  const bool constant = name == "0" || name == "1" || name == "TRUE" || name == "FALSE";
  if (!name.empty() && !constant && std::all_of(name.begin(), name.end(), formats::is_word_character)) {
    return std::string(name);
  }
  std::string quoted = "\"";
  for (const char c : name) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string cover_text(const Cover& cover, const Network& network) {
  Factoring::Sum sum;
  for (const Term& term : cover) {
    Factoring::Product product;
    for (const auto [variable, value] : term) product.push_back(2 * variable + (value ? 0 : 1));
    sum.insert(std::move(product));
  }
  return Factoring(network).write(std::move(sum)).text;
}

}  // namespace catchment
