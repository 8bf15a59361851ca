#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/levels.hpp"
#include "graph/logic/formula.hpp"

namespace catchment {

/// What the names in a formula stand for: Boolean variables, multi-valued ones, and formulas defined earlier.
/// The network and the levels must outlive this.
class FormulaNames {
 public:
  using Id = FormulaBuilder::Id;

  FormulaNames(const Network& network, const Levels& levels) : network_(network), levels_(levels) {}

  bool knows(const std::string& name) const;
  std::vector<std::string> all() const;
  /// The formulas "at least 1", "at least 2", ... of a known name: just one, unless it is multi-valued.
  std::vector<Id> bits(const std::string& name, FormulaBuilder& builder) const;
  /// If `name` has bits that are named like levels but do not behave so, the first one's name. Else null.
  const std::string* first_rejected_bit(std::string_view name) const;

  /// Throws InputError, with `source` first, unless `name` is free to be defined.
  void require_new(const std::string& name, std::string_view source) const;
  void define(const std::string& name, Id formula) { definitions_.emplace(name, formula); }

 private:
  const Network& network_;
  const Levels& levels_;
  std::map<std::string, Id> definitions_;
};

}  // namespace catchment
