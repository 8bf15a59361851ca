// Feeds bytes to the model readers. A file may be refused, but one that is read must have usable names, and
// must keep its rules when it is written and read again.
#include <cstdlib>

#include "engine/base/errors.hpp"
#include "io/formats/names.hpp"
#include "io/formats/read_model.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/write_model.hpp"
#include "tests/support/equivalence.hpp"

namespace catchment {
namespace {

void check_round_trip(const Model& model, OutputFormat format) {
  const std::string text = write_model(model, format).text;
  if (format == OutputFormat::Smv) return;
  const auto again = parse_model(text, "written").network;
  if (again->size() != model.size()) std::abort();
  if (again->names() != model.network().names()) return;
  for (Variable v = 0; v < model.size(); ++v) {
    if (!equivalent(again->rule(v), model.network().rule(v))) std::abort();
  }
}

void check_file(std::string_view bytes, std::optional<Format> format) {
  std::shared_ptr<const Network> network;
  try {
    network = parse_model(bytes, "fuzzed", {format}).network;
  } catch (const InputError&) {
    return;
  }
  for (const std::string& name : network->names()) {
    if (name.empty() || formats::usable_name(name) != name) std::abort();
  }
  constexpr std::size_t kOutputFormats = 4;
  check_round_trip(Model(network), static_cast<OutputFormat>(bytes.size() % kOutputFormats));
}

/// The bytes are a .cfg file, or the saved states and perturbations, of a fixed model.
void check_companion(std::string_view bytes, bool is_config) {
  try {
    if (is_config) {
      formats::SourceText model("Cue : $u_Cue > Red; Red : Blue; Blue : Done; Done : Cue", "fixed");
      formats::SourceText config(bytes, "fuzzed");
      formats::read_bnd(model, &config);
      return;
    }
    const formats::SourceText model(
        R"(<gxl><graph class="regulatory"><node id="Wet" input="true"/><node id="Root" maxvalue="2"/></graph></gxl>)",
        "fixed");
    const formats::ArchiveEntry saved{"fuzzed", std::string(bytes)};
    formats::read_ginml(model, {&saved, 1});
  } catch (const InputError&) {
    return;
  }
}

}  // namespace
}  // namespace catchment

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  // Without CATCHMENT_FUZZ_FORMAT the content decides, which fuzzes that decision.
  static const char* const name = std::getenv("CATCHMENT_FUZZ_FORMAT");
  const std::string_view target = name != nullptr ? name : "";
  try {
    if (target == "cfg" || target == "saved") {
      catchment::check_companion({data, size}, target == "cfg");
      return 0;
    }
    catchment::check_file({data, size},
                          name != nullptr ? std::optional(catchment::parse_format(name)) : std::nullopt);
  } catch (const catchment::LimitError&) {
    return 0;
  }
  return 0;
}
