// The private extension catchment._native. It only converts arguments: the package gives it its Python shape.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <sstream>

#include "engine/base/errors.hpp"
#include "io/figures/plot.hpp"
#include "io/shards/checkpoint.hpp"
#include "io/shards/stored_values.hpp"
#include "io/syntax/settings_text.hpp"
#include "io/text/atomic_file.hpp"
#include "python/native/fates.hpp"
#include "python/native/files.hpp"
#include "python/native/jobs.hpp"
#include "python/native/waiting.hpp"

namespace nb = nanobind;

namespace catchment::python {
namespace {

using WithoutLock = nb::call_guard<Unlocked>;

template <typename Value>
Value for_python(Value value) {
  return value;
}
nb::bytes for_python(Bytes&& bytes) { return nb::bytes(bytes.content.data(), bytes.content.size()); }

// For Python, `function` takes settings and a progress callback in place of its Run.
template <typename Result, typename... Arguments>
auto waited(Result (*function)(const Run&, Arguments...), Pace pace = Pace::MayBeQuick) {
  return [function, pace](const Settings& settings, const std::optional<nb::callable>& progress,
                          Arguments... arguments) {
    Result result;
    wait_for(settings, progress ? nb::handle(*progress) : nb::handle(Py_None), pace,
             [&](const Run& run) { result = function(run, arguments...); });
    return for_python(std::move(result));
  };
}

void raise_in_python(const char* type, std::string_view message) {
  const nb::object error = nb::module_::import_("catchment.errors")
                               .attr("from_engine")(type, nb::bytes(message.data(), message.size()));
  PyErr_SetObject(error.type().ptr(), error.ptr());
}

void translate_error(const std::exception_ptr& failure, void* /*payload*/) {
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    raise_in_python("input", error.what());
  } catch (const LimitError& error) {
    raise_in_python("limit", error.what());
  }
}

std::optional<Format> format_named(const std::optional<std::string>& name) {
  return name ? std::optional(parse_format(*name)) : std::nullopt;
}

void bind_models(nb::module_& module) {
  const nb::class_<Settings> settings_class(module, "Settings");
  module.def("settings", [](const std::string& store, bool reduce, unsigned threads,
                            const std::string& memory, double timeout) {
    return Settings{
        parse_store(store), reduce, threads, memory.empty() ? 0 : parse_memory(memory), timeout, {}};
  });
  nb::class_<ModelFile>(module, "ModelFile")
      .def_ro("notes", &ModelFile::notes)
      .def_ro("warnings", &ModelFile::warnings)
      .def_prop_ro("format", [](const ModelFile& file) { return std::string(format_name(file.format)); })
      .def(
          "model", [](const ModelFile& file) { return Model(file.network); }, WithoutLock());
  module.def(
      "read_model",
      [](const std::string& path, const std::optional<std::string>& format) {
        return read_model(path, format_named(format));
      },
      WithoutLock());
  module.def("parse_model",
             [](const nb::bytes& bytes, const std::string& source, const std::optional<std::string>& format) {
               const std::string_view text(bytes.c_str(), bytes.size());
               const Unlocked unlocked;
               return parse_model(text, source, format_named(format));
             });
  nb::class_<Model>(module, "Model")
      .def_prop_ro("variables", [](const Model& model) { return model.network().names(); })
      .def_prop_ro("inputs", &Model::inputs)
      .def_prop_ro("update", [](const Model& model) { return std::string(update_name(model.update())); })
      .def_prop_ro("levels",
                   [](const Model& model) {
                     std::vector<std::pair<std::string, std::vector<Variable>>> groups;
                     for (const auto& [name, bits] : model.levels().accepted) groups.emplace_back(name, bits);
                     return groups;
                   })
      .def("under", model_under, WithoutLock())
      .def("file",
           [](const Model& model, const std::string& format, const Texts& notes) {
             return ModelFile{model.shared_network(), parse_format(format), notes, {}};
           })
      .def("same_network",
           [](const Model& a, const Model& b) {
             return a.network().names() == b.network().names() && a.network().rules() == b.network().rules();
           })
      .def("record", [](const Model& model) {
        RecordWriter record;
        store_model(record, model);
        return record.take();
      });
  module.def(
      "load_model",
      [](const std::string& text) {
        RecordReader record(text);
        return load_model(record);
      },
      WithoutLock());
}

void bind_states(nb::module_& module) {
  nb::class_<States>(module, "States")
      .def_prop_ro("size", [](const States& set) { return set.size.to_string(); })
      .def("record",
           [](const States& set) { return RecordWriter().expression(set.condition).count(set.size).take(); });
  module.def("load_states", [](const Model& model, const std::string& text) {
    RecordReader record(text);
    return States{record.expression(model.size()), record.count()};
  });
  module.def("states_where", waited(states_where));
  module.def("states_matching", waited(states_matching));
  module.def("attractor_cores", waited(attractor_cores));
  module.def("combine_states", waited(combine_states));
  module.def("members_after", waited(members_after));
  module.def("states_expression", waited(states_expression));
  module.def("states_contain", states_contain);
}

void bind_answers(nb::module_& module) {
  nb::class_<Answer>(module, "Answer")
      .def(
          "json",
          [](const Answer& answer) {
            std::ostringstream out;
            answer.json(out);
            return std::move(out).str();
          },
          WithoutLock())
      .def(
          "text",
          [](const Answer& answer, std::size_t rows) {
            std::ostringstream out;
            answer.text(out, rows);
            return std::move(out).str();
          },
          WithoutLock());
  module.def("info", waited(ask_info));
  module.def("attractors", waited(ask_attractors));
  module.def("analyze", waited(ask_analyze));
  module.def("label", waited(ask_label));
  module.def("cycles", waited(ask_cycles));
  module.def("check", waited(ask_check));
  module.def("basins", waited(ask_basins));
  module.def("trap_spaces", waited(ask_trap_spaces));
  module.def("decisions", waited(ask_decisions));
  module.def("intervene", waited(ask_intervene));
  module.def("probabilities", waited(ask_probabilities));
}

void bind_jobs(nb::module_& module) {
  nb::class_<SharedJob>(module, "Job")
      .def_prop_ro("description", [](const SharedJob& job) { return job.job->description(); })
      .def_prop_ro("is_screen", is_screen)
      .def_prop_ro("units", [](const SharedJob& job) { return job.job->units(); })
      .def_prop_ro("unit_name", [](const SharedJob& job) { return job.job->unit_name(); })
      .def("model", [](const SharedJob& job) { return job.job->model(); });
  nb::class_<Checkpoint>(module, "Checkpoint")
      .def("load", &Checkpoint::load, WithoutLock())
      .def(
          "store",
          [](const Checkpoint& folder, std::size_t unit, const std::string& record) {
            folder.store(unit, record);
          },
          WithoutLock());
  module.def(
      "checkpoint",
      [](const SharedJob& job, const std::string& folder) { return Checkpoint(folder, *job.job); },
      nb::keep_alive<0, 1>());
  module.def("analysis_job", analysis_job, WithoutLock());
  module.def("screen_job", screen_job, WithoutLock());
  module.def(
      "parse_job", [](const std::string& description) { return SharedJob{Job::parse(description)}; },
      WithoutLock());
  module.def("solve_job", waited(solve_job, Pace::Slow));
  module.def("solve_unit", waited(solve_unit, Pace::Slow));
  module.def("join_job", waited(join_job));
  module.def("read_shards", waited(read_shards, Pace::Slow));
}

void bind_files(nb::module_& module) {
  nb::class_<PlotStyle>(module, "PlotStyle")
      .def(nb::init<bool, bool, std::size_t, std::optional<std::size_t>>());
  module.def("plot", waited(draw_plot, Pace::Slow));
  module.def("check_plot_kind", [](const std::string& kind) { parse_plot_kind(kind); });
  module.def("own_figure", waited(draw_own_figure, Pace::Slow));
  module.def("report", waited(make_report, Pace::Slow));
  module.def("convert", convert_model, WithoutLock());
  module.def("write_file", [](const std::string& path, const nb::bytes& bytes) {
    const std::string_view content(bytes.c_str(), bytes.size());
    const Unlocked unlocked;
    write_file(path, [&](std::ostream& out) { out << content; });
  });
}

}  // namespace
}  // namespace catchment::python

NB_MODULE(_native, module) {
  using namespace catchment::python;
  nb::set_leak_warnings(false);  // Results that are alive at exit are no leak.
  nb::register_exception_translator(translate_error);
  module.attr("version") = CATCHMENT_VERSION;
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(stop_work_at_exit));
  bind_models(module);
  bind_states(module);
  bind_answers(module);
  bind_jobs(module);
  bind_files(module);
}
