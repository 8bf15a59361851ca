#include <fmt/core.h>

#include "io/formats/write_model.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/wording.hpp"
#include "tools/cli/invocation.hpp"

namespace catchment::cli {
namespace {

void run_convert(Invocation& call) {
  const std::string path = call.value("--output").value_or("");
  const OutputFormat format = output_format(path);
  const WrittenModel written = write_model(call.model(), format);
  write_file(path, [&](std::ostream& file) { file << written.text; });
  for (const std::string& note : written.notes) call.warn(note);
  call.out() << fmt::format("Wrote {} to {}.\n", counted(call.model().size(), "Boolean variable"), path);
}

const Registration kConvertCommand({
    "convert",
    90,
    "Write the model as .bnet, SBML-qual, .aeon or NuSMV, for another tool",
    Takes::File,
    {
        {"-o,--output", "FILE", "Its extension picks the format: .bnet, .sbml, .xml, .aeon or .smv", false,
         true},
        {"--update", "MODE", "For .smv: asynchronous (default), synchronous or mixed"},
        {"--set", "A=1,B=0", "Write these inputs as constants; *=0 sets every input not named", true},
        {"--mutate", "A=0,B=1", "Write the mutant in which these variables are constants", true},
    },
    {"catchment convert model.zginml -o model.bnet",
     "catchment convert model.bnet -o model.smv --update synchronous"},
    run_convert,
});

}  // namespace
}  // namespace catchment::cli
