#include "io/shards/record.hpp"

#include <fmt/core.h>

#include <boost/crc.hpp>
#include <charconv>

#include "engine/base/errors.hpp"

namespace catchment {
namespace {

void require_in_record(bool holds) {
  if (!holds) throw InputError("the stored data is damaged; compute it again");
}

}  // namespace

std::string checksum(std::string_view text) {
  boost::crc_optimal<64, 0x42f0e1eba9ea3693U, UINT64_MAX, UINT64_MAX, true, true> crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

RecordWriter& RecordWriter::word(std::string_view value) {
  record_.append(value).push_back(' ');
  return *this;
}

RecordWriter& RecordWriter::indices(std::span<const std::uint32_t> values) {
  number(values.size());
  for (const std::uint32_t value : values) number(value);
  return *this;
}

RecordWriter& RecordWriter::expression(const Expression& value) {
  number(value.gates().size());
  for (const Expression::Gate& gate : value.gates()) {
    number(static_cast<std::uint64_t>(gate.op));
    if (gate.op >= Expression::Op::Var) number(gate.left);
    if (gate.operands() == 2) number(gate.right);
  }
  return *this;
}

std::string_view RecordReader::word() {
  const std::size_t end = rest_.find(' ');
  require_in_record(end != std::string_view::npos);
  const std::string_view found = rest_.substr(0, end);
  rest_.remove_prefix(end + 1);
  return found;
}

std::uint32_t RecordReader::index(std::size_t bound) {
  const std::string_view digits = word();
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  require_in_record(error == std::errc() && *end == ' ' && value < bound);
  return value;
}

State RecordReader::state(std::size_t variables) {
  const std::string_view digits = word();
  require_in_record(digits.size() == variables);
  State value(variables);
  for (std::size_t v = 0; v < variables; ++v) value[v] = digits[v] == '1';
  return value;
}

std::string RecordReader::text() {
  const std::size_t size = length();
  require_in_record(size < rest_.size());
  std::string value(rest_.substr(0, size));
  rest_.remove_prefix(size + 1);
  return value;
}

std::vector<std::uint32_t> RecordReader::indices(std::size_t bound, std::size_t least_length) {
  std::vector<std::uint32_t> values(length());
  require_in_record(values.size() >= least_length);
  for (std::uint32_t& value : values) value = index(bound);
  return values;
}

Expression RecordReader::expression(std::size_t variables) {
  using Op = Expression::Op;
  ExpressionBuilder builder;
  std::vector<ExpressionBuilder::Id> ids(length());
  require_in_record(!ids.empty());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    const auto op = static_cast<Op>(index(static_cast<std::size_t>(Op::Xor) + 1));
    if (op < Op::Var) {
      ids[i] = ExpressionBuilder::constant(op == Op::True);
    } else if (op == Op::Var) {
      ids[i] = builder.variable(index(variables));
    } else if (op == Op::Not) {
      ids[i] = builder.negation(ids[index(i)]);
    } else {
      const auto left = ids[index(i)];
      const auto right = ids[index(i)];
      ids[i] = op == Op::And  ? builder.conjunction(left, right)
               : op == Op::Or ? builder.disjunction(left, right)
                              : builder.exclusion(left, right);
    }
  }
  return builder.build(ids.back());
}

}  // namespace catchment
