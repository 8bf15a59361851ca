#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>

namespace catchment::python {

/// Python's bytes as they are, or its text as UTF-8. Paths come as bytes, since they need not be UTF-8.
struct TextOrBytes {
  std::string bytes;
};

}  // namespace catchment::python

template <>
struct nanobind::detail::type_caster<catchment::python::TextOrBytes> {
  NB_TYPE_CASTER(catchment::python::TextOrBytes, const_name("str | bytes"))

  template <typename Flags>
  bool from_python(handle source, Flags /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    if (!isinstance<nanobind::bytes>(source)) return try_cast(source, value.bytes);
    const auto given = borrow<nanobind::bytes>(source);
    value.bytes.assign(given.c_str(), given.size());
    return true;
  }
};
