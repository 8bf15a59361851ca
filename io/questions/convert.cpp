#include <fmt/core.h>

#include "io/formats/write_model.hpp"
#include "io/questions/questions.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

struct ConvertAnswer : Answer {
  using Answer::Answer;

  std::string path;
  std::string written_text;

  std::string file(const std::filesystem::path& wanted, const Run& /*run*/) const override {
    return wanted == path ? written_text : write_model(model, output_format(wanted)).text;
  }

  void print(std::ostream& out, std::size_t /*rows*/) const override {
    out << fmt::format("Wrote {} to {}.\n", counted(model.size(), "Boolean variable"), path);
  }
};

SharedAnswer answer_convert(const Request& request, const Run& /*run*/) {
  auto answer = std::make_shared<ConvertAnswer>(request);
  answer->path = request.value("output").value_or("model.bnet");
  WrittenModel written = write_model(request.model, output_format(answer->path));
  answer->written_text = std::move(written.text);
  answer->warnings = std::move(written.notes);
  answer->states = request.model.admissible_count();
  return answer;
}

}  // namespace

Question convert_question() {
  return {"convert",
          "Write the model as .bnet, SBML-qual, .aeon or NuSMV, for another tool",
          {output_parameter("Its extension picks the format: .bnet, .sbml, .xml, .aeon or .smv", true)},
          answer_convert};
}

}  // namespace catchment
