#include "tools/cli/output_file.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/text/atomic_file.hpp"

namespace catchment::cli {

std::filesystem::path output_file(const Invocation& call) {
  std::filesystem::path file = call.value("--output").value_or("");
  std::error_code error;
  if (file.has_parent_path() && !is_directory(file.parent_path(), error)) {
    throw InputError(fmt::format("{}: cannot write the file, since there is no folder {}. Make it first",
                                 file.string(), file.parent_path().string()));
  }
  return file;
}

FigureOutput::FigureOutput(Invocation& call, bool graph) : file_(output_file(call)) {
  if (call.has("--output")) format_ = checked_format(file_, graph, call.run());
}

void FigureOutput::write(const std::function<std::string(PlotFormat)>& make) const {
  if (format_) write_file(file_, [bytes = make(*format_)](std::ostream& out) { out << bytes; });
}

}  // namespace catchment::cli
