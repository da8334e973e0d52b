#pragma once

#include <lcdsim/models/core/host.hpp>
#include <tlm>

namespace lcdsim {

/// Cuts the words of a payload into the transfers of a display's bus, without dropping a bit.
class PayloadWords {
 public:
  /// Looks only at the payload's shape.
  PayloadWords(tlm::tlm_generic_payload& payload, std::uint64_t stride, int registers);

  /// TLM_OK_RESPONSE, or why the shape cannot be served.
  tlm::tlm_response_status status() const { return status_; }
  /// In strides.
  std::uint64_t address() const { return address_; }

  /// Makes the transfers, or none. Throws InputError if the bus cannot be read.
  tlm::tlm_response_status carry_out(Host& host, Register target);

 private:
  /// Bytes of the payload, the least significant first.
  struct Piece {
    unsigned char* bytes;
    unsigned count;
  };

  tlm::tlm_response_status find_words(std::uint64_t stride, int registers);
  std::optional<std::vector<Piece>> pieces(int bits, bool are_pixels) const;

  tlm::tlm_generic_payload& payload_;
  std::vector<Piece> words_;  ///< their enabled bytes
  std::uint64_t address_ = 0;
  tlm::tlm_response_status status_;
};

}  // namespace lcdsim
