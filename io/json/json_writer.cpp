#include "io/json/json_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace catchment {

void JsonWriter::flush() {
  out_.write(buffer_.data(), static_cast<std::streamsize>(used_));
  used_ = 0;
}

// A diagram is millions of short pieces, for each of which appending to a string would be a call.
[[gnu::always_inline]] inline void JsonWriter::put(std::string_view text) {
  if (text.size() > buffer_.size() - used_) {
    flush();
    out_ << text;
    return;
  }
  std::copy(text.begin(), text.end(), buffer_.data() + used_);
  used_ += text.size();
}

JsonWriter& JsonWriter::raw(std::string_view text) {
  if (needs_comma_) put(", ");
  put(text);
  needs_comma_ = true;
  after_key_ = false;
  return *this;
}

JsonWriter& JsonWriter::begin_object() {
  if (depth_ > 0 && !after_key_) {
    if (needs_comma_) put(",");
    put("\n  ");
    needs_comma_ = false;
  }
  raw("{");
  needs_comma_ = false;
  ++depth_;
  return *this;
}

JsonWriter& JsonWriter::end_object() {
  put("}");
  needs_comma_ = --depth_ > 0;
  if (depth_ == 0) {
    put("\n");
    flush();
    out_.flush();
  }
  return *this;
}

JsonWriter& JsonWriter::begin_array() {
  raw("[");
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::end_array() {
  put("]");
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  value(name);
  put(": ");
  needs_comma_ = false;
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
  const auto is_special = [](char c) {
    return c == '"' || c == '\\' || static_cast<unsigned char>(c) < 0x20;
  };
  raw("\"");
  while (true) {
    const auto plain =
        static_cast<std::size_t>(std::find_if(text.begin(), text.end(), is_special) - text.begin());
    put(text.substr(0, plain));
    if (plain == text.size()) break;
    const char special = text[plain];
    put(special >= 0x20 ? std::string{'\\', special} : fmt::format("\\u{:04x}", static_cast<int>(special)));
    text.remove_prefix(plain + 1);
  }
  put("\"");
  return *this;
}

JsonWriter& JsonWriter::value(const Count& count) {
  raw("\"");
  if (const std::uint64_t small = count.saturated(); small != UINT64_MAX) {
    const fmt::format_int digits(small);
    put({digits.data(), digits.size()});
  } else {
    put(count.to_string());
  }
  put("\"");
  return *this;
}

JsonWriter& JsonWriter::value(double number) {
  return std::isfinite(number) ? raw(fmt::format("{}", number)) : null();
}

}  // namespace catchment
