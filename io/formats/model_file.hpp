#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/model/network.hpp"

namespace catchment {

enum class Format { Bnet, Sbml, Aeon, BooleanNet, Ginml, Zginml, Bnd, Cnet, Bma, Mnet, BooleSim };

struct ModelFile {
  std::shared_ptr<const Network> network;
  Format format = Format::Bnet;
  /// How the file was understood, where a reader may wonder: which names have no rule, what was ignored.
  std::vector<std::string> notes;
  /// What is probably a mistake, such as an undefined name one letter away from a defined one.
  std::vector<std::string> warnings;
  /// The variables to which the file itself gives levels, sorted.
  std::vector<std::string> multi_valued;
};

}  // namespace catchment
