#include "words.hpp"

#include <algorithm>

namespace lcdsim {

using namespace tlm;

PayloadWords::PayloadWords(tlm_generic_payload& payload, std::uint64_t stride, int registers)
    : payload_(payload), status_(find_words(stride, registers)) {}

tlm_response_status PayloadWords::find_words(std::uint64_t stride, int registers) {
  const unsigned length = payload_.get_data_length();
  const unsigned width = std::min(payload_.get_streaming_width(), length);
  const unsigned char* const enables = payload_.get_byte_enable_ptr();
  const unsigned period = payload_.get_byte_enable_length();
  address_ = payload_.get_address() / stride;
  if (address_ >= static_cast<std::uint64_t>(registers)) return TLM_ADDRESS_ERROR_RESPONSE;
  if (enables != nullptr && period == 0) return TLM_BYTE_ENABLE_ERROR_RESPONSE;
  if (width == 0 || width > 4 || length % width != 0) return TLM_BURST_ERROR_RESPONSE;
  if (payload_.get_data_ptr() == nullptr) return TLM_GENERIC_ERROR_RESPONSE;

  for (unsigned at = 0; at < length; at += width) {
    unsigned first = width, end = 0, enabled = 0;
    for (unsigned lane = 0; lane < width; ++lane) {
      if (enables != nullptr && enables[(at + lane) % period] == TLM_BYTE_DISABLED) continue;
      first = std::min(first, lane);
      end = lane + 1;
      ++enabled;
    }
    if (enabled == 0) continue;
    const std::uint64_t start = payload_.get_address() + first, address = start / stride;
    if (enabled != end - first || (!words_.empty() && address != address_))
      return TLM_BYTE_ENABLE_ERROR_RESPONSE;
    // With a stride of one byte there is no room for a word, and its address stands for all of it.
    const bool spans_two = stride > 1 && (start + enabled - 1) / stride != address;
    if (spans_two || address >= static_cast<std::uint64_t>(registers))
      return TLM_ADDRESS_ERROR_RESPONSE;
    address_ = address;
    words_.push_back({payload_.get_data_ptr() + at + first, enabled});
  }
  return TLM_OK_RESPONSE;
}

/// A pixel goes with its most significant part first. No pixel has four bytes, so such a word is a
/// processor's store of one transfer.
std::optional<std::vector<PayloadWords::Piece>> PayloadWords::pieces(int bits,
                                                                     bool are_pixels) const {
  if (!are_pixels || bits % 8 != 0) return words_;
  const auto size = static_cast<unsigned>(bits / 8);
  std::vector<Piece> list;
  for (const auto& [bytes, count] : words_) {
    const unsigned part = count == 4 ? count : std::min(size, count);
    if (count % part != 0) return std::nullopt;
    for (unsigned left = count; left > 0; left -= part) list.push_back({bytes + left - part, part});
  }
  return list;
}

tlm_response_status PayloadWords::carry_out(Host& host, Register target) {
  const bool is_data = target == Register::Data;
  const int bits = is_data ? host.data_bits(payload_.is_read()) : 8;
  const auto list = pieces(bits, is_data && host.moves_pixels());
  if (!list) return TLM_BURST_ERROR_RESPONSE;
  if (list->empty()) return TLM_OK_RESPONSE;

  if (payload_.is_read()) {
    const auto is_too_small = [&](const Piece& piece) {
      return 8 * static_cast<int>(piece.count) < bits;
    };
    if (std::any_of(list->begin(), list->end(), is_too_small)) return TLM_BURST_ERROR_RESPONSE;
    const Words values = host.read(target, list->size());
    for (std::size_t index = 0; index < values.size(); ++index) {
      for (unsigned byte = 0; byte < (*list)[index].count; ++byte)
        (*list)[index].bytes[byte] = static_cast<unsigned char>(values[index] >> 8 * byte);
    }
    return TLM_OK_RESPONSE;
  }
  Words values;
  for (const auto& [bytes, count] : *list) {
    std::uint32_t value = 0;
    for (unsigned byte = 0; byte < count; ++byte) value |= std::uint32_t{bytes[byte]} << 8 * byte;
    if (value >> bits != 0) return TLM_BURST_ERROR_RESPONSE;
    values.push_back(value);
  }
  host.write(target, values);
  return TLM_OK_RESPONSE;
}

}  // namespace lcdsim
