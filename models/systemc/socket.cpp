// The module's TLM-2.0 socket.

#include <algorithm>

#include "display_module.hpp"

namespace lcdsim {
namespace {

bool in_order(Span<Edge> edges, Time from) {
  // Without a branch for each edge, so that this costs little beside the fast path.
  std::int64_t backwards = 0;
  for (const Edge& edge : edges)
    backwards |= edge.at.count() | (edge.at - std::exchange(from, edge.at)).count();
  return backwards >= 0 && from <= longest_run;
}

bool in_order(const Burst& burst, Time from) {
  const bool well_formed = burst.shape.valid() && burst.shape.period <= 1_s && burst.beats > 0 &&
                           burst.data.width > 0 && burst.beats <= 32 / burst.data.width;
  if (!well_formed || burst.start < from) return false;
  const double length = in_seconds(burst.word_time()) * static_cast<double>(burst.words.size());
  return in_seconds(burst.start) + length <= in_seconds(longest_run);
}

}  // namespace

void DisplayModule::b_transport(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
  auto* traffic = payload.get_extension<PinTraffic>();
  payload.set_response_status(traffic != nullptr ? take(*traffic) : take_words(payload, delay));
  if (outputs_.empty() && traced_.empty()) return;
  const Time now = kernel_time();
  wake_at(std::max(device_->now(), now), now);
}

tlm::tlm_response_status DisplayModule::take(PinTraffic& traffic) {
  const bool taken = std::visit(
      [&](const auto& request) {
        using Request = std::decay_t<decltype(request)>;
        if constexpr (std::is_same_v<Request, PinTraffic::Sense>) {
          if (request.at > longest_run) return false;
          traffic.sensed = route_.link->sense(request.at, request.sampled);
        } else {
          if constexpr (!std::is_same_v<Request, Recording>) {
            if (!in_order(request, device_->now())) return false;
          }
          route_.link->send(request);
        }
        return true;
      },
      traffic.request);
  return taken ? tlm::TLM_OK_RESPONSE : tlm::TLM_GENERIC_ERROR_RESPONSE;
}

tlm::tlm_response_status DisplayModule::take_words(tlm::tlm_generic_payload& payload,
                                                   sc_core::sc_time& delay) {
  const bool two_chips = device_->setup().bus.chips == 2;
  const auto address = payload.get_address();
  const unsigned length = payload.get_data_length();
  const unsigned width = std::min(payload.get_streaming_width(), length);
  if (address >= (two_chips ? 2U : 1U) * right_chip_offset) return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  if (payload.get_byte_enable_ptr() != nullptr) return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  if (width == 0 || width > 4 || length % width != 0) return tlm::TLM_BURST_ERROR_RESPONSE;
  if (!payload.is_read() && !payload.is_write()) return tlm::TLM_OK_RESPONSE;

  if (!host_) {
    host_ = Host::make(*route_.link);
    host_->set_pace({Pace::Kind::Gap});  // waiting is the initiator's job, and is checked
  }
  const Time now = kernel_time();
  host_->driver().wait_until(std::max(now + to_time(delay), device_->now()));
  if (two_chips) host_->select_chips(address < right_chip_offset, address >= right_chip_offset);
  const Register target = register_for(address % 2 == data_address);
  unsigned char* const bytes = payload.get_data_ptr();
  Words words(length / width);
  try {
    if (payload.is_write()) {
      for (unsigned index = 0; index < length; ++index) {
        words[index / width] |= std::uint32_t{bytes[index]} << 8 * (index % width);
      }
      host_->write(target, words);
    } else {
      words = host_->read(target, words.size());
      for (unsigned index = 0; index < length; ++index) {
        bytes[index] = static_cast<unsigned char>(words[index / width] >> 8 * (index % width));
      }
    }
  } catch (const InputError&) {
    return tlm::TLM_COMMAND_ERROR_RESPONSE;
  }
  host_->driver().flush();
  delay = to_sc_time(host_->driver().now() - now);
  return tlm::TLM_OK_RESPONSE;
}

}  // namespace lcdsim
